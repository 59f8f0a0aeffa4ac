import { createMatrixStack, lookAt, ortho, perspective, tracePoint, viewVolumePlanes, type Camera } from 'rastrum';
import { boxCorners, boxFaces, clipPolygon, type Point, type Polygon } from './polygons.js';
import { ORANGE } from './sketch.js';
import type { StageControls } from './stage-controls.js';
import { radians } from './widgets.js';

const TARGET = [0, 0.6, 0];
const FIXED_VERTICES = [
  [-0.9, 0.1, 1.2],
  [1, 0.1, -0.2],
];

const floor = Array.from({ length: 16 }, (_, index): Polygon => {
  const [x, z] = [(index % 4) - 2, Math.floor(index / 4) - 2];
  const grey = (x + z) % 2 ? 0.84 : 0.72;
  return { corners: boxFaces(boxCorners([x, 0, z], [x + 1, 0, z + 1]))[2], color: [grey, grey, grey, 1] };
});

const block = (min: Point, max: Point) =>
  boxFaces(boxCorners(min, max)).map((corners, face): Polygon => {
    const light = [0.7, 1.15, 0.9][face >> 1];
    return { corners, color: [0.3 * light, 0.66 * light, 0.56 * light, 1] };
  });

export const SCENERY = [...floor, ...block([1, 0, 0.8], [1.6, 0.6, 1.4]), ...block([1, 0, -1.8], [1.6, 0.6, -1.2])];

export function directionOf(azimuthDegrees: number, elevationDegrees: number): Point {
  const [azimuth, elevation] = [radians(azimuthDegrees), radians(elevationDegrees)];
  return [Math.sin(azimuth) * Math.cos(elevation), Math.sin(elevation), Math.cos(azimuth) * Math.cos(elevation)];
}

function projectionOf({ volume, camera, parallel }: StageControls) {
  const { fovY, aspect, near, far } = volume;
  if (!parallel.checked) return perspective(radians(fovY.value), aspect.value, near.value, far.value);
  // The target keeps its size when the projection changes.
  const top = camera.distance.value * Math.tan(radians(fovY.value) / 2);
  return ortho(-top * aspect.value, top * aspect.value, -top, top, near.value, far.value);
}

/** Everything that follows from the sliders. Polygons are in world coordinates. */
export function buildStage(controls: StageControls) {
  const { azimuth, elevation, distance } = controls.camera;
  const eye = directionOf(azimuth.value, elevation.value).map((part, axis) => TARGET[axis] + part * distance.value);
  const camera: Camera = { view: lookAt(eye, TARGET), projection: projectionOf(controls) };
  const viewport = Object.values(controls.viewport).map(({ value }) => value);

  const stack = createMatrixStack();
  stack.translate([-0.4, 0, 0]);
  stack.rotate(radians(controls.turn.value), [0, 1, 0]);
  const modelMatrix = stack.matrix;

  const vertex = Object.values(controls.vertex).map(({ value }) => value);
  const traces = [vertex, ...FIXED_VERTICES].map((point) => tracePoint(camera, point, viewport, modelMatrix));
  const triangle: Polygon = { corners: traces.map(({ world }) => world), color: ORANGE };
  const planes = viewVolumePlanes(camera);
  const clipped = clipPolygon(triangle, planes);
  return { eye, camera, viewport, modelMatrix, traces, triangle, planes, clipped, watchFrom: controls.observer.value };
}

export type Stage = ReturnType<typeof buildStage>;
