// The manual, run as a reader would run it: against the built package, in a folder that holds the models it names.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { NodeIO } from '@gltf-transform/core';
import { KHRLightsPunctual } from '@gltf-transform/extensions';
import { describe, expect, it, onTestFinished } from 'vitest';
import { COMMAND, openFolder } from '../cli/command.js';
import { radiance, runRow } from '../loaders/panoramas.js';
import { stagedGlb } from '../loaders/staged-model.js';
import { TOO_LARGE, TOO_SLOW } from './costly-files.js';
import { CALL_HANDLER, ROOT, blocks, prose, read } from './pages.js';

const DOCS = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const PAGES = ['README.md', ...DOCS.map((name) => `docs/${name}`)];

async function makeModels() {
  const io = new NodeIO().registerExtensions([KHRLightsPunctual]);
  const document = await io.readBinary(await stagedGlb());
  // Or half of a turntable's frames would be empty, and get a warning.
  document.getRoot().listMaterials()[0].setDoubleSided(true);
  const glb = await io.writeBinary(document);
  document.getRoot().listAnimations()[0].setName('Run');
  const fox = await io.writeBinary(document);
  const { json, resources } = await io.writeJSON(document);
  const obj = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n';
  const facet = 'facet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 1 0\nvertex 0 1 1\nendloop\nendfacet';
  return {
    ...resources,
    'room.gltf': JSON.stringify(json),
    'chair.glb': glb,
    'fox.glb': fox,
    'models/chair.glb': glb,
    'models/side table.glb': glb,
    'models/teapot.obj': obj,
    'loft.hdr': radiance(8, 2, [...runRow(128), ...runRow(126)]),
    'vase.obj': obj,
    'part.stl': `solid part\n${facet}\nendsolid part\n`,
  };
}
const MODELS = await makeModels();

/** A project with the models, in which `rastrum` is both a package and a command. */
function openProject(files: Record<string, string> = {}) {
  const launcher = `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`;
  const { folder } = openFolder({ ...MODELS, ...files, 'bin/rastrum': launcher });
  chmodSync(join(folder, 'bin/rastrum'), 0o755);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/rastrum'));
  for (const name of ['jsdom', 'three'])
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  const env = { ...process.env, PATH: join(folder, 'bin') + delimiter + process.env.PATH, SHARD: '2' };
  return { cwd: folder, env, encoding: 'utf8', timeout: 50_000 } as const;
}

const headingAnchors = (page: string) =>
  [...prose(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

describe.each(PAGES)('%s', (page) => {
  // test/node/manual.test.ts runs those of this page, from the tarball.
  const examples = page === 'docs/node.md' ? [] : blocks(page, 'js');
  for (const [index, example] of examples.entries()) {
    it(`example ${index + 1} runs`, () => {
      let source = /^import /m.test(example) ? example : `${examples[0]}\n{\n${example}}`;
      if (example.includes('function handle(')) source += CALL_HANDLER;
      const { status, stderr } = spawnSync(process.execPath, ['example.mjs'], openProject({ 'example.mjs': source }));
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    });
  }

  const commands = blocks(page, 'sh')
    .flatMap((block) => block.split('\n'))
    .filter((line) => /\brastrum (render|info|view) /.test(line) && !line.includes('--sshloginfile'))
    .map((line) => line.replace(/^npx /, ''));
  const servers = commands.filter((line) => line.startsWith('rastrum view'));
  const others = commands.filter((line) => !servers.includes(line));

  if (others.length > 0) {
    it('its commands succeed, in order', () => {
      const project = openProject();
      for (const line of others) {
        const { status, stderr } = spawnSync('sh', ['-c', line], project);
        expect(status, `${line}\n${stderr}`).toBe(0);
      }
    });
  }

  for (const line of servers) {
    it('its `rastrum view` serves a page', async () => {
      const server = spawn('sh', ['-c', `exec ${line}`], openProject());
      onTestFinished(() => void server.kill());
      const [printed] = (await Promise.race([once(server.stdout, 'data'), once(server, 'exit')])) as unknown[];
      const address = /http:\/\/127\.0\.0\.1:\S+/.exec(String(printed));
      expect(address).not.toBeNull();
      expect(await (await fetch(address![0])).text()).toContain('<canvas');
    });
  }

  it('its links lead to files and headings', () => {
    const links = [...prose(page).matchAll(/\]\(([^)\s]+)\)/g)].map(([, link]) => link);
    const broken = links.filter((link) => {
      if (/^https?:/.test(link)) return false;
      const [path, anchor] = link.split('#');
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(ROOT, target)) || (anchor !== undefined && !headingAnchors(target).includes(anchor));
    });
    expect(broken).toEqual([]);
  });
});

it('the service outlives the files that cost most', () => {
  const example = blocks('docs/deployment.md', 'js').find((block) => block.includes('function handle('));
  const names = [...Object.keys(TOO_LARGE), 'slow.gltf', 'chair.glb'];
  const source = `${example}
    const { readFileSync } = await import('node:fs');
    for (const name of ${JSON.stringify(names)}) {
      const answer = await handle(new Request('http://localhost/', { method: 'POST', body: readFileSync(name) }));
      console.log(answer.status, answer.status === 422 ? await answer.text() : '');
    }`;
  const project = openProject({ ...TOO_LARGE, 'slow.gltf': TOO_SLOW, 'example.mjs': source });
  const { stdout, stderr } = spawnSync(process.execPath, ['--max-old-space-size=512', 'example.mjs'], project);
  expect(stderr).toBe('');
  expect(stdout.trim().split(/ ?\n/)).toEqual([
    ...Object.keys(TOO_LARGE).map(() => expect.stringMatching(/^422 .*limit/)),
    '503',
    '200',
  ]);
});

it('the README links every page', () => {
  expect(DOCS.filter((name) => !read('README.md').includes(`(docs/${name})`))).toEqual([]);
});
