import { expect, test } from 'vitest';
import { cameraMatrix, fitCamera, frustum, project, vanishingPoint } from '../../src/viewing/index.js';
import { addScaled } from '../../src/viewing/vectors.js';
import { finish, openRasterizer } from '../support/render.js';
import { AXES, CUBE } from './cameras.js';

test('a fraction f along an edge on screen carries the attribute from f / ((1 − f)·wb/wa + f)', async () => {
  const raster = await openRasterizer({ width: 128, height: 4 });
  const [wa, wb] = [1.5, 6];
  const positions = [-wa, -wa, -wa, wb, -wb, -wb, wb, wb, -wb, -wa, wa, -wa];
  const colors = [0, 1, 1, 0].flatMap((red) => [red, 0, 0, 1]);
  raster.draw(raster.createMesh({ mode: 'triangle-fan', positions, colors }), { matrix: frustum(-1, 1, -1, 1, 1, 10) });
  for (const [x, red] of (await finish(raster)).row(0).entries()) {
    const f = (x + 0.5) / 128;
    expect(Math.abs(red - (255 * f) / (((1 - f) * wb) / wa + f))).toBeLessThan(0.6);
  }
});

test.each([
  ['one-point', 2],
  ['two-point', 0],
  ['two-point', 2],
  ['three-point', 0],
  ['three-point', 1],
  ['three-point', 2],
] as const)('in the %s view, rails along axis %d meet at its vanishing point', async (view, axis) => {
  const raster = await openRasterizer({ width: 512, height: 512 });
  const viewport = [0, 0, 512, 512];
  // A wide margin brings the vanishing points into the frame, and the far plane goes to infinity.
  const camera = fitCamera(CUBE, { view, fovY: 2.6, margin: 0.35 });
  const projection = Float64Array.from(camera.projection);
  [projection[10], projection[14]] = [-1, -0.1];
  const matrix = cameraMatrix({ ...camera, projection });
  const [x, y] = vanishingPoint(camera, AXES[axis], viewport)!;

  for (const side of [-1, 1]) {
    const start = addScaled([0, 0, 0], AXES[(axis + 1) % 3], side);
    const positions = [...start, ...addScaled(start, AXES[axis], -1e4)];
    raster.clear();
    raster.draw(raster.createMesh({ mode: 'lines', positions }), { matrix, depthTest: false });
    const offsets = (await finish(raster)).drawn().map(([px, py]) => [px + 0.5 - x, py + 0.5 - y]);
    const [startX, startY] = project(start, matrix, viewport);
    const rail = [startX - x, startY - y];
    const [major, minor] = Math.abs(rail[0]) > Math.abs(rail[1]) ? [0, 1] : [1, 0];

    // Every pixel is on the line to the vanishing point, to half a pixel and the snapping of its ends.
    for (const offset of offsets)
      expect(Math.abs(offset[minor] - (offset[major] * rail[minor]) / rail[major])).toBeLessThan(0.51);
    // A line leaves out the pixel that it ends in.
    expect(Math.min(...offsets.map((offset) => Math.abs(offset[major])))).toBeLessThan(1.51);
    expect(offsets.length).toBeGreaterThan(10);
  }
});
