import { describe, expect, test } from 'vitest';
import { IDENTITY } from '../../bench/job.js';
import { backdrop, bytesOf, meshOf, rectangle, RED, wFromZ } from '../support/meshes.js';
import { block } from '../support/picture.js';
import { finish, openRasterizer, render } from '../support/render.js';

const upperRight = rectangle(0, 0, 1, 1);

describe('the vertex transform', () => {
  test('is the identity by default, and the frame comes top row first', async () => {
    const raster = await openRasterizer({ width: 2, height: 2 });
    raster.draw(raster.createMesh(upperRight), { color: RED });
    const frame = await raster.finish();
    expect([...frame.color]).toEqual([0, 0, 0, 0, ...bytesOf(RED), 0, 0, 0, 0, 0, 0, 0, 0]);
    expect([...raster.readDepth()]).toEqual([1, 0.75, 1, 1]);
  });

  test.each([Array, Float32Array, Float64Array])('reads a column-major matrix from %o', async (Kind) => {
    const raster = await openRasterizer();
    // A quarter turn, halved in y, moved down.
    const matrix = Object.assign(new Kind(16), [0, 0.5, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, -0.25, 0, 1]);
    raster.draw(raster.createMesh(upperRight), { matrix });
    expect((await finish(raster)).drawn()).toEqual(block(0, 6, 8, 4));
  });

  test('ends in a division by w', async () => {
    const picture = await render({ mesh: rectangle(0, 0, 1, 2, 4), matrix: wFromZ(0, 2) });
    expect(picture.drawn()).toEqual(block(8, 8, 2, 4));
    expect(picture.depthAt(8, 8)).toBe(0.75);
  });
});

describe('the viewport', () => {
  test('is measured from the lower left corner', async () => {
    const picture = await render({ mesh: upperRight, matrix: IDENTITY, viewport: [2, 4, 8, 6] });
    expect(picture.drawn()).toEqual(block(6, 7, 4, 3));
  });

  test('bounds a triangle that is larger', async () => {
    const picture = await render({ mesh: rectangle(-9, -9, 18, 18), matrix: IDENTITY, viewport: [3, 1, 5, 7] });
    expect(picture.drawn()).toEqual(block(3, 1, 5, 7));
  });

  test('may reach outside the frame', async () => {
    const picture = await render({ mesh: upperRight, matrix: IDENTITY, viewport: [-20, -10, 30, 40] });
    expect(picture.drawn()).toEqual(block(0, 10, 10, 6));
  });

  test('may be far larger than the frame', async () => {
    const picture = await render({ mesh: upperRight, matrix: IDENTITY, viewport: [-7995, -7990, 16000, 16000] });
    expect(picture.drawn()).toEqual(block(5, 10, 11, 6));
  });
});

describe('the scissor', () => {
  test('keeps colour and depth outside it, across tile borders', async () => {
    const picture = await render(
      { mesh: rectangle(0, 0, 140, 80), scissor: [61, 59, 70, 9] },
      { width: 140, height: 80 },
    );
    expect(picture.drawn()).toEqual(block(61, 59, 70, 9));
    expect(picture.pixels().filter(([x, y]) => picture.depthAt(x, y) < 1)).toEqual(block(61, 59, 70, 9));
  });

  test('meets the viewport and the frame', async () => {
    const picture = await render({ mesh: backdrop(), viewport: [4, 0, 12, 10], scissor: [-5, 6, 12, 100] });
    expect(picture.drawn()).toEqual(block(4, 6, 3, 4));
  });

  test('cuts wide lines and points', async () => {
    const line = await render({ mesh: meshOf('lines', [0.5, 8.5], [15.5, 8.5]), lineWidth: 5, scissor: [3, 8, 4, 8] });
    const point = await render({ mesh: meshOf('points', [8, 8]), pointSize: 8, scissor: [0, 0, 6, 7] });
    expect(line.drawn()).toEqual(block(3, 8, 4, 3));
    expect(point.drawn()).toEqual(block(4, 4, 2, 3));
  });
});

describe.each(['viewport', 'scissor'])('nothing is drawn through a %s', (option) => {
  test.each([
    [4, 4, 0, 5],
    [4, 4, 5, 0],
    [16, 0, 5, 5],
    [-9, -9, 9, 9],
  ])('of [%i, %i, %i, %i]', async (...area) => {
    expect((await render({ mesh: backdrop(), [option]: area })).drawn()).toEqual([]);
  });
});
