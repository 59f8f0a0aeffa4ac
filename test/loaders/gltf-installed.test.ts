// The built package, laid out as npm installs it: every decoder must work with no configuration.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import jpeg from 'jpeg-js';
import { build, createServer } from 'vite';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchChromium, serveFolder, shouldSkipChromium } from '../support/chromium.js';
import { dracoQuad, meshoptQuad, solid, solidKtx2, solidWebp } from './compressed-files.js';
import { GltfFile, pixelPng } from './gltf-file.js';

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
const COLOR = [240, 130, 20, 255];

function textured(image: Uint8Array): Uint8Array {
  const file = new GltfFile();
  file.material.pbrMetallicRoughness = { baseColorTexture: file.texture(image) };
  return Buffer.from(JSON.stringify(file.json));
}

const script = (files: Uint8Array[]) => `
import { loadModel } from 'rastrum/loaders';
const results = [];
for (const bytes of ${JSON.stringify(files.map((file) => [...file]))}) {
  const { scene, warnings } = await loadModel(Uint8Array.from(bytes));
  const [{ geometry, material }] = scene.children[0].parts;
  results.push({ warnings, values: [...(material.colorMap?.texture.data ?? geometry.positions)] });
}
console.log(JSON.stringify(results));`;

let app: string;
let inNode: string;

beforeAll(async () => {
  app = realpathSync(mkdtempSync(join(tmpdir(), 'rastrum-app-')));
  const copy = (from: string, to: string) => cpSync(join(PROJECT, from), join(app, to), { recursive: true });
  for (const name of ['package.json', 'dist']) copy(name, `node_modules/rastrum/${name}`);
  const { dependencies } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8')) as { dependencies: object };
  for (const name of Object.keys(dependencies)) copy(`node_modules/${name}`, `node_modules/${name}`);

  const photo = jpeg.encode({ width: 2, height: 1, data: solid(2, 1, COLOR) }).data;
  const images = [pixelPng(...COLOR), photo, await solidWebp(COLOR, false), solidKtx2(COLOR)];
  writeFileSync(join(app, 'main.js'), script([...images.map(textured), await dracoQuad(), await meshoptQuad()]));
  writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(app, 'index.html'), '<script type="module" src="/main.js"></script>');
  inNode = execFileSync(process.execPath, ['main.js'], { cwd: app, encoding: 'utf8' }).trim();
});

afterAll(() => rmSync(app, { recursive: true, force: true }));

async function printedBy(url: string): Promise<string> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const printed = new Promise<string>((resolve, reject) => {
      page.on('console', (message) => message.type() === 'log' && resolve(message.text())).on('pageerror', reject);
    });
    return (await Promise.all([printed, page.goto(url)]))[0];
  } finally {
    await browser.close();
  }
}

describe('the decoders of an installed package', () => {
  it('work in Node', () => {
    const results = JSON.parse(inNode) as { warnings: string[]; values: number[] }[];
    expect(results.flatMap(({ warnings }) => warnings)).toEqual([]);
    expect(results.map(({ values }) => values.length)).toEqual([4, 8, 24, 64, 12, 12]);
  });

  describe.skipIf(shouldSkipChromium())('give the same bytes in Chromium', () => {
    it("under Vite's dev server", async () => {
      const server = await createServer({
        root: app,
        configFile: false,
        logLevel: 'warn',
        server: { host: '127.0.0.1', port: 0 },
      });
      try {
        await server.listen();
        expect(await printedBy(server.resolvedUrls!.local[0])).toBe(inNode);
      } finally {
        await server.close();
      }
    });

    it('in a Vite build', async () => {
      await build({ root: app, configFile: false, logLevel: 'warn' });
      const server = await serveFolder(join(app, 'dist'), { isolated: false });
      try {
        expect(await printedBy(server.url)).toBe(inNode);
      } finally {
        await server.close();
      }
    });
  });
});
