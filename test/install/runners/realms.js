// The rest of the package under jsdom, given values of Node's realm and of jsdom's.
/* global Blob, expect, File, test */
import { Blob as NodeBlob, Buffer } from 'node:buffer';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { createRasterizer, encodePng } from 'rastrum';
import { loadModel, renderModel } from 'rastrum/loaders';
import files from '../files.js';

const OBJ = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';

test('models load from every kind of source', async () => {
  const bytes = Buffer.from(OBJ);
  const server = createServer((_, response) => response.setHeader('Connection', 'close').end(OBJ));
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const sources = [
    `http://127.0.0.1:${server.address().port}/model.obj`,
    bytes,
    bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.length),
    new Blob([OBJ]),
    new NodeBlob([OBJ]),
    [new File([OBJ], 'model.obj')],
    pathToFileURL('draco.glb'),
    new URL(pathToFileURL('draco.glb').href),
    `data:,${encodeURIComponent(OBJ)}`,
    ...files.map((file) => Buffer.from(file)),
  ];
  for (const source of sources) {
    const { scene, warnings } = await loadModel(source);
    expect(warnings).toEqual([]);
    expect([...scene.traverse()].flatMap((node) => node.parts)).toHaveLength(1);
  }
});

test('pictures are drawn and encoded', async () => {
  const raster = await createRasterizer({ width: 8, height: 8, threads: 2 });
  const pngs = [
    await renderModel(Buffer.from(OBJ), { raster }),
    await encodePng({ width: 1, height: 1, color: Buffer.alloc(4) }),
  ];
  expect(pngs.map((png) => Buffer.from(png).toString('latin1', 1, 4))).toEqual(['PNG', 'PNG']);
  expect(raster.threads).toBe(2);
  await raster.dispose();
});
