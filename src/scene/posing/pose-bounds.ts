// A box around a geometry in any pose, in a time that grows with its joints and targets but not with its vertices.
import type { MeshData } from '../../raster/types.js';
import type { Bounds } from '../../viewing/camera.js';
import { boxOf, emptyBounds, includeBox, includePoint, isEmpty } from '../graph/bounds.js';
import { countInfluences, totalWeight } from './pose-vertices.js';
import type { Pose } from './pose.js';
import { IDENTITY } from '../graph/transform.js';

export class PoseBounds {
  /** Around each morph target's offsets. */
  private readonly offsets: Bounds[];
  /** Around the vertices that each joint moves. A blend of joints leaves a vertex between where each would put it. */
  private readonly byJoint = new Map<number, Bounds>();
  private readonly unweighted = emptyBounds();
  /** How far negative weights can push a vertex beyond that, in sizes of the box. */
  private overshoot = 0;

  constructor(
    { positions, joints, weights, morphTargets }: MeshData,
    private readonly rest: Bounds,
  ) {
    this.offsets = (morphTargets ?? []).map((target) => boxOf({ positions: target.positions ?? [] }));
    if (!joints || !weights) return;
    const influences = countInfluences(weights, positions);
    for (let vertex = 0, at = 0; at < positions.length; vertex++, at += 3) {
      const total = totalWeight(weights, vertex, influences);
      if (!(total > 0)) {
        includePoint(this.unweighted, positions[at], positions[at + 1], positions[at + 2]);
        continue;
      }
      for (let slot = vertex * influences; slot < (vertex + 1) * influences; slot++) {
        if (weights[slot] === 0) continue;
        if (weights[slot] < 0) this.overshoot = Math.max(this.overshoot, ((1 - influences) * weights[slot]) / total);
        let box = this.byJoint.get(joints[slot]);
        if (!box) this.byJoint.set(joints[slot], (box = emptyBounds()));
        includePoint(box, positions[at], positions[at + 1], positions[at + 2]);
      }
    }
  }

  boxIn({ jointMatrices, morphWeights }: Pose): Bounds {
    const low = [0, 0, 0];
    const high = [0, 0, 0];
    this.offsets.forEach((offsets, target) => {
      const weight = morphWeights?.[target];
      if (!weight || isEmpty(offsets)) return;
      for (let axis = 0; axis < 3; axis++) {
        low[axis] += weight * (weight > 0 ? offsets.min : offsets.max)[axis];
        high[axis] += weight * (weight > 0 ? offsets.max : offsets.min)[axis];
      }
    });

    const bounds = emptyBounds();
    function include(box: Bounds, matrix: ArrayLike<number>): void {
      if (!isEmpty(box)) includeBox(bounds, grown(box, low, high), matrix);
    }
    include(jointMatrices ? this.unweighted : this.rest, IDENTITY);
    if (!jointMatrices) return bounds;
    for (const [joint, box] of this.byJoint) {
      const start = Math.min(joint * 16, jointMatrices.length - 16);
      include(box, jointMatrices.subarray(start, start + 16));
    }
    if (this.overshoot === 0 || isEmpty(bounds)) return bounds;
    const slack = bounds.max.map((max, axis) => (max - bounds.min[axis]) * this.overshoot);
    return grown(bounds, [-slack[0], -slack[1], -slack[2]], slack);
  }
}

const grown = ({ min, max }: Bounds, low: number[], high: number[]): Bounds => ({
  min: [min[0] + low[0], min[1] + low[1], min[2] + low[2]],
  max: [max[0] + high[0], max[1] + high[1], max[2] + high[2]],
});
