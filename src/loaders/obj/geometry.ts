// Turns batches, whose corners index three pools, into geometries with one index for each vertex.
import { checkLimit } from '../file-limits.js';
import type { Geometry } from '../mesh/make-part.js';
import { gather, indexList } from '../mesh/number-list.js';
import { linearizeColors, whiteOf } from '../mesh/srgb.js';
import { triangulate } from '../mesh/triangulate.js';
import { CornerTable } from './corner-table.js';
import type { Batch, ObjParser } from './parse-obj.js';
import { SmoothNormals } from './smooth-normals.js';

function indexBatch({ mode, hasUvs, normals, sizes, corners }: Batch, pool: Float32Array) {
  const vertices = new CornerTable();
  const indices = indexList();
  const polygon: number[] = [];
  const numbers: number[] = [];
  const { values } = corners;
  let at = 0;
  for (const size of sizes.view()) {
    if (polygon.length > size) polygon.length = size;
    for (let i = 0; i < size; i++) {
      polygon[i] = values[at++];
      numbers[i] = vertices.add(polygon[i], hasUvs ? values[at++] : 0, normals === 'none' ? 0 : values[at++]);
      if (mode === 'lines' && i > 0) indices.push(numbers[i - 1]);
      if (mode === 'points' || (mode === 'lines' && i > 0)) indices.push(numbers[i]);
    }
    if (mode === 'triangles') for (const corner of triangulate(pool, polygon)) indices.push(numbers[corner]);
    checkLimit('indices', indices.length);
  }
  return { vertices, indices: indices.view() };
}

/** Undefined if none of the vertices has a colour; those without are white among the others. */
function gatherColors(pool: Float32Array, picks: Uint32Array, full: number): Float32Array | undefined {
  if (pool.length === 0 || picks.every((pick) => !Number.isFinite(pool[pick * 4]))) return undefined;
  const colors = gather(pool, 4, picks);
  for (let i = 0; i < colors.length; i += 4) if (Number.isNaN(colors[i])) colors.fill(full, i, i + 3)[i + 3] = 1;
  linearizeColors(colors, full);
  return colors;
}

/** A file with only vertices is a point cloud. */
function pointCloud({ positions, normals }: ObjParser): Batch {
  const hasNormals = normals.length === positions.count * 3;
  const [sizes, corners] = [indexList(), indexList()];
  for (let vertex = 0; vertex < positions.count; vertex++) {
    sizes.push(1);
    corners.push(vertex);
    if (hasNormals) corners.push(vertex);
  }
  return {
    group: '',
    material: undefined,
    mode: 'points',
    hasUvs: false,
    normals: hasNormals ? 'given' : 'none',
    sizes,
    corners,
  };
}

export function buildGeometries(file: ObjParser): [Batch, Geometry][] {
  const [positions, colors] = [file.positions.view(), file.colors.view()];
  const white = whiteOf(colors);
  const smooth = new SmoothNormals();
  const batches = file.batches.size > 0 ? [...file.batches.values()] : [pointCloud(file)];
  const built = batches.map((batch) => {
    const { vertices, indices } = indexBatch(batch, positions);
    const geometry: Geometry = {
      mode: batch.mode,
      positions: gather(positions, 3, vertices.positions.view()),
      colors: gatherColors(colors, vertices.positions.view(), white),
      uvs: batch.hasUvs ? gather(file.uvs.values, 2, vertices.uvs.view()) : undefined,
      normals: batch.normals === 'given' ? gather(file.normals.values, 3, vertices.normals.view()) : undefined,
      indices,
    };
    const makeNormals = batch.normals === 'smooth' ? smooth.add(vertices, geometry.positions, indices) : undefined;
    return { batch, geometry, makeNormals };
  });
  return built.map(({ batch, geometry, makeNormals }) => [
    batch,
    { ...geometry, normals: makeNormals?.() ?? geometry.normals },
  ]);
}
