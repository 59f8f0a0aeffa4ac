// The elements that make primitives: faces, triangle strips and edges.
import { remembered } from '../../common/memoize.js';
import type { Steps } from '../../common/pace.js';
import { checkLimit } from '../budget.js';
import { Arena } from '../mesh/arena.js';
import { type Geometry, countCorners, unweld } from '../mesh/geometry.js';
import { PART_BYTES } from '../mesh/make-part.js';
import { type IndexList, floatList, gather, indexList } from '../mesh/number-list.js';
import { FEW_CORNERS, triangulate, triangulateInSteps } from '../mesh/triangulate.js';
import { inAnyChunk, inChunks } from '../steps.js';
import type { ReadContext } from '../types.js';
import { findList, findScalars, openColors } from './columns.js';
import type { Element } from './header.js';
import type { Records } from './records.js';

/** Geometries by the number of their texture. */
export type PrimitiveReader = (
  element: Element,
  records: Records,
  points: Geometry,
  context: ReadContext,
) => Steps<Map<number, Geometry>>;

/** In place of a texture's number. */
const NO_UVS = 2 ** 32 - 1;

function checkIndex(index: number, { positions }: Geometry, records: Records): number {
  if (index >>> 0 === index && index * 3 < positions.length) return index;
  throw records.error(`vertex index ${index} is out of range: the file has ${positions.length / 3} vertices`);
}

function findCorners(element: Element): number {
  const place = findList(element, 'vertex_indices', 'vertex_index');
  if (place === undefined) throw new Error(`the ${element.name} element has no list named "vertex_indices"`);
  return place;
}

function* splitByTexture(geometry: Geometry, textures: Uint32Array, arena: Arena): Steps<Map<number, Geometry>> {
  const scratch = arena.scratch();
  const groups = new Map<number, IndexList>();
  function startGroup(): IndexList {
    checkLimit('parts', groups.size + 1);
    arena.take(PART_BYTES);
    return indexList(scratch);
  }
  yield* inChunks(countCorners(geometry) / 3, (start, end) => {
    for (let corner = start * 3; corner < end * 3; corner += 3) {
      const group = remembered(groups, textures[corner / 3], startGroup);
      for (let i = corner; i < corner + 3; i++) group.push(geometry.indices?.[i] ?? i);
    }
  });
  const result = new Map<number, Geometry>();
  for (const [texture, corners] of groups) {
    const source = texture === NO_UVS ? { ...geometry, uvs: undefined } : geometry;
    result.set(texture, yield* unweld(source, corners.view(), arena));
  }
  scratch.giveBack();
  return result;
}

const varies = (values: Float32Array | Uint32Array, size: number): Steps<boolean> =>
  inAnyChunk(values.length, (start, end) => {
    for (let i = start; i < end; i++) if (values[i] !== values[i % size]) return true;
    return false;
  });

