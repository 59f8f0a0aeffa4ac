import { fileURLToPath } from 'node:url';
import { loadModel } from 'rastrum/loaders';
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium, serveFolder, shouldSkipChromium } from '../../support/chromium.js';
import { IMAGES, blackPng } from './files.js';

const OBJ = 'mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1';

/** Runs in both engines, so it uses nothing around it. The last file is large enough to get a thread. */
async function hashTextures(load: typeof loadModel, obj: string, files: number[][]) {
  const hashes = [];
  for (const file of files) {
    const set = {
      'a.obj': new Blob([obj]),
      'a.mtl': new Blob(['newmtl m\nmap_Kd image']),
      image: Uint8Array.from(file),
    };
    const { scene, warnings } = await load(set, { signal: new AbortController().signal });
    const [part] = [...scene.traverse()].flatMap(({ parts }) => parts);
    if (warnings.length > 0) throw new Error(warnings[0]);
    hashes.push(
      new Uint8Array(await crypto.subtle.digest('SHA-1', part.material!.colorMap!.texture.data.slice())).join(),
    );
  }
  return hashes;
}

test.skipIf(shouldSkipChromium())('the built package decodes the same bytes in Chromium as in Node', async () => {
  const files = [...IMAGES.map(([, file]) => file), blackPng(2048, 2, 3)].map((file) => [...file]);
  const server = await serveFolder(fileURLToPath(new URL('../../..', import.meta.url)), { isolated: false });
  onTestFinished(() => server.close());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  let threads = 0;
  page.on('worker', () => threads++);
  await page.goto(`${server.url}test/loaders/images/`);
  const call = `(${String(hashTextures)})(loadModel, ${JSON.stringify(OBJ)}, ${JSON.stringify(files)})`;
  const inChromium: unknown = await page.evaluate(`import('rastrum/loaders').then(({ loadModel }) => ${call})`);
  expect(inChromium).toEqual(await hashTextures(loadModel, OBJ, files));
  expect(threads).toBe(1);
});
