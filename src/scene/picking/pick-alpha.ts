import type { MeshData, WrapMode } from '../../raster/types.js';
import { alphaModeOf } from '../rendering/materials.js';
import { type Weights, interpolate } from './pick-primitives.js';
import type { Material } from '../graph/types.js';

function texelAt(coordinate: number, size: number, wrap: WrapMode = 'repeat'): number {
  const texel = Math.floor(coordinate * size);
  if (wrap === 'clamp') return Math.min(size - 1, Math.max(0, texel));
  const period = wrap === 'mirror' ? 2 * size : size;
  const wrapped = ((texel % period) + period) % period;
  return wrapped < size ? wrapped : period - 1 - wrapped;
}

/** Whether a point of a primitive is cut out by a mask, or blended away. It reads the nearest texel. */
export function isHole(
  geometry: MeshData,
  material: Material,
  instanceAlpha: number,
  vertices: number[],
  weights: Weights,
): boolean {
  const alphaMode = alphaModeOf(material);
  if (alphaMode === 'opaque') return false;
  let alpha = instanceAlpha * (material.color?.[3] ?? 1);
  if (geometry.colors) alpha *= interpolate(geometry.colors, 4, 3, vertices, weights);
  if (material.colorMap) {
    const { texture, uvSet, transform: m = [1, 0, 0, 1, 0, 0] } = material.colorMap;
    const uvs = uvSet === 1 ? geometry.uvs1 : geometry.uvs;
    const [u, v] = [0, 1].map((component) => (uvs ? interpolate(uvs, 2, component, vertices, weights) : 0));
    const column = texelAt(m[0] * u + m[2] * v + m[4], texture.width, texture.wrapS);
    const row = texelAt(m[1] * u + m[3] * v + m[5], texture.height, texture.wrapT);
    alpha *= texture.data[(row * texture.width + column) * 4 + 3] / 255;
  }
  return alphaMode === 'mask' ? alpha < (material.alphaCutoff ?? 0.5) : alpha <= 0;
}
