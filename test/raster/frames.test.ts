import { describe, expect, test } from 'vitest';
import { expectClose } from '../support/assertions.js';
import { backdrop, BLUE, bytesOf, GREEN, levels, rectangle, RED, TRANSPARENT } from '../support/meshes.js';
import { block } from '../support/picture.js';
import { finish, IN_WINDOW, openRasterizer } from '../support/render.js';

const WHOLE_FRAME = rectangle(-1, -1, 2, 2, 0);

describe.each([
  [1, 1],
  [4, 1],
  [1, 3],
] as const)('with %i sample(s) and %i thread(s)', (samples, threads) => {
  const open = (width = 16, height = 16) => openRasterizer({ width, height, samples, threads });

  test('a new rasterizer reports its settings, and holds transparent black at depth 1', async () => {
    const raster = await open(70, 3);
    const picture = await finish(raster);
    expect([raster.width, raster.height, raster.samples, raster.threads]).toEqual([70, 3, samples, threads]);
    expect([picture.width, picture.height, picture.color.length, picture.depth.length]).toEqual([70, 3, 840, 210]);
    expect([picture.colors(), picture.depths()]).toEqual([[TRANSPARENT], [1]]);
  });

  describe('clear', () => {
    test.each([
      [undefined, TRANSPARENT, 1],
      [{ color: levels(1, 2, 3, 4) }, [1, 2, 3, 4], 1],
      [{ depth: 0.125 }, TRANSPARENT, 0.125],
      [{ color: false }, bytesOf(RED), 1],
      [{ color: BLUE, depth: false }, bytesOf(BLUE), 0.5],
      [{ color: false, depth: false }, bytesOf(RED), 0.5],
    ] as const)('%j leaves colour %j and depth %f', async (options, color, depth) => {
      const raster = await open(70, 70);
      const mesh = raster.createMesh(WHOLE_FRAME);
      for (const finishFirst of [false, true]) {
        raster.clear();
        raster.draw(mesh, { color: RED });
        if (finishFirst) await raster.finish();
        raster.clear(options);
        const picture = await finish(raster);
        expect([picture.colors(), picture.depths()]).toEqual([[color], [depth]]);
      }
    });

    test('keeps to its scissor', async () => {
      const raster = await open(140, 80);
      raster.draw(raster.createMesh(WHOLE_FRAME), { color: RED });
      raster.clear({ color: GREEN, depth: 0.75, scissor: [61, 59, 200, 9] });
      const picture = await finish(raster);
      expect(picture.colors()).toEqual([RED, GREEN].map(bytesOf));
      expect(picture.pixels().filter(([x, y]) => picture.at(x, y)[1] === 255)).toEqual(block(61, 59, 79, 9));
      expect(picture.pixels().filter(([x, y]) => picture.depthAt(x, y) === 0.75)).toEqual(block(61, 59, 79, 9));
    });

    test('of depth lets a later draw cover a nearer one', async () => {
      const raster = await open();
      raster.draw(raster.createMesh(backdrop(0.25)), { ...IN_WINDOW, color: RED });
      raster.clear({ color: false });
      raster.draw(raster.createMesh(rectangle(0, 0, 8, 16, 0.75)), { ...IN_WINDOW, color: GREEN });
      const picture = await finish(raster);
      expect([picture.at(7, 0), picture.at(8, 0)]).toEqual([GREEN, RED].map(bytesOf));
    });
  });

  describe('without a clear', () => {
    test('a frame draws on the colour and depth of the last', async () => {
      const raster = await open();
      raster.draw(raster.createMesh(rectangle(0, 0, 8, 16, 0.25)), { ...IN_WINDOW, color: RED });
      await raster.finish();
      await raster.finish();
      raster.draw(raster.createMesh(backdrop(0.5)), { ...IN_WINDOW, color: GREEN });
      const picture = await finish(raster);
      expect([picture.at(7, 0), picture.at(8, 0)]).toEqual([RED, GREEN].map(bytesOf));
      expect(picture.depths()).toEqual([0.25, 0.5]);
    });

    test('a finished draw is not drawn again', async () => {
      const raster = await open();
      const mesh = raster.createMesh(WHOLE_FRAME);
      for (const red of [10, 20, 30]) {
        raster.draw(mesh, { color: levels(10, 0, 0, 255), blend: 'additive', depthTest: false });
        expect((await finish(raster)).levels()).toEqual([red]);
      }
    });
  });

  describe('resize', () => {
    test.each([
      [150, 70],
      [5, 3],
      [16, 16],
    ])('to %i × %i drops queued draws and starts afresh', async (width, height) => {
      const raster = await open();
      const mesh = raster.createMesh(WHOLE_FRAME);
      raster.draw(mesh, { color: RED });
      await raster.finish();
      raster.clear({ color: BLUE });
      raster.draw(mesh, { color: GREEN });
      raster.resize(width, height);
      const picture = await finish(raster);
      expect([raster.width, raster.height, picture.width, picture.height]).toEqual([width, height, width, height]);
      expect([picture.color.length, picture.depth.length]).toEqual([width * height * 4, width * height]);
      expect([picture.colors(), picture.depths()]).toEqual([[TRANSPARENT], [1]]);
    });

    test('keeps meshes and textures, and the default viewport follows', async () => {
      const raster = await open();
      const mesh = raster.createMesh({ ...WHOLE_FRAME, uvs: new Float32Array(8) });
      const texture = raster.createTexture({ width: 1, height: 1, data: Uint8Array.of(9, 8, 7, 6) });
      for (const [width, height] of [
        [700, 500],
        [3, 90],
      ]) {
        raster.resize(width, height);
        raster.draw(mesh, { texture });
        expect((await finish(raster)).colors()).toEqual([[9, 8, 7, 6]]);
      }
    });
  });
});

test('samples outlive a frame, not just their average', async () => {
  const raster = await openRasterizer({ samples: 4 });
  raster.draw(raster.createMesh(rectangle(0, 0, 4.5, 16, 0.25)), { ...IN_WINDOW, color: RED });
  await raster.finish();
  raster.draw(raster.createMesh(backdrop(0.5)), { ...IN_WINDOW, color: GREEN });
  expectClose((await finish(raster)).at(4, 3), [127.5, 127.5, 0, 255], 0.5);
});

test('a draw keeps the options that it was called with', async () => {
  const raster = await openRasterizer();
  const color: [number, number, number, number] = [1, 0, 0, 1];
  const matrix = [...IN_WINDOW.matrix];
  raster.draw(raster.createMesh(backdrop()), { matrix, color });
  color.fill(0);
  matrix.fill(0);
  expect((await finish(raster)).colors()).toEqual([bytesOf(RED)]);
});
