// With no option, a file has straight alpha, whatever the frame's pixels are mixed with.
import { decode } from 'fast-png';
import { blit, encodePng } from 'rastrum';
import { expect, it } from 'vitest';
import { expectClose } from '../support/assertions.js';
import { openRasterizer } from '../support/render.js';

const SCREEN = [-1, -1, 0, 3, -1, 0, -1, 3, 0];
/** Covers half of a frame of one pixel. */
const HALF = [-9, -9, 0, 0, -9, 0, 0, 9, 0];
const VEIL = { width: 1, height: 1, data: [100, 50, 0, 128] };

async function draw(samples, clear, positions, { texture, ...options }) {
  const raster = await openRasterizer({ width: 1, height: 1, samples });
  raster.clear({ color: clear });
  const mesh = raster.createMesh({ positions, uvs: [0, 0, 0, 0, 0, 0] });
  raster.draw(mesh, { ...options, texture: texture && raster.createTexture(texture) });
  return raster;
}

const inFile = async (frame) => [...decode(await encodePng(frame)).data];

it.each([
  ['blended over nothing', 1, [0, 0, 0, 0], SCREEN, { color: [1, 0.2, 0, 0.5], blend: 'alpha' }, [255, 51, 0, 128]],
  ['blended over clear white', 1, [1, 1, 1, 0], SCREEN, { color: [1, 0.2, 0, 0.5], blend: 'alpha' }, [255, 51, 0, 128]],
  ['blended over a tint', 1, [0, 0, 1, 0.5], SCREEN, { color: [1, 0, 0, 0.5], blend: 'alpha' }, [170, 0, 85, 191]],
  ['on a smooth edge', 4, [0, 0, 0, 0], HALF, { color: [1, 0.2, 0, 1] }, [255, 51, 0, 128]],
  ['that is not blended', 1, [0, 0, 0, 0], SCREEN, { color: [0.4, 0.2, 0, 0.5] }, [102, 51, 0, 128]],
  ['that is not blended, with four samples', 4, [0, 0, 0, 0], SCREEN, { color: [0.4, 0.2, 0, 0.5] }, [102, 51, 0, 128]],
  ['of a texture that is not blended', 4, [0, 0, 0, 0], SCREEN, { texture: VEIL }, [100, 50, 0, 128]],
  ['of the background', 4, [1, 0.4, 0, 0.5], [0, 0, 0, 0, 0, 0, 0, 0, 0], {}, [255, 102, 0, 128]],
])('a colour %s is right in a file and on a canvas', async (_, samples, clear, positions, options, expected) => {
  const frame = await (await draw(samples, clear, positions, options)).finish();
  const image = { data: new Uint8ClampedArray(4) };
  blit(frame, { width: 1, height: 1, getContext: () => ({ createImageData: () => image, putImageData() {} }) });
  expectClose(await inFile(frame), expected, 2);
  expect([...image.data]).toEqual(await inFile(frame));
});

it('gives the bytes of `unpremultiply: true`, and with `false` those of the frame', async () => {
  const raster = await openRasterizer({ width: 256, height: 256, samples: 4 });
  const colors = [1, 0, 0.3, 0, 0, 1, 0.7, 1, 0.5, 0.5, 1, 0.6];
  raster.draw(raster.createMesh({ positions: [-1, -1, 0, 1, -0.8, 0, 0, 1, 0], colors }), { blend: 'alpha' });
  const plain = await encodePng(await raster.finish());
  expect(Buffer.compare(await encodePng(await raster.finish({ unpremultiply: true })), plain)).toBe(0);
  const raw = await raster.finish({ unpremultiply: false });
  expect(Buffer.compare(decode(await encodePng(raw)).data as Uint8Array, raw.color)).toBe(0);
});
