// Measures a scene as it is posed, in world coordinates.
import { type Steps, atOnce } from '../../common/pace.js';
import type { Bounds } from '../../viewing/camera.js';
import type { SceneNode } from './node.js';
import { PosedScene } from './posed-scene.js';

/** The cells along each side of the height field that approximates a large scene. */
const CELLS = 128;
const GRID_POINTS = CELLS + 1;
const MAX_POINTS = 2 * GRID_POINTS * GRID_POINTS;

/** The box around what is visible in and below a node, as it is posed. Instances count as their own boxes. */
export function sceneBounds(scene: SceneNode): Bounds {
  return atOnce(boundsInSteps(scene));
}

export function* boundsInSteps(scene: SceneNode): Steps<Bounds> {
  return yield* (yield* PosedScene.of(scene)).bounds();
}

/**
 * xyz of points that wrap what `sceneBounds` measures more closely than its box: the vertices themselves, or for a
 * large scene at most 33,282 points that stand off from them by under 1% of the box.
 *
 * @example fitCamera(sceneBounds(scene), { points: scenePoints(scene) });
 */
export function scenePoints(scene: SceneNode): Float64Array {
  return atOnce(pointsInSteps(scene));
}

export function* pointsInSteps(scene: SceneNode): Steps<Float64Array> {
  const posed = yield* PosedScene.of(scene);
  if (posed.mostVertices > MAX_POINTS) return Float64Array.from(yield* wrapInColumns(posed));
  const points = new Float64Array(posed.mostVertices * 3);
  let length = 0;
  yield* posed.visit((batch, end) => {
    points.set(batch.subarray(0, end), length);
    length += end;
  });
  return points.slice(0, length);
}

/** Cuts the box into upright columns, and keeps the corners of the part of each that is in use. */
function* wrapInColumns(posed: PosedScene): Steps<number[]> {
  const { min, max } = yield* posed.bounds();
  const [left, , back] = min;
  const [stepX, stepZ] = [(max[0] - left) / CELLS, (max[2] - back) / CELLS];
  // Indexed by the grid point at a column's least corner.
  const lows = new Float64Array(GRID_POINTS * GRID_POINTS).fill(Infinity);
  const highs = new Float64Array(GRID_POINTS * GRID_POINTS).fill(-Infinity);
  yield* posed.visit((batch, end) => {
    for (let at = 0; at < end; at += 3) {
      const column =
        Math.min(((batch[at] - left) / stepX) | 0, CELLS - 1) +
        Math.min(((batch[at + 2] - back) / stepZ) | 0, CELLS - 1) * GRID_POINTS;
      const y = batch[at + 1];
      if (y < lows[column]) lows[column] = y;
      if (y > highs[column]) highs[column] = y;
    }
  });

  const points: number[] = [];
  for (let gridPoint = 0; gridPoint < lows.length; gridPoint++) {
    let low = Infinity;
    let high = -Infinity;
    for (let corner = 0; corner < 4; corner++) {
      const column = gridPoint - (corner & 1) - (corner >> 1) * GRID_POINTS;
      if (column < 0) continue;
      low = Math.min(low, lows[column]);
      high = Math.max(high, highs[column]);
    }
    const x = left + (gridPoint % GRID_POINTS) * stepX;
    const z = back + Math.floor(gridPoint / GRID_POINTS) * stepZ;
    if (low <= high) points.push(x, low, z, x, high, z);
  }
  return points;
}
