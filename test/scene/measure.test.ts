import fc from 'fast-check';
import { SceneNode, sceneBounds, scenePoints } from 'rastrum';
import { expect, test } from 'vitest';
import '../support/seed.js';

const coordinate = fc.integer({ min: -800, max: 800 }).map((eighths) => eighths / 8);
const vector = fc.tuple(coordinate, coordinate, coordinate);

function boxOf(points: ArrayLike<number>) {
  const axes = [0, 1, 2].map((axis) => Array.from(points).filter((_, i) => i % 3 === axis));
  const extreme = (pick: (a: number, b: number) => number) => axes.map((values) => values.reduce((a, b) => pick(a, b)));
  return { min: extreme(Math.min), max: extreme(Math.max) };
}

const withoutNegativeZero = ({ min, max }: ReturnType<typeof sceneBounds>) =>
  [...min, ...max].map((value) => value + 0);

test('the box of nodes that share a geometry is that of their vertices, whether or not they are turned', () => {
  const placement = fc.record({ translation: vector, scale: vector, radians: fc.constantFrom(0, 0, 0.7, Math.PI / 2) });
  fc.assert(
    fc.property(
      fc.array(vector, { minLength: 4, maxLength: 12 }),
      fc.array(placement, { minLength: 1, maxLength: 4 }),
      (vertices, placements) => {
        const geometry = { positions: [1e6, 1e6, 1e6, ...vertices.flat()], indices: [1, 2, 3, 2, 3, 4] };
        const children = placements.map(({ radians, ...place }) =>
          new SceneNode({ ...place, parts: [{ geometry }] }).rotate(radians, [1, 2, 3]),
        );
        const scene = new SceneNode({ children });
        const points = scenePoints(scene);
        expect(points.length).toBe(placements.length * 4 * 3);
        expect(withoutNegativeZero(sceneBounds(scene))).toEqual(withoutNegativeZero(boxOf(points)));
      },
    ),
  );
});

test('a geometry that changes between two calls is measured anew', () => {
  const geometry = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 5], indices: [0, 1, 2] };
  const scene = new SceneNode({ parts: [{ geometry }] });
  expect(sceneBounds(scene).max).toEqual([1, 1, 0]);
  geometry.indices[2] = 3;
  expect(sceneBounds(scene).max).toEqual([1, 0, 5]);
});

test('a large scene without a finite vertex has no points', () => {
  const geometry = { positions: new Float32Array(300_000).fill(NaN) };
  expect(scenePoints(new SceneNode({ parts: [{ geometry }] })).length).toBe(0);
});
