import { mat4 } from 'gl-matrix';
import { expect, test } from 'vitest';
import {
  camera2d,
  cameraMatrix,
  createMatrixStack,
  frustum,
  letterbox,
  lookAt,
  ortho,
  ortho2d,
  perspective,
  project,
  specifyCamera,
  tracePoint,
  unproject,
  viewportMatrix,
  viewVolumePlanes,
} from '../../src/viewing/index.js';
import { divideByW, identity, transform } from '../../src/viewing/vectors.js';
import { expectNear } from './cameras.js';

const apply = (matrix: ArrayLike<number>, point: number[]) => divideByW(transform(matrix, point));

test.each([-1, -1.5, -2, -4])('frustum takes (1, −1, %d) to (−1/z, 1/z, 5/3 + 8/3z)', (z) => {
  expectNear(apply(frustum(-1, 1, -1, 1, 1, 4), [1, -1, z]), [-1 / z, 1 / z, 5 / 3 + 8 / (3 * z)], 1e-15);
});

test("the matrices are OpenGL's", () => {
  expectNear(ortho(-1, 3, 2, 7, -4, 9), mat4.ortho(identity(), -1, 3, 2, 7, -4, 9), 1e-14);
  expectNear(ortho2d(0, 640, 480, 0), mat4.ortho(identity(), 0, 640, 480, 0, -1, 1), 1e-14);
  expectNear(frustum(-1, 3, 2, 7, 4, 9), mat4.frustum(identity(), -1, 3, 2, 7, 4, 9), 1e-14);
  for (const far of [50, Infinity])
    expectNear(perspective(1, 2, 3, far), mat4.perspective(identity(), 1, 2, 3, far), 1e-14);
  expectNear(
    lookAt([1, 2, 3], [4, -5, 6], [1, 3, 0]),
    mat4.lookAt(identity(), [1, 2, 3], [4, -5, 6], [1, 3, 0]),
    1e-14,
  );
});

test.each([
  ['negative-one-to-one', -1, 1],
  ['zero-to-one', 0, 1],
  ['reversed', 1, 0],
] as const)('%s depth runs from %d to %d', (depth, near, far) => {
  const ends = (matrix: Float64Array, distance: number) => [2, distance].map((z) => apply(matrix, [0, 0, -z])[2]);
  expectNear(ends(ortho(-1, 1, -1, 1, 2, 9, depth), 9), [near, far]);
  expectNear(ends(perspective(1, 1, 2, 9, depth), 9), [near, far]);
  expectNear(ends(frustum(-1, 2, -1, 1, 2, Infinity, depth), 1e12), [near, far]);
});

test('a camera at z = 50 with near = 10 has its near plane at z = 40', () => {
  const camera = { view: lookAt([0, 0, 50], [0, 0, 0], [0, 1, 0]), projection: perspective(1, 1, 10, 100) };
  expectNear(viewVolumePlanes(camera)[4], [0, 0, -1, 40]);
  expectNear(unproject([50, 50, 0], cameraMatrix(camera), [0, 0, 100, 100]), [0, 0, 40]);
});

test('the viewport matrix takes the normalized cube to the rectangle', () => {
  const matrix = viewportMatrix([1200, 675, 1200, 675]);
  expect(apply(matrix, [-1, -1, -1])).toEqual([1200, 675, 0]);
  expect(apply(matrix, [1, 1, 1])).toEqual([2400, 1350, 1]);
});

test('lookAt works along up', () => {
  expectNear(apply(lookAt([0, 5, 0], [0, 0, 0], [0, 1, 0]), [1, 0, -2]), [1, 2, -5]);
  for (const up of [
    [0, 0, 1],
    [-1, 0, 0],
    [1, 1, 1],
  ]) {
    expect(mat4.determinant(lookAt(up, [0, 0, 0], up))).toBeCloseTo(1, 12);
    expectNear(apply(lookAt(up, [0, 0, 0], up), [0, 0, 0]), [0, 0, -Math.hypot(...up)]);
  }
});

