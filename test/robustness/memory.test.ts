import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createRasterizer } from 'rastrum';
import { renderModel } from 'rastrum/loaders';
import { describe, expect, it } from 'vitest';
import { openRasterizer } from '../support/render.js';
import { drawReference } from './reference.js';

const SIZE = { width: 90, height: 70, threads: 2 };
const MB = 2 ** 20;

/** Takes up addresses without touching them, as gigabytes of models would. */
const occupy = ({ device }, bytes) => device.heap.allocate(bytes, 'ballast');

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function heldByJavaScript() {
  collectGarbage();
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

describe.each([1, 4])('with %i samples', (samples) => {
  it('addresses above 2 GiB give the same bytes', async () => {
    const raster = await openRasterizer({ ...SIZE, samples, width: 1, height: 1 });
    // The first frame's buffers stay taken, so that nothing fits below the ballast.
    const { heap } = raster.device;
    occupy(raster, 3000 * MB);
    const free = heap.free.bind(heap);
    heap.free = (block) => block > 2 ** 31 && free(block);
    raster.resize(SIZE.width, SIZE.height);
    const expected = await drawReference(await openRasterizer({ ...SIZE, samples }));
    expect((await drawReference(raster)).equals(expected)).toBe(true);
    expect((await raster.finish()).color.byteOffset).toBeGreaterThan(2 ** 31);
  });
});

describe('running out of memory', () => {
  it('is refused before anything is touched', async () => {
    await expect(createRasterizer({ width: 16384, height: 16384, samples: 4 })).rejects.toThrow(
      /Out of memory: a 16384×16384 frame/,
    );
  });

  it('names what did not fit, and leaves all as it was', async () => {
    const raster = await openRasterizer(SIZE);
    const before = await drawReference(raster);
    const mesh = raster.createMesh({ positions: [-1, -1, 0, 3, -1, 0, -1, 3, 0] });
    const ballast = occupy(raster, 4096 * MB - raster.memoryBytes - 2 * MB);

    const big = new Float32Array(3 * 2 ** 22);
    expect(() => raster.createMesh({ positions: big })).toThrow(/Out of memory: the mesh/);
    expect(() => mesh.update({ positions: big })).toThrow(/Out of memory: the mesh/);
    expect(() => raster.createTexture({ width: 4096, height: 3072, data: new Uint8Array(big.buffer) })).toThrow(
      /Out of memory: the texture/,
    );
    expect(() => raster.resize(4096, 4096)).toThrow(/Out of memory: a 4096×4096 frame/);
    expect(() => raster.draw(mesh, { instances: { matrices: big } })).toThrow(/Out of memory: the draw queue/);

    raster.draw(mesh, { depthTest: false });
    const { width, color } = await raster.finish();
    expect([width, color.every((byte) => byte === 255)]).toEqual([SIZE.width, true]);
    raster.device.heap.free(ballast);
    expect((await drawReference(raster)).equals(before)).toBe(true);
  });
});

describe('a long run', () => {
  it('of a thousand loads, draws and disposals leaves memory flat', { timeout: 240_000 }, async () => {
    const raster = await openRasterizer({ width: 32, height: 32, threads: 2 });
    const vertices = (count) => Array.from({ length: count }, (_, i) => `v ${Math.cos(i)} ${Math.sin(i)} ${i / count}`);
    const faces = (count) => Array.from({ length: count - 2 }, (_, i) => `f ${i + 1} ${i + 2} ${i + 3}`);
    async function rounds(count) {
      for (let round = 0; round < count; round++) {
        const size = 50 + ((round * 37) % 400);
        await renderModel(Buffer.from([...vertices(size), ...faces(size)].join('\n')), { raster });
        if (round % 10 === 0) await drawReference(raster);
      }
      return [raster.memoryBytes, heldByJavaScript()];
    }
    const [linearBefore, heldBefore] = await rounds(400);
    const [linearAfter, heldAfter] = await rounds(1000);
    expect(linearAfter).toBe(linearBefore);
    expect(heldAfter - heldBefore).toBeLessThan(2 * MB);
  });

  it('of rasterizers does not use up the address space', async () => {
    for (let round = 0; round < 300; round++) {
      const raster = await createRasterizer({ width: 8, height: 8, threads: round % 30 ? 1 : 2 });
      raster.clear({ color: [1, 0, 0, 1] });
      expect((await raster.finish()).color[0]).toBe(255);
      await raster.dispose();
    }
  });
});

describe('what people really bring', () => {
  it('includes an 8192×8192 frame with an 8K texture', async () => {
    const side = 8192;
    const raster = await openRasterizer({ width: side, height: side, threads: 2 });
    const words = new Uint32Array(side * side);
    for (let i = 0; i < words.length; i++) words[i] = Math.imul(i, 0x9e3779b1);
    const texture = raster.createTexture({
      width: side,
      height: side,
      data: new Uint8Array(words.buffer),
      minFilter: 'nearest-mipmap-nearest',
      magFilter: 'nearest',
    });
    const mesh = raster.createMesh({
      mode: 'triangle-strip',
      positions: [-1, 1, 0, -1, -1, 0, 1, 1, 0, 1, -1, 0],
      uvs: [0, 0, 0, 1, 1, 0, 1, 1],
    });
    raster.draw(mesh, { texture });
    expect(Buffer.compare((await raster.finish()).color, new Uint8Array(words.buffer))).toBe(0);
  });

  it('includes a scan of 20 million triangles', async () => {
    const [columns, rows] = [4000, 2500];
    const positions = new Float32Array((columns + 1) * (rows + 1) * 3);
    const indices = new Uint32Array(columns * rows * 6);
    for (let y = 0, vertex = 0, at = 0; y <= rows; y++) {
      for (let x = 0; x <= columns; x++, vertex++) {
        positions[vertex * 3] = (2 * x) / columns - 1;
        positions[vertex * 3 + 1] = (2 * y) / rows - 1;
        if (x === columns || y === rows) continue;
        indices[at] = indices[at + 3] = vertex;
        indices[at + 1] = vertex + 1;
        indices[at + 2] = indices[at + 4] = vertex + columns + 2;
        indices[at + 5] = vertex + columns + 1;
        at += 6;
      }
    }
    const raster = await openRasterizer({ width: 1500, height: 1000, threads: 2 });
    raster.draw(raster.createMesh({ positions, indices }), {
      color: [0.2, 0.2, 0.2, 1],
      blend: 'additive',
      depthTest: false,
    });
    const { color, stats } = await raster.finish();
    expect(stats.submitted).toBe(20_000_000);
    expect(color.every((byte, at) => byte === (at % 4 === 3 ? 255 : 51))).toBe(true);
  });
});
