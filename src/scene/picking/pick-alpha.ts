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
export function isTransparentAt(
  geometry: MeshData,
  material: Material,
  instanceAlpha: number,
  vertices: number[],
  weights: Weights,
  morphWeights?: ArrayLike<number>,
): boolean {
  const alphaMode = alphaModeOf(material);
  if (alphaMode === 'opaque') return false;

  function read(name: 'colors' | 'uvs' | 'uvs1', size: number, component: number): number | undefined {
    const [values, targets] = [geometry[name], (morphWeights && geometry.morphTargets) ?? []];
    if (!values) return undefined;
    const corners = vertices.map((vertex) => {
      const at = vertex * size + component;
      const shift = targets.reduce((sum, target, i) => sum + (target[name]?.[at] ?? 0) * (morphWeights?.[i] ?? 0), 0);
      return name === 'colors' && shift ? Math.min(1, Math.max(0, values[at] + shift)) : values[at] + shift;
    });
    return interpolate(corners, 1, 0, [0, 1, 2], weights);
  }

  let alpha = instanceAlpha * (material.color?.[3] ?? 1);
  alpha *= read('colors', 4, 3) ?? 1;
  if (material.colorMap) {
    const { texture, uvSet, transform: m = [1, 0, 0, 1, 0, 0] } = material.colorMap;
    const [u, v] = [0, 1].map((component) => read(uvSet === 1 ? 'uvs1' : 'uvs', 2, component) ?? 0);
    const column = texelAt(m[0] * u + m[2] * v + m[4], texture.width, texture.wrapS);
    const row = texelAt(m[1] * u + m[3] * v + m[5], texture.height, texture.wrapT);
    alpha *= texture.data[(row * texture.width + column) * 4 + 3] / 255;
  }
  return alphaMode === 'mask' ? alpha < (material.alphaCutoff ?? 0.5) : alpha <= 0;
}