const PLANE = {
  referencePoint: [1, 2, 3],
  planeNormal: [1, 0, 0],
  window: { center: [1, 1], width: 4, height: 2 },
  front: 1,
  back: -5,
};

test.each([
  [{ projectionReferencePoint: [2, -1, 8] }, [2.5, 0.5, 4]],
  [{ projectionDirection: [1, 2, -4] }, [4, 4, -4]],
  [{}, [3, 2, -2]],
])('a specified view %o shows its window', (projectors, onCornerProjector) => {
  const camera = specifyCamera({ ...PLANE, ...projectors });
  const normalized = ([u, v, n]: number[]) => tracePoint(camera, [1 + n, 2 + v, 3 - u], [0, 0, 1, 1]).normalized;
  expectNear(normalized([-1, 0, 0]).slice(0, 2), [-1, -1]);
  expectNear(normalized([3, 2, 0]).slice(0, 2), [1, 1]);
  expectNear(normalized(onCornerProjector).slice(0, 2), [1, 1]);
  expectNear([normalized([0, 0, 1])[2], normalized([0, 0, -5])[2]], [-1, 1]);
});

test.each([
  ['fit', [150, 100]],
  ['fill', [200, 150]],
  ['stretch', [200, 100]],
] as const)('a 2D window can %s', (scaling, corner) => {
  const viewport = [0, 0, 200, 100];
  expectNear(
    project([15, 30, 0], cameraMatrix(camera2d([5, 20, 10, 10], viewport, scaling)), viewport).slice(0, 2),
    corner,
  );
});

test('letterbox centres the largest rectangle', () => {
  expect(letterbox([0, 0, 800, 600], 16 / 9)).toEqual([0, 75, 800, 450]);
  expect(letterbox([10, 20, 800, 600], 1)).toEqual([110, 20, 600, 600]);
});

test('the matrix stack applies the last transform first, and pops back', () => {
  const stack = createMatrixStack()
    .translate([10, 0, 0])
    .push()
    .rotate(Math.PI / 2, [0, 0, 3])
    .scale(2);
  expect(apply(stack.matrix, [1, 0, 0])).toEqual([10, 2, 0]);
  stack.pop().matrix.fill(0);
  expect(apply(stack.matrix, [1, 0, 0])).toEqual([11, 0, 0]);
  expectNear(stack.loadIdentity().rotate(1, [1, 2, 3]).matrix, mat4.fromRotation(identity(), 1, [1, 2, 3]), 1e-15);
});

test.each<[RegExp, () => unknown]>([
  [/^near and far/, () => ortho(-1, 1, -1, 1, 2, 2)],
  [/^near and far/, () => perspective(1, 1, 2, 2)],
  [/^left and right/, () => frustum(1, 1, -1, 1, 1, 2)],
  [/^bottom and top/, () => ortho(-1, 1, 1, 1, 1, 2)],
  [/^near must/, () => frustum(-1, 1, -1, 1, 0, 2)],
  [/^near must/, () => perspective(1, 1, -1, 2)],
  [/^far must/, () => ortho(-1, 1, -1, 1, 1, Infinity)],
  [/^fovY .*degrees/, () => perspective(60, 1, 1, 2)],
  [/^fovY/, () => perspective(Math.PI, 1, 1, 2)],
  [/^aspect/, () => perspective(1, NaN, 1, 2)],
  [/^eye and target/, () => lookAt([1, 2, 3], [1, 2, 3])],
  [/^up/, () => lookAt([1, 2, 3], [0, 0, 0], [0, 0, 0])],
  [/^viewport width/, () => viewportMatrix([0, 0, 0, 1])],
  [/^matrix has no inverse/, () => unproject([0, 0, 0], new Float64Array(16), [0, 0, 1, 1])],
  [/^front/, () => specifyCamera({ ...PLANE, projectionReferencePoint: [0, 0, 1] })],
  [/^projectionDirection/, () => specifyCamera({ ...PLANE, projectionDirection: [1, 0, 0] })],
  [/^pop/, () => createMatrixStack().pop()],
])('bad input throws %s', (message, call) => expect(call).toThrow(message));
