import { vec3 } from 'gl-matrix';
import { axesGeometry, boxGeometry, gridGeometry, planeGeometry, sphereGeometry } from 'rastrum';
import { SceneNode, sceneBounds, torusGeometry, wireBoxGeometry, type MeshData } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { atOnce } from '../../src/common/pace.js';
import { edgeGeometry } from '../../src/scene/rendering/edges.js';
import { forEachPrimitive } from '../../src/scene/graph/primitives.js';

const vectorAt = (values: ArrayLike<number>, vertex: number) => [0, 1, 2].map((i) => values[vertex * 3 + i]);

function countPrimitives(geometry: MeshData): number {
  let count = 0;
  forEachPrimitive(geometry, () => count++);
  return count;
}

describe('generated shapes', () => {
  it.each([
    ['box', boxGeometry({ size: [1, 2, 3] }), 22],
    ['plane', planeGeometry({ size: [2, 3], segments: 3 }), 6],
    ['sphere', sphereGeometry({ radius: 2 }), 16 * Math.PI],
    ['torus', torusGeometry({ radius: 2, tubeRadius: 0.5 }), 4 * Math.PI ** 2],
  ])('gives the %s its area, with faces wound as the normals point', (_, geometry, expectedArea) => {
    let area = 0;
    forEachPrimitive(geometry, (...corners) => {
      const [a, b, c] = corners.map((vertex) => vectorAt(geometry.positions, vertex));
      const cross = vec3.cross([0, 0, 0], vec3.sub([0, 0, 0], b, a), vec3.sub([0, 0, 0], c, a));
      area += vec3.length(cross) / 2;
      vec3.normalize(cross, cross);
      for (const vertex of corners) expect(vec3.dot(cross, vectorAt(geometry.normals!, vertex))).toBeGreaterThan(0.98);
    });
    expect(Math.abs(area / expectedArea - 1)).toBeLessThan(0.01);
  });

  it.each([
    ['wire box', wireBoxGeometry({ size: [2, 4, 6] }), 12, [-1, -2, -3], [1, 2, 3]],
    ['grid', gridGeometry({ size: 4, divisions: 2 }), 6, [-2, 0, -2], [2, 0, 2]],
    ['axes', axesGeometry({ size: 3 }), 3, [0, 0, 0], [3, 3, 3]],
  ])('makes the %s of lines', (_, geometry, lines, min, max) => {
    expect([geometry.mode, countPrimitives(geometry)]).toEqual(['lines', lines]);
    expect(sceneBounds(new SceneNode({ parts: [{ geometry }] }))).toEqual({ min, max });
  });

  it('names a bad option', () => {
    expect(() => sphereGeometry({ segments: 2 })).toThrow(/segments/);
    expect(() => boxGeometry({ size: [1, 2] })).toThrow(/size/);
    expect(() => torusGeometry({ tubeRadius: -1 })).toThrow(/tubeRadius/);
  });
});

describe('edges', () => {
  const unindexed = ({ positions, indices }: MeshData): MeshData => ({
    positions: Array.from(indices!).flatMap((vertex) => vectorAt(positions, vertex)),
  });

  it.each([
    ['a box', boxGeometry(), 0.001, 12],
    ['a box of separate triangles', unindexed(boxGeometry({ size: 1e-6 })), 0.001, 12],
    ['a box at an angle of 0', boxGeometry(), 0, 18],
    ['a divided plane', planeGeometry({ segments: 3 }), 0.001, 12],
    ['a sphere, across its seam', sphereGeometry({ segments: 8, rings: 4 }), 0.001, 8 * 4 + 8 * 3],
    ['a torus', torusGeometry({ segments: 8, sides: 4 }), 0.001, 2 * 8 * 4],
    ['a sphere at a wide angle', sphereGeometry(), 0.5, 0],
    ['a strip', { mode: 'triangle-strip', positions: [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0] } as const, 0.001, 4],
    ['a fan', { mode: 'triangle-fan', positions: [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 1] } as const, 0.001, 5],
  ])('finds those of %s', (_, geometry, angle, count) => {
    expect(countPrimitives(atOnce(edgeGeometry(geometry, angle)))).toBe(count);
  });
});
