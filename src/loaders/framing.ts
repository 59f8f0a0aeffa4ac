import { mat4, vec3 } from 'gl-matrix';
import type { Model } from './model.js';

export interface Sphere {
  center: vec3;
  radius: number;
}

/** The camera's distance from the model's centre, in radii. */
const DISTANCE = 3.5;
const MARGIN = 1.04;
const TOWARDS_EYE = vec3.normalize([0, 0, 0], [0.5, 0.4, 1]);

/** Doubles, since a model may lie far from the origin. */
export const createMatrix = (): mat4 => mat4.identity(new Float64Array(16));

export function boundingSphere(model: Model): Sphere {
  const min = [Infinity, Infinity, Infinity];
  const max = [-Infinity, -Infinity, -Infinity];
  forEachWorldPosition(model, (position) => {
    vec3.min(min, min, position);
    vec3.max(max, max, position);
  });
  if (min[0] > max[0]) throw new Error('the model has nothing to draw');

  const center = vec3.lerp([0, 0, 0], min, max, 0.5);
  let squaredRadius = 0;
  forEachWorldPosition(model, (position) => {
    squaredRadius = Math.max(squaredRadius, vec3.squaredDistance(center, position));
  });
  // A lone point has no size to frame.
  return { center, radius: Math.sqrt(squaredRadius) || 1 };
}

/** Looks at the sphere from the front, right and above, after turning it about its vertical axis. */
export function viewMatrix({ center, radius }: Sphere, turnRadians: number): mat4 {
  const view = mat4.lookAt(createMatrix(), vec3.scale([0, 0, 0], TOWARDS_EYE, DISTANCE), [0, 0, 0], [0, 1, 0]);
  mat4.rotateY(view, view, turnRadians);
  // In radii, models of every size are equally far from the limits of single precision.
  mat4.scale(view, view, [1 / radius, 1 / radius, 1 / radius]);
  return mat4.translate(view, view, vec3.negate([0, 0, 0], center));
}

/** Fits the sphere, as `viewMatrix` places it, to the frame's shorter side. */
export function projectionMatrix(aspect: number): mat4 {
  const near = DISTANCE - MARGIN;
  const halfSide = (near * MARGIN) / Math.sqrt(DISTANCE * DISTANCE - 1);
  const right = halfSide * Math.max(1, aspect);
  const top = right / aspect;
  return mat4.frustum(createMatrix(), -right, right, -top, top, near, DISTANCE + MARGIN);
}

function forEachWorldPosition(model: Model, visit: (position: vec3) => void): void {
  const position = [0, 0, 0];
  for (const { mesh, modelToWorld } of model) {
    const { positions } = mesh;
    const matrix = Array.from(modelToWorld);
    for (let at = 0; at < positions.length; at += 3) {
      vec3.transformMat4(position, vec3.set(position, positions[at], positions[at + 1], positions[at + 2]), matrix);
      // The rasterizer drops vertices that are not finite, so they take up no room.
      if (Number.isFinite(position[0] + position[1] + position[2])) visit(position);
    }
  }
}
