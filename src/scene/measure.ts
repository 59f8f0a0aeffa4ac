// Measures a scene as it is posed, in world coordinates.
import type { MeshData } from '../raster/types.js';
import type { Bounds, Matrix } from '../viewing/camera.js';
import { cornersOf } from '../viewing/checks.js';
import { emptyBounds, forEachVertex, includePoints, includeVertices, type VertexVisitor } from './bounds.js';
import { type SceneNode, checkNode } from './node.js';
import { posedGeometry } from './pose-vertices.js';
import { Poser } from './pose.js';
import { IDENTITY } from './transform.js';
import { forEachCopy, walkVisible } from './walk.js';

/** The columns along each side of the grid that stands in for many vertices. */
const CELLS = 128;
const POSTS = CELLS + 1;
const MAX_POINTS = 2 * POSTS * POSTS;

/** Poses the scene once, and returns a function that visits its vertices. */
function verticesOf(scene: SceneNode): (visit: VertexVisitor) => void {
  const poser = new Poser();
  const shapes: { node: SceneNode; geometry: MeshData; world: Matrix }[] = [];
  walkVisible(checkNode('scene', scene), IDENTITY, (node, nodeToWorld) => {
    for (const part of node.parts) {
      const pose = part.geometry && poser.poseOf(node, part.geometry);
      let geometry = posedGeometry(part.geometry, pose);
      if (node.instances) geometry = { positions: cornersOf(includeVertices(emptyBounds(), geometry)) };
      shapes.push({ node, geometry, world: pose?.skinToWorld ?? nodeToWorld.slice() });
    }
  });
  return (visit) => {
    for (const { node, geometry, world } of shapes)
      forEachCopy(node, world, (matrix) => forEachVertex(geometry, matrix, visit));
  };
}

/** The box around what is visible in and below a node, as it is posed. Instances count as their own boxes. */
export function sceneBounds(scene: SceneNode): Bounds {
  const bounds = emptyBounds();
  verticesOf(scene)((points, end) => includePoints(bounds, points, end));
  return bounds;
}

/**
 * xyz of points that wrap what `sceneBounds` measures more closely than its box: the vertices themselves, or for a
 * large scene at most 33,282 points that stand off from them by under 1% of the box.
 *
 * @example fitCamera(sceneBounds(scene), { points: scenePoints(scene) });
 */
export function scenePoints(scene: SceneNode): Float64Array {
  const visitVertices = verticesOf(scene);
  const bounds = emptyBounds();
  const points = new Float64Array(MAX_POINTS * 3);
  let length = 0;
  visitVertices((batch, end) => {
    includePoints(bounds, batch, end);
    if (length + end <= points.length) points.set(batch.subarray(0, end), length);
    length += end;
  });
  return length <= points.length ? points.slice(0, length) : Float64Array.from(wrapInColumns(visitVertices, bounds));
}

/** Cuts the box into upright columns, and keeps the corners of the part of each that is in use. */
function wrapInColumns(visitVertices: (visit: VertexVisitor) => void, { min, max }: Bounds): number[] {
  const [left, , back] = min;
  const [stepX, stepZ] = [(max[0] - left) / CELLS, (max[2] - back) / CELLS];
  // Indexed by the post at a column's least corner.
  const lows = new Float64Array(POSTS * POSTS).fill(Infinity);
  const highs = new Float64Array(POSTS * POSTS).fill(-Infinity);
  visitVertices((batch, end) => {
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
