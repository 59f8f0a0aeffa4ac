// The last step for OBJ, STL and PLY alike: mends a geometry and gives it a material.
import type { Material, Part } from 'rastrum';
import type { Steps } from '../../common/pace.js';
import { checkLimit } from '../budget.js';
import { inAnyChunk, inChunks } from '../steps.js';
import type { ReadContext } from '../types.js';
import { Arena } from './arena.js';
import { type Geometry, type Submesh, countCorners, dotAt, faceNormal, unweld } from './geometry.js';
import { indexList } from './number-list.js';

/** Of the objects that make a part and its node, and of those on the way there. Take it when the part is first met. */
export const PART_BYTES = 3000;

const CORNERS = { triangles: 3, lines: 2, points: 1 };

/** Dark enough to stand out on a white page, light enough on a black one. */
const PLAIN_COLOR = [0.45, 0.47, 0.5, 1];

const hasNonFinite = (values: Float32Array): Steps<boolean> =>
  inAnyChunk(values.length, (start, end) => {
    let sum = 0;
    for (let i = start; i < end; i++) sum += values[i];
    return !Number.isFinite(sum);
  });

const hasNonZero = (values: Float32Array): Steps<boolean> =>
  inAnyChunk(values.length, (start, end) => {
    for (let i = start; i < end; i++) if (values[i]) return true;
    return false;
  });

/** The vertex at each corner of the primitives that pass. */
function* select(geometry: Geometry, passes: (primitive: number) => boolean, arena: Arena): Steps<Uint32Array> {
  const [kept, size] = [indexList(arena), CORNERS[geometry.mode]];
  yield* inChunks(countCorners(geometry) / size, (start, end) => {
    for (let i = start; i < end; i++)
      if (passes(i)) for (let at = i * size; at < (i + 1) * size; at++) kept.push(geometry.indices?.[at] ?? at);
  });
  return kept.view();
}

function* copyOf(geometry: Geometry, passes: (primitive: number) => boolean, arena: Arena): Steps<Geometry> {
  const scratch = arena.scratch();
  const copy = yield* unweld(geometry, yield* select(geometry, passes, scratch), arena);
  scratch.giveBack();
  return copy;
}

function isFinitePrimitive({ positions, indices, mode }: Geometry, primitive: number): boolean {
  let sum = 0;
  for (let corner = primitive * CORNERS[mode]; corner < (primitive + 1) * CORNERS[mode]; corner++) {
    const vertex = indices?.[corner] ?? corner;
    sum += positions[vertex * 3] + positions[vertex * 3 + 1] + positions[vertex * 3 + 2];
  }
  return Number.isFinite(sum);
}

/** The two sides of a sheet often share their normals. */
function turnToFront(normals: Float32Array, positions: Float32Array): Steps {
  const front = new Float64Array(3);
  return inChunks(positions.length / 9, (start, end) => {
    for (let vertex = start * 3; vertex < end * 3; vertex++) {
      if (vertex % 3 === 0) faceNormal(positions, vertex, vertex + 1, vertex + 2, front);
      if (dotAt(front, normals, vertex) < 0)
        for (let i = vertex * 3; i < vertex * 3 + 3; i++) normals[i] = 0 - normals[i];
    }
  });
}

/** Without a material of the file's own, or a colour in it, triangles are grey unless vertices or a map colour them. */
function* makePart(source: Geometry, own: Material, context: ReadContext, arena: Arena): Steps<Part> {
  let geometry = source;
  checkLimit('vertices', geometry.positions.length / 3);
  checkLimit('indices', geometry.indices?.length ?? 0);
  if (yield* hasNonFinite(geometry.positions)) {
    context.warn('some vertices are not finite numbers; what uses them was left out');
    geometry = yield* copyOf(source, (primitive) => isFinitePrimitive(source, primitive), arena);
  }
  // Exporters write zeros, or worse, when they have no normals.
  if (geometry.normals && !(yield* hasNonZero(geometry.normals))) geometry.normals = undefined;
  for (const values of [geometry.normals, geometry.uvs]) {
    if (!values || !(yield* hasNonFinite(values))) continue;
    yield* inChunks(values.length, (start, end) => {
      for (let i = start; i < end; i++) if (!Number.isFinite(values[i])) values[i] = 0;
    });
  }

  const material: Material = { doubleSided: true, roughness: 0.6, ...own };
  if (!geometry.uvs) for (const map of ['colorMap', 'emissiveMap', 'normalMap'] as const) delete material[map];
  if (own.emissiveMap && !material.emissiveMap) delete material.emissive;
  if (geometry.mode === 'triangles' && !geometry.colors && !material.colorMap) material.color ??= [...PLAIN_COLOR];
  if (geometry.mode !== 'triangles' && !geometry.normals) material.shading = 'unlit';
  return { geometry, material };
}

/** Triangles that lie back to back with others become a part that shows only its front. */
export function* makeParts({ geometry, material, backed }: Submesh, context: ReadContext): Steps<Part[]> {
  const arena = new Arena(context.budget);
  if (!backed) return [yield* makePart(geometry, material, context, arena)];
  arena.take(PART_BYTES);
  const sheets = yield* copyOf(geometry, (triangle) => backed[triangle] === 1, arena);
  if (sheets.normals) yield* turnToFront(sheets.normals, sheets.positions);
  const oneSided = yield* makePart(sheets, { ...material, doubleSided: false }, context, arena);
  const indices = yield* select(geometry, (triangle) => backed[triangle] === 0, arena);
  if (indices.length === 0) return [oneSided];
  return [yield* makePart({ ...geometry, indices }, material, context, arena), oneSided];
}
