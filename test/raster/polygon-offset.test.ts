import { expect, test } from 'vitest';
import { backdrop, bytesOf, GREEN, meshOf, RED } from '../support/meshes.js';
import { block } from '../support/picture.js';
import { render } from '../support/render.js';

test.each([2, -1.5])('a factor of %f adds that many times the depth slope', async (factor) => {
  const picture = await render({ mesh: backdrop(0.25, 0.75), polygonOffset: [factor, 0] });
  expect(picture.depthAt(4, 4)).toBeCloseTo(0.25 + (4.5 + factor) / 32, 6);
});

test('the slope is taken up the screen too', async () => {
  const mesh = meshOf('triangles', [0, 0, 0.75], [16, 0, 0.75], [0, 16, 0.25]);
  expect((await render({ mesh, polygonOffset: [1, 0] })).depthAt(2, 4)).toBeCloseTo(0.75 - 3.5 / 32, 6);
});

test('the factor does not move a surface that faces the eye', async () => {
  expect((await render({ mesh: backdrop(0.5), polygonOffset: [100, 0] })).depths()).toEqual([0.5]);
});

test.each([
  [0.75, 2 ** -24],
  [0.1875, 2 ** -26],
])('at depth %f a unit is one step of a float', async (depth, step) => {
  expect((await render({ mesh: backdrop(depth), polygonOffset: [0, 1000] })).depths()).toEqual([depth + 1000 * step]);
});

test.each([
  [-1, GREEN],
  [1, RED],
])('an offset of %i decides between a surface and its decal', async (offset, winner) => {
  const decal = meshOf('triangles', [-8, -8, 0.125], [40, -8, 0.875], [-8, 40, 0.125]);
  const picture = await render([
    { mesh: backdrop(0.25, 0.5), color: RED },
    { mesh: decal, color: GREEN, polygonOffset: [offset, offset], depthCompare: 'less-equal' },
  ]);
  expect(picture.colors()).toEqual([bytesOf(winner)]);
});

test('the offset comes after clipping, and depth stays in 0..1', async () => {
  const picture = await render({ mesh: backdrop(-0.5, 1.5), polygonOffset: [-2, 0] });
  expect(picture.drawn()).toEqual(block(4, 0, 8, 16));
  expect(picture.depthAt(4, 4)).toBe(0);
});

test('lines and points are not offset', async () => {
  const meshes = [meshOf('lines', [0.5, 0.5], [9.5, 3.5]), meshOf('points', [5.5, 9.5])];
  const picture = await render(meshes.map((mesh) => ({ mesh, polygonOffset: [4, 4000] })));
  expect(picture.depths()).toEqual([0.5, 1]);
});
