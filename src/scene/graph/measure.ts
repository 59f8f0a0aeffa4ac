// Measures a scene as it is posed, in world coordinates.
import { memoize } from '../../memoize.js';
import type { Bounds, Matrix } from '../../viewing/camera.js';
import { cornersOf } from '../../viewing/checks.js';
import {
  type UsedVertices,
  type VertexVisitor,
  boxAround,
  emptyBounds,
  forEachVertex,
  includePoints,
  usedVerticesOf,
} from './bounds.js';
import { type SceneNode, checkNode } from './node.js';
import { posedGeometry } from '../posing/pose-vertices.js';
import { Poser } from '../posing/pose.js';
import { IDENTITY } from './transform.js';
import { countInstances, forEachCopy, walkVisible } from './walk.js';

/** The columns along each side of the grid that stands in for many vertices. */
const CELLS = 128;
const POSTS = CELLS + 1;
const MAX_POINTS = 2 * POSTS * POSTS;

/** Whether each world axis depends on at most one of the mesh's: a box's corners then reach as far as its vertices. */
const keepsAxes = (m: Matrix): boolean =>
  [0, 1, 2].every((row) => Number(m[row] !== 0) + Number(m[row + 4] !== 0) + Number(m[row + 8] !== 0) <= 1);

/** A scene, posed once. A geometry that many nodes show is looked through once. */
class PosedScene {
  /** Those that are not finite count too, though they are never visited. */
  mostVertices = 0;
  private readonly shapes: { node: SceneNode; vertices: UsedVertices; world: Matrix }[] = [];
  private readonly cornersAround = memoize((vertices: UsedVertices) =>
    usedVerticesOf({ positions: cornersOf(boxAround(vertices)) }),
  );

  constructor(scene: SceneNode) {
    const poser = new Poser();
    const verticesOf = memoize(usedVerticesOf);
    walkVisible(checkNode('scene', scene), IDENTITY, (node, nodeToWorld) => {
      for (const { geometry } of node.parts) {
        const pose = geometry && poser.poseOf(node, geometry);
        const own = verticesOf(posedGeometry(geometry, pose));
        const vertices = node.instances ? this.cornersAround(own) : own;
        this.mostVertices += vertices.count * (node.instances ? countInstances(node, node.instances) : 1);
        this.shapes.push({ node, vertices, world: pose?.skinToWorld ?? nodeToWorld.slice() });
      }
    });
  }

  visit(visitor: VertexVisitor): void {
    for (const { node, vertices, world } of this.shapes)
      forEachCopy(node, world, (matrix) => forEachVertex(vertices, matrix, visitor));
  }

  bounds(): Bounds {
    const bounds = emptyBounds();
    const include: VertexVisitor = (points, end) => includePoints(bounds, points, end);
    for (const { node, vertices, world } of this.shapes) {
      const extremes = keepsAxes(world) ? this.cornersAround(vertices) : vertices;
      forEachCopy(node, world, (matrix) => forEachVertex(extremes, matrix, include));
    }
    return bounds;
  }
}

/** The box around what is visible in and below a node, as it is posed. Instances count as their own boxes. */
export function sceneBounds(scene: SceneNode): Bounds {
  return new PosedScene(scene).bounds();
}

/**
 * xyz of points that wrap what `sceneBounds` measures more closely than its box: the vertices themselves, or for a
 * large scene at most 33,282 points that stand off from them by under 1% of the box.
 *
 * @example fitCamera(sceneBounds(scene), { points: scenePoints(scene) });
 */
export function scenePoints(scene: SceneNode): Float64Array {
  const posed = new PosedScene(scene);
  if (posed.mostVertices > MAX_POINTS) return Float64Array.from(wrapInColumns(posed));
  const points = new Float64Array(posed.mostVertices * 3);
  let length = 0;
  posed.visit((batch, end) => {
    points.set(batch.subarray(0, end), length);
    length += end;
  });
  return points.slice(0, length);
}

/** Cuts the box into upright columns, and keeps the corners of the part of each that is in use. */
function wrapInColumns(posed: PosedScene): number[] {
  const { min, max } = posed.bounds();
  const [left, , back] = min;
  const [stepX, stepZ] = [(max[0] - left) / CELLS, (max[2] - back) / CELLS];
  // Indexed by the post at a column's least corner.
  const lows = new Float64Array(POSTS * POSTS).fill(Infinity);
  const highs = new Float64Array(POSTS * POSTS).fill(-Infinity);
  posed.visit((batch, end) => {
    for (let at = 0; at < end; at += 3) {
      const column =
        Math.min(((batch[at] - left) / stepX) | 0, CELLS - 1) +
        Math.min(((batch[at + 2] - back) / stepZ) | 0, CELLS - 1) * POSTS;
      const y = batch[at + 1];
      if (y < lows[column]) lows[column] = y;
      if (y > highs[column]) highs[column] = y;
    }
  });

  const points: number[] = [];
  for (let post = 0; post < lows.length; post++) {
    let low = Infinity;
    let high = -Infinity;
    for (let corner = 0; corner < 4; corner++) {
      const column = post - (corner & 1) - (corner >> 1) * POSTS;
      if (column < 0) continue;
      low = Math.min(low, lows[column]);
      high = Math.max(high, highs[column]);
    }
    const x = left + (post % POSTS) * stepX;
    const z = back + Math.floor(post / POSTS) * stepZ;
    if (low <= high) points.push(x, low, z, x, high, z);
  }
  return points;
}
