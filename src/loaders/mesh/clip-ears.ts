// Ear clipping that can pause. Earcut cannot, and may take minutes, so a large polygon is first reduced here.
import type { Steps } from '../../common/pace.js';

const TESTS_PER_STEP = 1 << 16;

/** Twice the signed area: positive if the points, each an x and a y in `flat`, run counter-clockwise. */
export const signedArea = (flat: number[], a: number, b: number, c: number): number =>
  (flat[2 * b] - flat[2 * a]) * (flat[2 * c + 1] - flat[2 * a + 1]) -
  (flat[2 * b + 1] - flat[2 * a + 1]) * (flat[2 * c] - flat[2 * a]);

/** Cuts triangles off a counter-clockwise polygon until `size` corners are left, or more if its edges cross. */
export function* clipEars(flat: number[], size: number): Steps<{ triangles: number[]; rest: number[] }> {
  let count = flat.length / 2;
  const next = Int32Array.from({ length: count }, (_, i) => (i + 1) % count);
  const previous = next.map((_, i) => (i + count - 1) % count);
  const isReflex = (i: number): boolean => next[i] >= 0 && signedArea(flat, previous[i], i, next[i]) <= 0;
  // If any corner lies inside a candidate ear, a reflex one does.
  const reflexCorners = [...next.keys()].filter(isReflex).sort((a, b) => flat[2 * a] - flat[2 * b]);
  const isAt = (i: number, other: number): boolean =>
    flat[2 * i] === flat[2 * other] && flat[2 * i + 1] === flat[2 * other + 1];
  let tests = 0;

  function isEar(a: number, b: number, c: number): boolean {
    const area = signedArea(flat, a, b, c);
    if (area <= 0) return area === 0;
    const left = Math.min(flat[2 * a], flat[2 * b], flat[2 * c]);
    const right = Math.max(flat[2 * a], flat[2 * b], flat[2 * c]);
    let low = 0;
    for (let high = reflexCorners.length; low < high;) {
      const middle = (low + high) >> 1;
      if (flat[2 * reflexCorners[middle]] < left) low = middle + 1;
      else high = middle;
    }
    for (; low < reflexCorners.length && flat[2 * reflexCorners[low]] <= right; low++, tests++) {
      const reflex = reflexCorners[low];
      if (
        signedArea(flat, a, b, reflex) < 0 ||
        signedArea(flat, b, c, reflex) < 0 ||
        signedArea(flat, c, a, reflex) < 0
      )
        continue;
      if (isReflex(reflex) && !isAt(reflex, a) && !isAt(reflex, b) && !isAt(reflex, c)) return false;
    }
    return true;
  }

  const triangles: number[] = [];
  let corner = 0;
  for (let misses = 0; count > size && misses < count; tests += 16) {
    const [a, b, c] = [previous[corner], corner, next[corner]];
    if (isEar(a, b, c)) {
      triangles.push(a, b, c);
      [next[a], previous[c], next[b]] = [c, a, -1];
      // Skipping a corner keeps the triangles small.
      [corner, misses] = [next[c], 0];
      count--;
    } else [corner, misses] = [c, misses + 1];
    if (tests < TESTS_PER_STEP) continue;
    tests = 0;
    yield;
  }
  return { triangles, rest: Array.from({ length: count }, () => (corner = next[corner])) };
}
