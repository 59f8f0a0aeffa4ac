import fc from 'fast-check';
import {
  camera2d,
  cropCamera,
  fitCamera,
  lookAt,
  perspective,
  PROJECTION_NAMES,
  specifyCamera,
  stereoCameras,
  VIEW_NAMES,
  type Bounds,
  type Camera,
} from '../../src/viewing/index.js';
import { expectClose } from '../support/assertions.js';

export const CUBE: Bounds = { min: [-1, -1, -1], max: [1, 1, 1] };
export const VIEWPORT = [10, 20, 400, 300];
export const AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function expectNear(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 1e-9): void {
  expectClose(Array.from(actual), Array.from(expected), tolerance);
}

export const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1e6 }).map((n) => min + ((max - min) * n) / 1e6);
export const pointInCube = fc.tuple(between(-1, 1), between(-1, 1), between(-1, 1));
export const anyDepth = fc.constantFrom('negative-one-to-one' as const, 'zero-to-one' as const, 'reversed' as const);

const plane = {
  referencePoint: [0, 0, 0],
  planeNormal: [1, 2, 3],
  window: { width: 8, height: 6 },
  front: 2,
  back: -2,
};

/** Every kind of camera. Each has `CUBE` between its near and far planes. */
export const anyCamera: fc.Arbitrary<Camera> = anyDepth.chain((depth) =>
  fc.constantFrom<Camera>(
    ...VIEW_NAMES.map((view) => fitCamera(CUBE, { view, depth, aspect: 4 / 3 })),
    ...PROJECTION_NAMES.map((projection) => fitCamera(CUBE, { view: 'top', projection, depth, up: 'z' })),
    { view: lookAt([3, 4, 5], [0, 0, 0]), projection: perspective(1, 1.5, 1, Infinity, depth), depth },
    specifyCamera({ ...plane, projectionReferencePoint: [1, -2, 9], depth }),
    specifyCamera({ ...plane, projectionDirection: [0.3, 0.2, -1], depth }),
    stereoCameras(fitCamera(CUBE, { depth }), { separation: 0.2, convergence: 5 }).left,
    cropCamera(fitCamera(CUBE, { depth }), [100, 100, 200, 100], VIEWPORT),
    camera2d([-2, -2, 4, 4], VIEWPORT),
  ),
);
