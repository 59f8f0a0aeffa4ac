// Why a model that has loaded has no bounds.
import type { Model } from '../loaders/index.js';

export class EmptyModelError extends Error {}

function causeOf({ scene, warnings }: Model): string {
  const geometries = [...scene.traverse()].flatMap(({ parts }) => parts.map(({ geometry }) => geometry));
  if (geometries.length === 0) return 'its scene has no mesh';
  const hasBadVertex =
    warnings.some((warning) => warning.includes('vertices are not finite')) ||
    geometries.some(({ positions }) => (positions as Float32Array).some((value) => !Number.isFinite(value)));
  if (hasBadVertex) return 'each of its primitives has a vertex that is not a finite number';
  const hasPrimitive = geometries.some(({ positions, indices }) => (indices ?? positions).length > 0);
  return hasPrimitive
    ? 'its meshes are hidden, have no instances, or are placed by numbers that are not finite'
    : 'its meshes have no primitives';
}

/** For `catch`. Other errors pass as they are. */
export const explainEmptyModel =
  (model: Model, name: string) =>
  (error: unknown): never => {
    throw error instanceof EmptyModelError
      ? new Error(`${name}: the model has nothing to draw: ${causeOf(model)}`)
      : error;
  };
