// Sutherland–Hodgman clipping in clip space. What is left goes into the spare vertices after the mesh's own.
import type { Draw } from './draw.js';
import { ATTRIBUTES, MAX_CUT_VERTICES } from './mesh.js';
import { MIN_W, project } from './vertices.js';

/** A clip position, then the attributes. */
const STRIDE = 4 + ATTRIBUTES;
const PLANE_COUNT = 7;

let polygon = new Float64Array(MAX_CUT_VERTICES * STRIDE);
let nextPolygon = new Float64Array(MAX_CUT_VERTICES * STRIDE);

/** Transforms again: few vertices come here, so keeping every clip position would cost more. */
function loadCorner({ matrix, mesh: { positions, attributes } }: Draw, corner: number, vertex: number): void {
  const x = positions[vertex * 3],
    y = positions[vertex * 3 + 1],
    z = positions[vertex * 3 + 2];
  const at = corner * STRIDE;
  for (let k = 0; k < 4; k++) polygon[at + k] = matrix[k] * x + matrix[4 + k] * y + matrix[8 + k] * z + matrix[12 + k];
  for (let k = 0; k < ATTRIBUTES; k++) polygon[at + 4 + k] = attributes[vertex * ATTRIBUTES + k];
}

/** Positive inside the plane. */
function distance({ viewport }: Draw, plane: number, at: number): number {
  const w = polygon[at + 3];
  if (plane === 0) return polygon[at + 2] - w * viewport.nearPlane;
  if (plane === 1) return w - polygon[at + 2];
  if (plane === 2) return polygon[at] - w * viewport.guardLeft;
  if (plane === 3) return w * viewport.guardRight - polygon[at];
  if (plane === 4) return polygon[at + 1] - w * viewport.guardBottom;
  if (plane === 5) return w * viewport.guardTop - polygon[at + 1];
  return w - MIN_W;
}

/** Returns how many vertices the polygon has after the cut. A line is a polygon that does not close. */
function cut(draw: Draw, plane: number, count: number, closed: boolean): number {
  let written = 0;
  for (let i = 0; i < count && written < (MAX_CUT_VERTICES - 1) * STRIDE; i++) {
    const from = i * STRIDE;
    const to = i + 1 < count ? from + STRIDE : 0;
    const fromDistance = distance(draw, plane, from);
    const toDistance = distance(draw, plane, to);
    if (fromDistance >= 0) for (let k = 0; k < STRIDE; k++) nextPolygon[written++] = polygon[from + k];
    if (fromDistance >= 0 === toDistance >= 0 || (to === 0 && !closed)) continue;
    // The same from either end, so that neighbours cut the edge they share at one point.
    const fromShare = toDistance / (toDistance - fromDistance);
    const toShare = fromDistance / (fromDistance - toDistance);
    for (let k = 0; k < STRIDE; k++) nextPolygon[written++] = polygon[from + k] * fromShare + polygon[to + k] * toShare;
  }
  const spare = polygon;
  polygon = nextPolygon;
  nextPolygon = spare;
  return written / STRIDE;
}

function clipPolygon(draw: Draw, cornerCount: number): number {
  let count = cornerCount;
  for (let plane = 0; plane < PLANE_COUNT; plane++) count = cut(draw, plane, count, cornerCount === 3);
  const { attributes, vertexCount } = draw.mesh;
  for (let i = 0; i < count; i++) {
    const at = i * STRIDE;
    const vertex = vertexCount + i;
    if (!Number.isFinite(polygon[at] + polygon[at + 1] + polygon[at + 2] + polygon[at + 3])) return 0;
    project(draw, vertex, polygon[at], polygon[at + 1], polygon[at + 2], polygon[at + 3]);
    for (let k = 0; k < ATTRIBUTES; k++) attributes[vertex * ATTRIBUTES + k] = polygon[at + 4 + k];
  }
  return count;
}

/** Returns the number of vertices in the convex polygon that is left. */
export function clipTriangle(draw: Draw, a: number, b: number, c: number): number {
  loadCorner(draw, 0, a);
  loadCorner(draw, 1, b);
  loadCorner(draw, 2, c);
  return clipPolygon(draw, 3);
}

/** Returns whether anything is left. */
export function clipLine(draw: Draw, a: number, b: number): boolean {
  loadCorner(draw, 0, a);
  loadCorner(draw, 1, b);
  return clipPolygon(draw, 2) === 2;
}
