import { checkChoice } from '../../common/check.js';
import { type Steps, atOnce } from '../../common/pace.js';
import type { MeshData, PrimitiveMode } from '../../raster/types.js';

const CORNERS: Record<PrimitiveMode, number> = {
  triangles: 3,
  'triangle-strip': 3,
  'triangle-fan': 3,
  lines: 2,
  'line-strip': 2,
  'line-loop': 2,
  points: 1,
};

export const cornersOf = ({ mode = 'triangles' }: MeshData): number => checkChoice('mode', mode, CORNERS);

export type PrimitiveVisitor = (a: number, b: number, c: number) => void;

const PRIMITIVES_IN_A_STEP = 1 << 14;

/** Visits the vertex numbers of each primitive, in OpenGL's winding. Lines and points repeat their last vertex. */
export function forEachPrimitive(geometry: MeshData, visit: PrimitiveVisitor): void {
  atOnce(visitPrimitives(geometry, visit));
}

export function* visitPrimitives(geometry: MeshData, visit: PrimitiveVisitor): Steps {
  const { mode = 'triangles', positions, indices } = geometry;
  const count = indices ? indices.length : Math.floor(positions.length / 3);
  const emit = indices ? (a: number, b: number, c: number) => visit(indices[a], indices[b], indices[c]) : visit;
  const corners = cornersOf(geometry);
  const step = mode === 'triangles' || mode === 'lines' ? corners : 1;
  function emitFrom(first: number, end: number): void {
    for (let i = first; i < end && i + corners <= count; i += step) {
      if (mode === 'triangle-fan') emit(0, i + 1, i + 2);
      else if (mode === 'triangle-strip' && i % 2 === 1) emit(i + 1, i, i + 2);
      else emit(i, corners > 1 ? i + 1 : i, i + corners - 1);
    }
  }
  for (let first = 0; first < count; first += step * PRIMITIVES_IN_A_STEP)
    yield emitFrom(first, first + step * PRIMITIVES_IN_A_STEP);
  if (mode === 'line-loop' && count > 1) emit(count - 1, 0, 0);
}
