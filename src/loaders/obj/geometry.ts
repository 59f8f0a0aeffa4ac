// Turns batches, whose corners index three pools, into geometries with one index for each vertex.
import type { Steps } from '../../common/pace.js';
import { checkLimit } from '../budget.js';
import type { Arena } from '../mesh/arena.js';
import type { Geometry } from '../mesh/geometry.js';
import { gather, indexList } from '../mesh/number-list.js';
import { FEW_CORNERS, triangulate, triangulateInSteps } from '../mesh/triangulate.js';
import { TripleTable } from '../mesh/triple-table.js';
import { linearizeColors, whiteOf } from '../srgb.js';
import { forEachItem, inAnyChunk, inChunks } from '../steps.js';
import type { Batch, ObjParser } from './parse-obj.js';
import type { Pools } from './pools.js';
import type { SmoothNormals } from './smooth-normals.js';

export interface Shape extends Pick<Batch, 'group' | 'material'> {
  geometry: Geometry;
}

/** Numbers the batch's corners in `vertices`, by position, uv and normal. */
function* indexBatch(batch: Batch, pool: Float32Array, vertices: TripleTable, arena: Arena): Steps<Uint32Array> {
  const { mode, hasUvs, normals, sizes } = batch;
  const { values, length } = batch.corners;
  const cornerCount = length / (1 + Number(hasUvs) + Number(normals !== 'none'));
  const expected = {
    triangles: 3 * (cornerCount - 2 * sizes.length),
    lines: 2 * (cornerCount - sizes.length),
    points: cornerCount,
  };
  const indices = indexList(arena, checkLimit('indices', Math.max(expected[mode], 0)));
  const [polygon, numbers]: number[][] = [[], []];
  let at = 0;

  function readCorners(size: number): void {
    if (polygon.length > size) polygon.length = size;
    for (let i = 0; i < size; i++) {
      polygon[i] = values[at++];
      numbers[i] = vertices.add(polygon[i], hasUvs ? values[at++] : 0, normals === 'none' ? 0 : values[at++]);
      if (mode === 'lines' && i > 0) indices.push(numbers[i - 1]);
      if (mode === 'points' || (mode === 'lines' && i > 0)) indices.push(numbers[i]);
    }
  }
  function addTriangles(corners: readonly number[]): void {
    for (let i = 0; i < corners.length; i++) indices.push(numbers[corners[i]]);
  }
  function* addInSteps(size: number): Steps {
    yield* vertices.makeRoomFor(size);
    readCorners(size);
    if (mode === 'triangles') addTriangles(yield* triangulateInSteps(pool, polygon));
  }

  yield* vertices.makeRoomFor(Math.min(sizes.length, pool.length / 3));
  yield* forEachItem(sizes.length, (element) => {
    const size = sizes.values[element];
    if (size > FEW_CORNERS || !vertices.hasRoomFor(size)) return addInSteps(size);
    readCorners(size);
    if (mode === 'triangles') addTriangles(triangulate(pool, polygon));
    return undefined;
  });
  return indices.view();
}

/** Undefined if none of the vertices has a colour; those without are white among the others. */
function* gatherColors(pools: Pools, picks: Uint32Array, white: number, arena: Arena): Steps<Float32Array | undefined> {
  const [own, paint] = [pools.colors.view(), pools.paint.view()];
  const hasOwn = (vertex: number): boolean => vertex * 4 < own.length && own[vertex * 4 + 3] > 0;
  const isPainted = (vertex: number): boolean => vertex < paint.length && paint[vertex] > 0;
  const hasColors = (start: number, end: number): boolean =>
    picks.subarray(start, end).some((vertex) => hasOwn(vertex) || isPainted(vertex));
  if (own.length + paint.length === 0 || !(yield* inAnyChunk(picks.length, hasColors))) return undefined;

  const colors = arena.create(Float32Array, picks.length * 4);
  yield* inChunks(picks.length, (start, end) => {
    for (let i = start; i < end; i++) {
      const vertex = picks[i];
      const rgb = isPainted(vertex) ? paint[vertex] : 0xffffff;
      for (let k = 0; k < 3; k++)
        colors[i * 4 + k] = hasOwn(vertex) ? own[vertex * 4 + k] : (((rgb >> (16 - 8 * k)) & 255) * white) / 255;
      colors[i * 4 + 3] = 1;
    }
  });
  yield* linearizeColors(colors, white);
  return colors;
}

/** A file with only vertices is a point cloud. */
function* pointCloud(pools: Pools, white: number, arena: Arena): Steps<Shape> {
  const { positions, normals } = pools;
  const all = pools.arena.create(Uint32Array, positions.count);
  yield* inChunks(all.length, (start, end) => {
    for (let i = start; i < end; i++) all[i] = i;
  });
  const geometry: Geometry = {
    mode: 'points',
    positions: yield* gather(positions.view(), 3, all, arena),
    colors: yield* gatherColors(pools, all, white, arena),
    normals: normals.length === positions.count * 3 ? yield* gather(normals.values, 3, all, arena) : undefined,
  };
  return { group: '', material: undefined, geometry };
}

/** Uses up the file's batches. The normals of smoothing groups are left for `smooth` to fill in. */
export function* buildShapes({ pools, batches }: ObjParser, smooth: SmoothNormals, arena: Arena): Steps<Shape[]> {
  const positions = pools.positions.view();
  const white = pools.colors.length > 0 ? yield* whiteOf(pools.colors.view()) : 255;
  const shapes = batches.size > 0 ? [] : [yield* pointCloud(pools, white, arena)];
  for (const [key, batch] of batches) {
    const vertices = new TripleTable(batch.arena);
    const indices = yield* indexBatch(batch, positions, vertices, arena);
    const picks = vertices.firsts.view();
    const geometry: Geometry = {
      mode: batch.mode,
      positions: yield* gather(positions, 3, picks, arena),
      colors: yield* gatherColors(pools, picks, white, arena),
      uvs: batch.hasUvs ? yield* gather(pools.uvs.values, 2, vertices.seconds.view(), arena) : undefined,
      normals:
        batch.normals === 'given' ? yield* gather(pools.normals.values, 3, vertices.thirds.view(), arena) : undefined,
      indices,
    };
    if (batch.normals === 'smooth') geometry.normals = yield* smooth.add(geometry, picks, vertices.thirds.values);
    shapes.push({ group: batch.group, material: batch.material, geometry });
    batch.arena.giveBack();
    batches.delete(key);
  }
  return shapes;
}
