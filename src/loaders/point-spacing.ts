// How closely a cloud's points lie, judged from a sample of them.
import type { MeshData } from 'rastrum';

const SAMPLES = 8192;
const QUERIES = 48;
/** On a grid, the fourth neighbour is as far away as the first; among scattered points, its distance varies less. */
const NEIGHBOURS = 4;

export interface Spacing {
  /** The usual distance between neighbours. */
  gap: number;
  /** The usual distance between any two points. */
  span: number;
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

/**
 * Up to `most` of the numbers below `count`, ascending: one from each stratum, jittered so as not to alias with a grid.
 */
export function stratifiedSample(count: number, most: number): number[] {
  if (count <= most) return Array.from({ length: count }, (_, place) => place);
  let state = 1;
  return Array.from({ length: most }, (_, i) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const [first, end] = [Math.floor((i * count) / most), Math.floor(((i + 1) * count) / most)];
    return first + Math.floor((state / 2 ** 32) * (end - first));
  });
}

function samplePoints({ positions, indices }: MeshData, count: number): number[] {
  const points: number[] = [];
  for (const place of stratifiedSample(count, SAMPLES)) {
    const at = (indices ? indices[place] : place) * 3;
    if (Number.isFinite(positions[at] + positions[at + 1] + positions[at + 2]))
      points.push(positions[at], positions[at + 1], positions[at + 2]);
  }
  return points;
}

function squaredDistance(points: number[], from: number, to: number): number {
  const x = points[to * 3] - points[from * 3];
  const y = points[to * 3 + 1] - points[from * 3 + 1];
  const z = points[to * 3 + 2] - points[from * 3 + 2];
  return x * x + y * y + z * z;
}

/** The squared distance to the last of the nearest neighbours. Duplicates of the point do not count. */
function neighbourDistance(points: number[], query: number): number | undefined {
  const nearest = new Array<number>(NEIGHBOURS).fill(Infinity);
  for (let other = 0; other * 3 < points.length; other++) {
    const distance = squaredDistance(points, query, other);
    if (distance === 0 || distance >= nearest[NEIGHBOURS - 1]) continue;
    let rank = NEIGHBOURS - 1;
    for (; rank > 0 && nearest[rank - 1] > distance; rank--) nearest[rank] = nearest[rank - 1];
    nearest[rank] = distance;
  }
  return nearest.filter(Number.isFinite).pop();
}

/** Undefined if all points lie in one place. */
export function measureSpacing(cloud: MeshData, count: number): Spacing | undefined {
  const points = samplePoints(cloud, count);
  const queries = stratifiedSample(points.length / 3, QUERIES);
  const distances = queries.flatMap((query) => neighbourDistance(points, query) ?? []);
  if (distances.length === 0) return undefined;
  const spans = queries.flatMap((from, i) => queries.slice(0, i).map((to) => squaredDistance(points, from, to)));
  // Clouds are taken to be surfaces, on which the area for each point shrinks as their number grows.
  return { gap: Math.sqrt(median(distances) * Math.min(1, SAMPLES / count)), span: Math.sqrt(median(spans)) };
}
