import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cornersOf } from '../../src/viewing/checks.js';
import {
  cameraMatrix,
  eyeDistance,
  fitCamera,
  fitDepth,
  lookAt,
  perspective,
  project,
  PROJECTION_NAMES,
  tracePoint,
  vanishingPoint,
  VIEW_NAMES,
  type Bounds,
  type FitCameraOptions,
} from '../../src/viewing/index.js';
import { anyDepth, AXES, between, CUBE, expectNear, pointInCube } from './cameras.js';

const SQUARE = [0, 0, 100, 100];

/** The unit axes as they are drawn. */
function axesOnScreen(options: FitCameraOptions): number[][] {
  const matrix = cameraMatrix(fitCamera(CUBE, options));
  const [x0, y0] = project([0, 0, 0], matrix, SQUARE);
  return AXES.map((axis) => project(axis, matrix, SQUARE)).map(([x, y]) => [x - x0, y - y0]);
}

function axisScales(options: FitCameraOptions): number[] {
  const lengths = axesOnScreen(options).map((axis) => Math.hypot(...axis));
  return lengths.map((length) => length / lengths[0]);
}

test.each([
  ['isometric', 1],
  ['dimetric', 0.5],
  ['cavalier', 1],
  ['cabinet', 0.5],
] as const)('%s draws the axes as 1 : 1 : %d', (name, depth) => {
  expectNear(axisScales({ view: name }), [1, 1, depth]);
  expectNear(axisScales({ projection: name }), [1, 1, depth]);
});

test('trimetric shortens each axis differently', () => {
  expect(new Set(axisScales({ view: 'trimetric' }).map((scale) => scale.toFixed(1))).size).toBe(3);
});

test('an oblique view takes any angle and scale', () => {
  const [[unit], , z] = axesOnScreen({ oblique: { angle: 2, scale: 0.7 } });
  expectNear(z, [-0.7 * unit * Math.cos(2), -0.7 * unit * Math.sin(2)]);
});

test.each([
  ['front', 'y', [1, 2]],
  ['back', 'y', [-1, 2]],
  ['left', 'y', [3, 2]],
  ['right', 'y', [-3, 2]],
  ['top', 'y', [1, -3]],
  ['bottom', 'y', [1, 3]],
  ['front', 'z', [1, 3]],
  ['right', 'z', [2, 3]],
  ['top', 'z', [1, 2]],
] as const)('the %s view with %s up', (view, up, expected) => {
  expectNear(tracePoint(fitCamera(CUBE, { view, up }), [1, 2, 3], SQUARE).eye.slice(0, 2), expected);
});

test.each([
  ['isometric', 0],
  ['cabinet', 0],
  ['one-point', 1],
  ['two-point', 2],
  ['three-point', 3],
] as const)('%s has %d vanishing points', (name, count) => {
  for (const options of [{ view: name }, { projection: name }, { view: 'top', projection: name, up: 'z' }] as const)
    expect(AXES.filter((axis) => vanishingPoint(fitCamera(CUBE, options), axis, SQUARE))).toHaveLength(count);
});

test('tiny, huge, flat and distant boxes fill the frame and the depth range', () => {
  const naming = fc.oneof(
    fc.record({ view: fc.constantFrom(...VIEW_NAMES) }),
    fc.record({ projection: fc.constantFrom(...PROJECTION_NAMES) }),
  );
  const shapes = fc.constantFrom([1, 1, 1], [3, 1, 2], [1, 0, 1], [1, 2, 0], [0, 1, 5]);
  const sizes = fc.constantFrom(1e-12, 1e-3, 1, 1e12);
  fc.assert(
    fc.property(
      naming,
      shapes,
      sizes,
      pointInCube,
      between(0.3, 3),
      anyDepth,
      (name, shape, size, place, aspect, depth) => {
        const min = place.map((value) => value * size * 1e6);
        const bounds = { min, max: min.map((low, i) => low + shape[i] * size) } as Bounds;
        const camera = fitCamera(bounds, { ...name, aspect, depth });
        const corners = cornersOf(bounds);
        const traces = Array.from({ length: 8 }, (_, i) => tracePoint(camera, corners.slice(3 * i, 3 * i + 3), SQUARE));
        expect(traces.every(({ inside }) => inside)).toBe(true);
        expect(Math.max(...traces.flatMap(({ normalized }) => normalized.slice(0, 2).map(Math.abs)))).toBeCloseTo(
          0.9,
          5,
        );
        const distances = traces.map(({ eye }) => -eye[2]);
        const thickness = Math.abs(eyeDistance(camera, 1) - eyeDistance(camera, 0));
        expect(thickness).toBeLessThan(Math.max(...distances) - Math.min(...distances) + 0.06 * size);
      },
    ),
    { numRuns: 1000 },
  );
});

test.each(VIEW_NAMES)('a point, a line and nothing give a usable %s view', (view) => {
  for (const max of [
    [0, 0, 0],
    [0, 0, 5],
    [-1, -1, -1],
  ] as Bounds['max'][])
    expect(tracePoint(fitCamera({ min: [0, 0, 0], max }, { view }), [0, 0, 0], SQUARE).inside).toBe(true);
});

test('points give a closer fit than the box', () => {
  const camera = fitCamera(CUBE, { view: 'front', points: [0, 0, 0, 0.5, 0.5, 1, NaN, 0, 0], margin: 0 });
  expectNear(tracePoint(camera, [0.5, 0.5, 1], SQUARE).window.slice(0, 2), [100, 100]);
});

test('fitDepth closes in on the bounds, and stays in front of an eye inside them', () => {
  const planes = (z: number) => {
    const camera = fitDepth({ view: lookAt([0, 0, z], [0, 0, -1]), projection: perspective(1, 1, 50, Infinity) }, CUBE);
    return [eyeDistance(camera, 0), eyeDistance(camera, 1)];
  };
  expectNear(planes(10), [9, 11], 0.02);
  expectNear([planes(0)[0] * 1000, planes(0)[1]], [1, 1], 0.02);
});

test('unknown and contradictory names throw', () => {
  expect(() => fitCamera(CUBE, { view: 'side' as 'left' })).toThrow(/^view must be one of/);
  expect(() => fitCamera(CUBE, { view: 'isometric', projection: 'cabinet' })).toThrow(/'isometric'.*'cabinet'/);
  expect(() => fitCamera(CUBE, { view: 'cavalier', projection: 'perspective' })).toThrow(/'cavalier'.*'perspective'/);
  expect(() => fitCamera({ min: [0, 0, NaN], max: [1, 1, 1] })).toThrow(/^bounds.min\[2\]/);
});
