import type { Steps } from '../../common/pace.js';
import { inChunks } from '../steps.js';
import type { OpenFile } from './resources.js';

/** Four joints and their weights for each vertex. */
export interface Influences {
  joints: Float32Array;
  weights: Float32Array;
}

/** Less than this of a vertex's weight can be dropped unseen. */
const SLIGHT = 0.01;

/** Keeps each vertex's four heaviest joints of all the sets, and makes their weights add up to 1. */
export function* heaviestInfluences(sets: readonly Influences[], { limits, context }: OpenFile): Steps<Influences> {
  const { length } = sets[0].joints;
  const [joints, weights] = [limits.newFloats(length, 'JOINTS_0'), limits.newFloats(length, 'WEIGHTS_0')];
  yield* inChunks(length, (first, end) => {
    joints.set(sets[0].joints.subarray(first, end), first);
    weights.set(sets[0].weights.subarray(first, end), first);
  });

  let dropped = 0;
  for (const set of sets.slice(1)) {
    yield* inChunks(length, (start, end) => {
      for (let candidate = start; candidate < end; candidate++) {
        const first = candidate & ~3;
        let lightest = first;
        for (let i = first + 1; i < first + 4; i++) if (weights[i] < weights[lightest]) lightest = i;
        dropped = Math.max(dropped, Math.min(set.weights[candidate], weights[lightest]));
        if (set.weights[candidate] <= weights[lightest]) continue;
        weights[lightest] = set.weights[candidate];
        joints[lightest] = set.joints[candidate];
      }
    });
  }
  if (dropped > SLIGHT) context.warn('vertices with more than four joints keep only the four heaviest');

  yield* inChunks(length / 4, (start, end) => {
    for (let first = start * 4; first < end * 4; first += 4) {
      const sum = weights[first] + weights[first + 1] + weights[first + 2] + weights[first + 3];
      // A vertex without weights would collapse to the origin.
      if (sum === 0) weights[first] = 1;
      for (let i = first; i < first + 4; i++) {
        if (sum > 0) weights[i] /= sum;
        // Exporters leave any number in an unused slot.
        if (weights[i] === 0) joints[i] = 0;
      }
    }
  });
  return { joints, weights };
}
