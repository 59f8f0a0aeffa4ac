import fc from 'fast-check';
import { lookAt, cameraMatrix, ortho, perspective, torusGeometry } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { finish, openRasterizer } from '../support/render.js';

const coordinate = fc.integer({ min: -300, max: 300 }).map((value) => value / 100 + 0.003);

describe('culling whole clusters', () => {
  it.each([
    [7, 5],
    [16, 8],
    [200, 12],
  ])('changes no pixel of a %i by %i torus', async (segments, sides) => {
    const raster = await openRasterizer({ width: 48, height: 48 });
    const { positions, normals, indices } = torusGeometry({ segments, sides });
    const whole = raster.createMesh({ positions, normals, indices });
    // A mesh of one cluster is never tested by its cone.
    const pieces = [];
    for (let start = 0; start < indices.length; start += 150) {
      pieces.push(raster.createMesh({ positions, normals, indices: indices.slice(start, start + 150) }));
    }
    const views = fc.record({
      eye: fc.tuple(coordinate, coordinate, coordinate),
      projection: fc.constantFrom(perspective(1, 1, 0.1, 9), ortho(-1, 1, -1, 1, -9, 9), ortho(1, -1, -1, 1, -9, 9)),
      cull: fc.constantFrom('back', 'front'),
      frontFace: fc.constantFrom('ccw', 'cw'),
    });
    const agrees = fc.asyncProperty(views, async ({ eye, projection, ...state }) => {
      const matrix = cameraMatrix({ view: lookAt(eye, [0, 0, 0], [0, 1, 0]), projection });
      const draw = (meshes) => {
        raster.clear();
        for (const mesh of meshes) raster.draw(mesh, { matrix, light: { direction: [1, 2, 3] }, ...state });
        return finish(raster);
      };
      const [expected, actual] = [await draw(pieces), await draw([whole])];
      expect(Buffer.compare(actual.color, expected.color)).toBe(0);
    });
    await fc.assert(agrees, { seed: 1, numRuns: 60 });
  });
});
