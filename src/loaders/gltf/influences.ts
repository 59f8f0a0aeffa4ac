/** Four joints and their weights for each vertex. */
export interface Influences {
  joints: Float32Array;
  weights: Float32Array;
}

/** Keeps each vertex's four heaviest joints of all the sets, and makes their weights add up to 1. */
export function heaviestInfluences(sets: readonly Influences[]): Influences {
  const joints = sets[0].joints.slice();
  const weights = sets[0].weights.slice();
  const others = sets.slice(1);
  for (let first = 0; first < weights.length; first += 4) {
    const end = first + 4;
    for (const set of others) {
      for (let candidate = first; candidate < end; candidate++) {
        let lightest = first;
        for (let i = first + 1; i < end; i++) if (weights[i] < weights[lightest]) lightest = i;
        if (set.weights[candidate] <= weights[lightest]) continue;
        weights[lightest] = set.weights[candidate];
        joints[lightest] = set.joints[candidate];
      }
    }
    const sum = weights[first] + weights[first + 1] + weights[first + 2] + weights[first + 3];
    // A vertex without weights would collapse to the origin.
    if (sum === 0) weights[first] = 1;
    for (let i = first; i < end; i++) {
      if (sum > 0) weights[i] /= sum;
      // Exporters leave any number in an unused slot.
      if (weights[i] === 0) joints[i] = 0;
    }
  }
  return { joints, weights };
}
