import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  cameraMatrix,
  cameraRay,
  createMatrixStack,
  cropCamera,
  depthResolution,
  eyeDistance,
  fitCamera,
  frustum,
  lookAt,
  orbitCamera,
  ortho,
  panCamera,
  perspective,
  pointerToWindow,
  project,
  stereoCameras,
  tracePoint,
  unproject,
  viewVolumePlanes,
  zoomCamera,
  type Camera,
} from '../../src/viewing/index.js';
import { axesOf } from '../../src/viewing/look-at.js';
import { addScaled, dot, identity, magnitude, subtract } from '../../src/viewing/vectors.js';
import { anyCamera, between, CUBE, expectNear, pointInCube, VIEWPORT } from './cameras.js';

const onScreen = (camera: Camera, point: number[], viewport = VIEWPORT) =>
  tracePoint(camera, point, viewport).window.slice(0, 2);

function forAnyCamera(name: string, property: (camera: Camera, point: number[], amount: number) => void): void {
  test(name, () => fc.assert(fc.property(anyCamera, pointInCube, between(0.2, 3), property), { numRuns: 500 }));
}

forAnyCamera('unproject undoes project', (camera, point) => {
  const matrix = cameraMatrix(camera);
  expectNear(unproject(project(point, matrix, VIEWPORT, camera.depth), matrix, VIEWPORT, camera.depth), point);
});

forAnyCamera("a point's ray runs from the near plane through it to the far plane", (camera, point) => {
  const { origin, direction, length } = cameraRay(camera, onScreen(camera, point), VIEWPORT);
  expectNear(addScaled(origin, direction, magnitude(subtract(point, origin))), point);
  const [near, far] = viewVolumePlanes(camera).slice(4);
  expect(dot(near, origin) + near[3]).toBeCloseTo(0, 9);
  if (far[3] === Infinity) expect(length).toBe(Infinity);
  else expect(dot(far, addScaled(origin, direction, length)) + far[3]).toBeCloseTo(0, 9);
});

forAnyCamera('the six planes enclose what the clipper keeps', (camera, [x, y, z], reach) => {
  const point = [x * reach, y * reach, z * reach];
  const least = Math.min(...viewVolumePlanes(camera).map((plane) => dot(plane, point) + plane[3]));
  fc.pre(Math.abs(least) > 1e-9);
  expect(least > 0).toBe(tracePoint(camera, point, VIEWPORT).inside);
});

forAnyCamera('window depth gives back the eye distance', (camera, point) => {
  const { window, eye } = tracePoint(camera, point, VIEWPORT);
  expect(eyeDistance(camera, window[2])).toBeCloseTo(-eye[2], 9);
});

forAnyCamera('the depth resolution is one step of the buffer', (camera, _, amount) => {
  const distance = eyeDistance(camera, amount / 4);
  const step = Math.abs(eyeDistance(camera, amount / 4 + 1 / (2 ** 24 - 1)) - distance);
  expect(depthResolution(camera, distance, 24) / step).toBeCloseTo(1, 4);
});

forAnyCamera('a cropped camera draws points where the whole one does', (camera, point) => {
  const piece = [60, 50, 70, 110];
  expectNear(onScreen(cropCamera(camera, piece, VIEWPORT), point, piece), onScreen(camera, point));
});

forAnyCamera('orbits keep the target in place, and pans drag it', (camera, target, amount) => {
  const [x, y] = onScreen(camera, target);
  expectNear(onScreen(orbitCamera(camera, target, [amount, 1 - amount]), target), [x, y]);
  expectNear(onScreen(panCamera(camera, target, [amount, -7], VIEWPORT), target), [x + amount, y - 7]);
});

forAnyCamera('zooming enlarges about the target', (camera, target, factor) => {
  const beside = addScaled(target, axesOf(camera.view)[0], 0.1);
  const [x, y] = onScreen(camera, target);
  const zoomed = zoomCamera(camera, target, factor);
  expectNear(onScreen(zoomed, target), [x, y]);
  expectNear(onScreen(zoomed, beside), [x + (onScreen(camera, beside)[0] - x) * factor, y]);
});

test('an orbit goes right and up, and stops at the pole', () => {
  const back = (angles: number[]) => axesOf(orbitCamera(fitCamera(CUBE, { view: 'front' }), [0, 0, 0], angles).view)[2];
  expectNear(back([Math.PI / 2, 0]), [1, 0, 0]);
  expectNear(back([0, 3]), [0, 1, 0]);
});

test('stereo eyes agree at the convergence distance, and always in height', () => {
  const camera = { view: identity(), projection: perspective(1, 1, 1, 50) };
  const { left, right } = stereoCameras(camera, { separation: 0.5, convergence: 10 });
  const parallax = (z: number) => [0, 1].map((i) => onScreen(right, [1, 2, z])[i] - onScreen(left, [1, 2, z])[i]);
  expectNear(parallax(-10), [0, 0]);
  expect(parallax(-20)[0]).toBeGreaterThan(0);
  expect(parallax(-5)[0]).toBeLessThan(0);
  expect(parallax(-5)[1]).toBe(0);
});

test('a trace holds every stage', () => {
  const camera = { view: lookAt([0, 0, 5], [0, 0, 0]), projection: frustum(-1, 1, -1, 1, 1, 3) };
  expect(tracePoint(camera, [1, -1, 0], [0, 0, 100, 100], createMatrixStack().translate([0, 0, 3]).matrix)).toEqual({
    model: [1, -1, 0],
    world: [1, -1, 3],
    eye: [1, -1, -2],
    clip: [1, -1, 1, 2],
    normalized: [0.5, -0.5, 0.5],
    window: [75, 25, 0.75],
    inside: true,
  });
});

test('a parallel view resolves depth evenly', () => {
  expect(depthResolution({ view: identity(), projection: ortho(-1, 1, -1, 1, 0, 255) }, 17, 8)).toBeCloseTo(1, 12);
});

test.each([1, 1.5, 3])('a pointer maps to window coordinates at a pixel ratio of %d', (ratio) => {
  const box = { left: 30, top: 40, width: 200, height: 100 };
  const canvas = { width: 200 * ratio, height: 100 * ratio, getBoundingClientRect: () => box };
  expect(pointerToWindow({ clientX: 80, clientY: 50 }, canvas)).toEqual([50 * ratio, 90 * ratio]);
});
