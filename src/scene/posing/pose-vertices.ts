// The host's version of the core's morphing and skinning, for measuring and picking. Drawing does not use it.
import { checkArray } from '../../common/check.js';
import type { MeshData } from '../../raster/types.js';
import type { Pose } from './pose.js';

/** How many joints each vertex has. */
export const countInfluences = (weights: ArrayLike<number>, positions: ArrayLike<number>): number =>
  4 * Math.max(1, Math.floor((3 * weights.length) / (4 * positions.length)));

export function totalWeight(weights: ArrayLike<number>, vertex: number, influences: number): number {
  let total = 0;
  for (let slot = vertex * influences; slot < (vertex + 1) * influences; slot++) total += weights[slot];
  return total;
}

/** The geometry with its positions in the pose. */
export function posedGeometry(geometry: MeshData, pose: Pose | undefined): MeshData {
  if (!pose) return geometry;
  const { joints, weights, morphTargets } = geometry;
  const positions = Float64Array.from(checkArray('positions', geometry.positions));
  morphTargets?.forEach(({ positions: offsets }, target) => {
    const weight = pose.morphWeights?.[target];
    if (offsets && weight) for (let i = 0; i < positions.length; i++) positions[i] += weight * offsets[i];
  });
  if (pose.jointMatrices && joints && weights) skin(positions, joints, weights, pose.jointMatrices);
  return { mode: geometry.mode, indices: geometry.indices, positions };
}

function skin(positions: Float64Array, joints: ArrayLike<number>, weights: ArrayLike<number>, m: Float64Array): void {
  const influences = countInfluences(weights, positions);
  for (let vertex = 0, at = 0; at < positions.length; vertex++, at += 3) {
    const total = totalWeight(weights, vertex, influences);
    if (!(total > 0)) continue;
    const x = positions[at];
    const y = positions[at + 1];
    const z = positions[at + 2];
    positions[at] = positions[at + 1] = positions[at + 2] = 0;
    for (let slot = vertex * influences; slot < (vertex + 1) * influences; slot++) {
      const share = weights[slot] / total;
      if (share === 0) continue;
      const start = Math.min(joints[slot] * 16, m.length - 16);
      for (let axis = 0, row = start; axis < 3; axis++, row++)
        positions[at + axis] += share * (m[row] * x + m[row + 4] * y + m[row + 8] * z + m[row + 12]);
    }
  }
}
