// One camera for every renderer of a model.
import { fitCamera, sceneBounds, scenePoints, type Camera, type SceneNode } from 'rastrum';
import type { Vec3 } from './job.js';

const MIN_FOV_DEGREES = 1;
/** poppygl clips whatever is nearer than this. */
const MIN_NEAR = 0.01;

/** `eye`, `target` and `fovDegrees` describe `camera`, for renderers that take no matrices. */
export interface Shot {
  width: number;
  height: number;
  camera: Camera;
  eye: Vec3;
  target: Vec3;
  fovDegrees: number;
}

/** The three-quarter view that the model fills. A tiny model is seen from farther off, through a longer lens. */
export function frameShot(scene: SceneNode, width: number, height: number, fovDegrees = 40): Shot {
  const bounds = sceneBounds(scene);
  const fovY = (fovDegrees * Math.PI) / 180;
  const camera = fitCamera(bounds, { aspect: width / height, fovY, points: scenePoints(scene) });
  const { view, projection } = camera;
  const near = projection[14] / (projection[10] - 1);
  if (near < MIN_NEAR && fovDegrees > MIN_FOV_DEGREES) return frameShot(scene, width, height, fovDegrees / 2);

  const perAxis = (value: (axis: number) => number): Vec3 => [value(0), value(1), value(2)];
  // The inverse of a rotation is its transpose.
  const eye = perAxis((axis) => -[0, 1, 2].reduce((sum, row) => sum + view[axis * 4 + row] * view[12 + row], 0));
  const distance = Math.hypot(...perAxis((axis) => (bounds.min[axis] + bounds.max[axis]) / 2 - eye[axis]));
  const target = perAxis((axis) => eye[axis] - distance * view[axis * 4 + 2]);
  return { width, height, camera, eye, target, fovDegrees };
}
