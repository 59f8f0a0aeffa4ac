import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { decode } from 'fast-png';
import { build, createServer } from 'vite';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { serveFolder, shouldSkipChromium } from '../support/chromium.js';
import { printedInChromium } from '../support/printed.js';
import { PROJECT, installApp, makeFolder, pack, removeFolder, run } from './install.js';

interface Printed {
  threads: number;
  models: { warnings: string[]; values: number[]; frame: number[] }[];
  shaded: number[];
  webgl: { version: string; pixel: number[] };
}

const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
const WITH_DOM = { lib: ['ES2022', 'DOM'], types: [] };
const WITH_NODE = { lib: ['ES2022'], types: ['node'], typeRoots: [join(PROJECT, 'node_modules/@types')] };

function worksOnceInstalled(findSpecifier: (folder: string) => Promise<string>): void {
  let app: string;
  let inNode: string;

  beforeAll(async () => {
    app = makeFolder();
    await installApp(app, await findSpecifier(app));
    inNode = (await run(app, process.execPath, 'main.js')).trim();
  });

  afterAll(() => removeFolder(app));

  it('has no install script', () => {
    const manifest = readFileSync(join(app, 'node_modules/rastrum/package.json'), 'utf8');
    const { scripts } = JSON.parse(manifest) as { scripts: object };
    expect(Object.keys(scripts).filter((name) => name.endsWith('install'))).toEqual([]);
  });

  it('decodes, draws and shades on threads in a Node script', () => {
    const { threads, models, shaded, webgl } = JSON.parse(inNode) as Printed;
    expect({ threads, shaded }).toEqual({ threads: 2, shaded: [255, 51, 0, 255] });
    expect(webgl).toEqual({ version: expect.stringMatching(/^WebGL 2.0/), pixel: [0, 51, 255, 255] });
    expect(models.flatMap(({ warnings }) => warnings)).toEqual([]);
    expect(models.map(({ values }) => values.length)).toEqual([4, 8, 24, 64, 12, 12]);
    for (const { frame } of models) expect(frame).toContain(255);
  });

  it('draws a Draco model with `npx rastrum render`', async () => {
    await run(app, 'npx', '--offline', '--no', 'rastrum', 'render', 'draco.glb', '-o', 'out.png');
    const { width, height, channels, data } = decode(readFileSync(join(app, 'out.png')));
    const alphaAt = (x: number, y: number) => data[(y * width + x) * channels + 3];
    expect([alphaAt(0, 0), alphaAt(width >> 1, height >> 1)]).toEqual([0, 255]);
  });

  it('serves the viewer and the model with `rastrum view`', async () => {
    const command = join(app, 'node_modules/.bin/rastrum');
    const child = spawn(command, ['view', 'draco.glb'], { cwd: app, stdio: ['ignore', 'pipe', 'inherit'] });
    onTestFinished(() => void child.kill());
    const [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(child.stdout, 'data')))!;
    const page = await fetch(address);
    for (const [name, value] of Object.entries(ISOLATION)) expect(page.headers.get(name)).toBe(value);
    const assets = (await page.text()).match(/assets\/[^"]+/g) ?? [];
    expect(assets).not.toEqual([]);
    for (const asset of assets) expect((await fetch(address + asset)).status).toBe(200);
    const model = await (await fetch(`${address}model/0`)).arrayBuffer();
    expect(Buffer.from(model)).toEqual(readFileSync(join(app, 'draco.glb')));
  });

  it.each([
    ['nodenext', 'DOM', 'typed.ts', { module: 'nodenext', ...WITH_DOM }],
    ['nodenext', 'Node', 'typed.ts', { module: 'nodenext', ...WITH_NODE }],
    ['bundler', 'DOM', 'typed.ts', { module: 'esnext', ...WITH_DOM }],
    ['bundler', 'Node', 'typed.ts', { module: 'esnext', ...WITH_NODE }],
    ['bundler', 'DOM', 'typed-page.ts', { module: 'esnext', ...WITH_DOM }],
    // This entry brings in the DOM's types, which would hide that another one needs them.
    ['nodenext', 'Node', 'typed-webgl.ts', { module: 'nodenext', ...WITH_NODE }],
  ])(
    'passes strict TypeScript with %s resolution and only %s types, in %s',
    async (moduleResolution, _, file, options) => {
      const strict = { strict: true, skipLibCheck: false, noEmit: true, target: 'es2022' };
      const config = { compilerOptions: { ...strict, ...options, moduleResolution }, files: [file] };
      writeFileSync(join(app, 'tsconfig.json'), JSON.stringify(config));
      expect(await run(app, process.execPath, join(PROJECT, 'node_modules/typescript/bin/tsc'))).toBe('');
    },
  );

  describe.skipIf(shouldSkipChromium())("gives Node's results, on threads,", () => {
    async function printedFrom(folder: string, page: string): Promise<string> {
      const server = await serveFolder(folder, { isolated: true });
      onTestFinished(() => server.close());
      return printedInChromium(server.url + page);
    }

    it("under Vite's dev server", async () => {
      const server = { host: '127.0.0.1', port: 0, headers: ISOLATION };
      const vite = await createServer({ root: app, configFile: false, logLevel: 'warn', server });
      onTestFinished(() => vite.close());
      await vite.listen();
      expect(await printedInChromium(vite.resolvedUrls!.local[0])).toBe(inNode);
    });

    it('in a Vite build', async () => {
      await build({ root: app, configFile: false, logLevel: 'error' });
      expect(await printedFrom(join(app, 'dist'), '')).toBe(inNode);
    });

    it('in a plain page with an import map', async () => {
      expect(await printedFrom(app, 'import-map.html')).toBe(inNode);
    });
  });
}

describe('installed from the tarball, the package', () => worksOnceInstalled(pack));

// This installs every development dependency and builds the last commit, so it runs only when asked for.
describe.runIf(process.env.RASTRUM_TEST_GIT_INSTALL === '1')('installed from a git URL, the package', () =>
  worksOnceInstalled(async () => `git+${pathToFileURL(PROJECT).href}`),
);
