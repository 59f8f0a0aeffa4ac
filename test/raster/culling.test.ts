import { expect, test } from 'vitest';
import { meshOf, wFromZ } from '../support/meshes.js';
import { render } from '../support/render.js';

// Counter-clockwise on the left, clockwise on the right.
const pair = meshOf('triangles', [0, 0], [8, 0], [0, 8], [8, 0], [8, 8], [16, 0]);

test.each([
  [undefined, undefined, [true, true]],
  ['none', 'cw', [true, true]],
  ['back', undefined, [true, false]],
  ['back', 'ccw', [true, false]],
  ['back', 'cw', [false, true]],
  ['front', 'ccw', [false, true]],
  ['front', 'cw', [true, false]],
] as const)('cull %s with front face %s keeps [counter-clockwise, clockwise] = %j', async (cull, frontFace, kept) => {
  const picture = await render({ mesh: pair, cull, frontFace });
  expect([picture.isDrawn(1, 1), picture.isDrawn(9, 1)]).toEqual(kept);
});

test('a mirroring matrix turns faces over', async () => {
  const matrix = [-1 / 8, 0, 0, 0, 0, 1 / 8, 0, 0, 0, 0, 1, 0, 1, -1, 0, 1];
  const picture = await render({ mesh: pair, matrix, cull: 'back' });
  expect([picture.isDrawn(14, 1), picture.isDrawn(6, 1)]).toEqual([false, true]);
});

test('a triangle with a vertex behind the eye faces the way that its visible part does', async () => {
  const draw = { mesh: meshOf('triangles', [-0.5, 0, 1], [0.5, 0, 1], [0, 1, -1]), matrix: wFromZ(1, -0.2) };
  expect((await render({ ...draw, cull: 'back' })).isDrawn(8, 10)).toBe(true);
  expect((await render({ ...draw, cull: 'front' })).drawn()).toEqual([]);
});

test.each(['back', 'front'] as const)('cull %s leaves lines and points alone', async (cull) => {
  const line = meshOf('lines', [1.5, 1.5], [2.5, 1.5]);
  const picture = await render([
    { mesh: line, cull },
    { mesh: meshOf('points', [5.5, 5.5]), cull },
  ]);
  expect(picture.drawn()).toEqual([
    [1, 1],
    [5, 5],
  ]);
});
