// Runs cases/ in each place where people use `rastrum/node`.
import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import jpeg from 'jpeg-js';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { blocks, read } from '../docs/pages.js';
import { solid } from '../loaders/compressed-files.js';
import { useProject } from './project.js';

const CASES = read('test/node/cases/platform.cjs');
const COUNT = CASES.match(/^test\(/gm)!.length;
const TWO = encode({ width: 2, height: 1, data: Uint8Array.of(200, 100, 50, 7, 0, 0, 255, 255) });

/** White on the left and black on the right, to be turned a quarter clockwise. */
function turnedJpeg() {
  const data = Uint8Array.from({ length: 16 * 8 * 4 }, (_, i) => ((i >> 2) % 16 < 8 ? 255 : 0));
  const file = jpeg.encode({ width: 16, height: 8, data }, 100).data;
  const exif = Buffer.from(
    'ffe10022 457869660000 4d4d002a00000008 0001 011200030000000100060000 00000000'.replaceAll(' ', ''),
    'hex',
  );
  return Buffer.concat([file.subarray(0, 2), exif, file.subarray(2)]);
}

const WORKER = `self.onmessage = async ({ data: { bitmap } }) => {
  const pictures = [await createImageBitmap(bitmap, 0, 0, 1, 1, { premultiplyAlpha: 'none' })];
  postMessage({ pictures, text: await (await fetch('open.txt')).text() }, pictures);
};`;

/** It has a font of square icons. */
const ICONS = 'node_modules/playwright-core/lib/vite/traceViewer';

// prettier-ignore
const PACKAGES = [
  '@napi-rs', '@react-three', '@testing-library', 'happy-dom', 'jest', 'jest-canvas-mock', 'jest-environment-jsdom', 'jsdom',
  'react', 'react-dom', 'three', 'vitest',
];

const project = useProject({
  linked: PACKAGES.map((name) => `node_modules/${name}`),
  files: async () => ({
    'cases/platform.cjs': CASES,
    'again/platform.cjs': CASES,
    'cases/mocks.cjs': read('test/node/cases/mocks.cjs'),
    'crate.test.jsx': blocks('docs/testing.md', 'jsx')[0],
    'two.png': TWO,
    'a b/é.png': TWO,
    'wood.png': encode({ width: 4, height: 4, data: solid(4, 4, [200, 110, 40, 255]) }),
    'turned.jpg': turnedJpeg(),
    'worker.js': WORKER,
    'legacy/package.json': '{ "type": "commonjs" }',
    'legacy/worker.js': "import { seven } from './seven.js'; postMessage(seven);",
    'legacy/seven.js': 'export const seven = 7;',
    'font.ttf': readFileSync(
      join(
        ICONS,
        readdirSync(ICONS).find((name) => name.endsWith('.ttf'))!,
      ),
    ),
    'open.txt': 'open',
    '.env': 'secret',
    '.git/config': 'secret',
  }),
});

beforeAll(() => {
  symlinkSync('.env', join(project(), 'to-env.txt'));
  symlinkSync(process.execPath, join(project(), 'to-outside'));
});

function node(args: string[], env = {}) {
  const options = { cwd: project(), encoding: 'utf8', timeout: 150_000, env: { ...process.env, ...env } } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  expect(status, stdout + stderr).toBe(0);
  expect(stderr).not.toMatch(/JEST-\d|did not exit/);
  return stdout;
}

function runProgram(source: string, flags: string[] = []) {
  writeFileSync(join(project(), 'program.mjs'), source);
  return node([...flags, 'program.mjs']).trim();
}

const countPassed = (printed: string) => JSON.parse(printed.slice(printed.indexOf('{"'))).numPassedTests;

function jest(config: object, env?: object) {
  const all = {
    moduleFileExtensions: ['js', 'cjs'],
    transform: {},
    testTimeout: 60_000,
    ...config,
  };
  return countPassed(node(['node_modules/jest/bin/jest.js', '--json', '-i', '--config', JSON.stringify(all)], env));
}

it.each(['--import', '--require'])('in plain Node, with %s', (flag) => {
  const source = `const cases = [];
    globalThis.test = (_, run) => cases.push(run);
    await import('./cases/platform.cjs');
    for (const run of cases) await run();
    console.log(cases.length);`;
  expect(runProgram(source, [flag, 'rastrum/node'])).toBe(`${COUNT}`);
});

it.each(['jsdom', 'node'])('in two files of one Jest process, with the environment %s', (testEnvironment) => {
  expect(jest({ testEnvironment, setupFiles: ['rastrum/node'], testRegex: 'platform' })).toBe(2 * COUNT);
});

it.each([
  [['rastrum/node', 'jest-canvas-mock'], false],
  [['rastrum/node', 'jest-canvas-mock'], true],
  [['jest-canvas-mock', 'rastrum/node'], false],
  [['jest-canvas-mock', 'rastrum/node'], true],
])('in Jest, after %j, with resetMocks %s', (setupFiles, resetMocks) => {
  const config = { testEnvironment: 'jsdom', setupFiles, resetMocks, testRegex: 'cases/' };
  expect(jest(config, { RESETS_MOCKS: resetMocks ? 'yes' : '' })).toBe(COUNT + 2);
});

it.each(['jsdom', 'happy-dom'])("in Vitest with %s, where the manual's test passes too", (environment) => {
  const setUp = blocks('docs/testing.md', '')[0];
  const rest = `environment: '${environment}', include: ['cases/platform.cjs', '*.test.jsx'], globals: true, testTimeout: 60_000`;
  writeFileSync(join(project(), 'vitest.config.js'), `export default { test: { ${setUp} ${rest} } };`);
  expect(countPassed(node(['node_modules/vitest/vitest.mjs', 'run', '--reporter=json']))).toBe(COUNT + 1);
});

it("leaves Node's own classes, and what the program has defined", () => {
  const source = `const before = { Blob, Event, EventTarget, AbortController, Response, URL, setTimeout, Image: class {} };
    globalThis.Image = before.Image;
    await import('rastrum/node');
    const reader = new FileReader();
    reader.readAsText(new Blob(['read']));
    await new Promise((done) => (reader.onload = done));
    console.log(reader.result, document instanceof Document, Object.keys(before).filter((name) => globalThis[name] !== before[name]));`;
  expect(runProgram(source)).toBe('read true []');
});

it('lets a process end with an idle worker, but not with a busy one', () => {
  const source = `import 'rastrum/node';
    const worker = new Worker('data:text/javascript,onmessage = ({ data }) => setTimeout(postMessage, 300, data)');
    worker.onmessage = ({ data }) => (data < 2 ? setTimeout(() => worker.postMessage(data + 1), 300) : console.log(data));
    worker.postMessage(0);`;
  expect(runProgram(source)).toBe('2');
});

it('starts a program that waits for the page to load, and refuses a video', () => {
  const source = `import 'rastrum/node';
    window.onload = () => document.createElement('video').play().catch(({ name }) => console.log(name));
    document.addEventListener('DOMContentLoaded', () => console.log('parsed'));`;
  expect(runProgram(source)).toBe('parsed\nNotSupportedError');
});

it('works in a thread of its own', () => {
  const source = `import { Worker as Thread, isMainThread } from 'node:worker_threads';
    if (isMainThread) new Thread(new URL(import.meta.url));
    else await import('rastrum/node').then(() => (new Worker('data:,postMessage(7)').onmessage = ({ data }) => console.log(data)));`;
  expect(runProgram(source)).toBe('7');
});

it('reads another folder once that is allowed', () => {
  const source = `process.chdir('cases');
    const { allowFolder } = await import('rastrum/node');
    const read = (address) => fetch(address).then((response) => response.text(), () => 'refused');
    const before = await read('../open.txt');
    allowFolder('..');
    console.log(before, await read('../open.txt'), await read('../.env'));`;
  expect(runProgram(source)).toBe('refused open refused');
});

it('says what to install for a 2D context, and needs none for the rest', () => {
  const [there, away] = ['node_modules/@napi-rs', 'away'].map((name) => join(project(), name));
  renameSync(there, away);
  onTestFinished(() => renameSync(away, there));
  const source = `import 'rastrum/node';
    import assert from 'node:assert';
    import { TextureLoader, WebGLRenderer } from 'three';
    new WebGLRenderer().initTexture(await new TextureLoader().loadAsync('two.png'));
    assert.throws(() => document.createElement('canvas').getContext('2d'), /npm install @napi-rs\\/canvas/);`;
  expect(runProgram(source)).toBe('');
});

it("has the manual, so that the README's links work", () => {
  expect(readFileSync(join(project(), 'node_modules/rastrum/docs/node.md'), 'utf8')).toBe(read('docs/node.md'));
});
