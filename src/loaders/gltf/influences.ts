import type { Steps } from '../../common/pace.js';
import { inChunks } from '../steps.js';
import type { OpenFile } from './resources.js';

/** Joints and their weights: four for each vertex in one of a file's sets, and a multiple of four once those are joined. */
export interface Influences {
  joints: Float32Array;
  weights: Float32Array;
}

/** Puts each vertex's sets side by side, and makes their weights add up to 1. */
export function* joinInfluences(sets: readonly Influences[], { limits }: OpenFile): Steps<Influences> {
  const [vertices, size] = [sets[0].joints.length / 4, 4 * sets.length];
  const [joints, weights] = ['JOINTS_0', 'WEIGHTS_0'].map((name) => limits.newFloats(vertices * size, name));
  for (const [index, set] of sets.entries()) {
    yield* inChunks(4 * vertices, (start, end) => {
      for (let from = start; from < end; from++) {
        const to = (from >> 2) * size + 4 * index + (from & 3);
        weights[to] = set.weights[from];
        // Exporters leave any number in an unused slot.
        joints[to] = set.weights[from] === 0 ? 0 : set.joints[from];
      }
    });
  }

  yield* inChunks(vertices, (start, end) => {
    for (let vertex = start, first = start * size; vertex < end; vertex++, first += size) {
      let sum = 0;
      for (let i = first; i < first + size; i++) sum += weights[i];
      if (sum > 0) for (let i = first; i < first + size; i++) weights[i] /= sum;
      // A vertex without weights would collapse to the origin.
      else if (sum === 0) [weights[first], joints[first]] = [1, sets[0].joints[4 * vertex]];
    }
  });
  return { joints, weights };
}