export const readFaces: PrimitiveReader = function* (element, records, points, context) {
  const cornersAt = findCorners(element);
  const uvsAt = findList(element, 'texcoord');
  const [textureAt] = findScalars(element, 'texnumber') ?? [];
  const [arena, scratch] = [new Arena(context.budget), new Arena(context.budget)];
  // Vertex colours are the finer of the two, unless they are only a filler.
  const colors = points.colors && (yield* varies(points.colors, 4)) ? undefined : openColors(element, scratch);
  const indices = indexList(arena, checkLimit('indices', element.count * 3));
  const uvs = floatList(arena, uvsAt === undefined ? 0 : element.count * 6);
  const [faceOfCorner, textureOfTriangle] = [indexList(scratch), indexList(scratch)];
  let lacksUvs = false;

  function addTriangles(face: number, triangles: readonly number[]): void {
    const corners = records.lists[cornersAt];
    for (let i = 0; i < triangles.length; i++) indices.push(corners[triangles[i]]);
    checkLimit('indices', indices.length);
    if (colors) for (let i = 0; i < triangles.length; i++) faceOfCorner.push(face);
    if (uvsAt === undefined && textureAt === undefined) return;

    let texture = textureAt === undefined ? 0 : records.scalars[textureAt];
    if (uvsAt !== undefined) {
      const given = records.lists[uvsAt];
      if (given.length < corners.length * 2) [texture, lacksUvs] = [NO_UVS, true];
      for (const corner of triangles) {
        uvs.push(given[corner * 2]);
        uvs.push(1 - given[corner * 2 + 1]);
      }
    }
    for (let i = 0; i < triangles.length; i += 3) textureOfTriangle.push(texture);
  }
  function* addInSteps(face: number): Steps {
    addTriangles(face, yield* triangulateInSteps(points.positions, records.lists[cornersAt]));
  }
  yield* records.forEach(element, (face) => {
    const corners = records.lists[cornersAt];
    for (let i = 0; i < corners.length; i++) checkIndex(corners[i], points, records);
    colors?.add(records.scalars);
    if (corners.length > FEW_CORNERS) return addInSteps(face);
    addTriangles(face, triangulate(points.positions, corners));
    return undefined;
  });
  if (lacksUvs) context.warn('faces whose "texcoord" list is too short have no texture coordinates');

  let geometry: Geometry = { ...points, mode: 'triangles', indices: indices.view() };
  const faceColors = colors && (yield* colors.finish(context));
  const usesFaceColors = faceColors && (!points.colors || (yield* varies(faceColors, 4)));
  const textures = textureOfTriangle.view();
  const isSplit = textures[0] === NO_UVS || (yield* varies(textures, 1));
  const home = isSplit ? scratch : arena;
  if (usesFaceColors || uvsAt !== undefined) geometry = yield* unweld(geometry, indices.view(), home);
  if (usesFaceColors) geometry.colors = yield* gather(faceColors, 4, faceOfCorner.view(), home);
  if (uvsAt !== undefined) geometry.uvs = uvs.view();
  const result = isSplit ? yield* splitByTexture(geometry, textures, arena) : new Map([[textures[0] ?? 0, geometry]]);
  scratch.giveBack();
  return result;
};

/** An index of −1 starts another strip. */
export const readStrips: PrimitiveReader = function* (element, records, points, context) {
  const cornersAt = findCorners(element);
  const indices = indexList(new Arena(context.budget));
  yield* records.forEach(element, () => {
    const strip = records.lists[cornersAt];
    let run = 0;
    return inChunks(strip.length, (start, end) => {
      for (let i = start; i < end; i++) {
        run = strip[i] === -1 ? 0 : run + 1;
        if (run < 3) continue;
        for (const back of run % 2 ? [2, 1, 0] : [1, 2, 0]) indices.push(checkIndex(strip[i - back], points, records));
      }
      checkLimit('indices', indices.length);
    });
  });
  return new Map([[0, { ...points, mode: 'triangles', indices: indices.view() }]]);
};

export const readEdges: PrimitiveReader = function* (element, records, points, context) {
  const arena = new Arena(context.budget);
  const ends = findScalars(element, 'vertex1 vertex2') ?? [];
  const colors = openColors(element, arena);
  const indices = indexList(arena, checkLimit('indices', element.count * ends.length));
  const edgeOfEnd = indexList(arena);
  yield* records.forEach(element, (edge) => {
    for (const end of ends) {
      indices.push(checkIndex(records.scalars[end], points, records));
      if (colors) edgeOfEnd.push(edge);
    }
    return void colors?.add(records.scalars);
  });
  const geometry: Geometry = { ...points, mode: 'lines', indices: indices.view() };
  if (!colors) return new Map([[0, geometry]]);
  const lines = yield* unweld(geometry, indices.view(), arena);
  lines.colors = yield* gather(yield* colors.finish(context), 4, edgeOfEnd.view(), arena);
  return new Map([[0, lines]]);
};
