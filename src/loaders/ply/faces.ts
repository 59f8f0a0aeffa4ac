// The elements that join vertices: faces, triangle strips and edges.
import { checkLimit } from '../file-limits.js';
import { unweld, type Geometry } from '../mesh/make-part.js';
import { floatList, gather, indexList } from '../mesh/number-list.js';
import { triangulate } from '../mesh/triangulate.js';
import { findList, findScalars, openColors } from './columns.js';
import type { Element } from './header.js';
import type { Records } from './records.js';

/** Geometries by the number of their texture. */
export type JoinReader = (element: Element, records: Records, points: Geometry) => Map<number, Geometry>;

function checkIndex(index: number, { positions }: Geometry, records: Records): number {
  if (index >>> 0 === index && index * 3 < positions.length) return index;
  throw records.error(`vertex index ${index} is out of range: the file has ${positions.length / 3} vertices`);
}

function findCorners(element: Element): number {
  const place = findList(element, 'vertex_indices', 'vertex_index');
  if (place === undefined) throw new Error(`the ${element.name} element has no list named "vertex_indices"`);
  return place;
}

function splitByTexture(geometry: Geometry, textureOfCorner: Uint32Array): Map<number, Geometry> {
  const groups = new Map<number, ReturnType<typeof indexList>>();
  textureOfCorner.forEach((texture, corner) => {
    if (!groups.has(texture)) checkLimit('parts', groups.set(texture, indexList()).size);
    groups.get(texture)?.push(geometry.indices?.[corner] ?? corner);
  });
  return new Map(Array.from(groups, ([texture, corners]) => [texture, unweld(geometry, corners.view())]));
}

const isOneColor = (colors: Float32Array): boolean => colors.every((value, i) => value === colors[i % 4]);

export const readFaces: JoinReader = (element, records, points) => {
  const cornersAt = findCorners(element);
  const uvsAt = findList(element, 'texcoord');
  const [textureAt] = findScalars(element, 'texnumber') ?? [];
  // Vertex colours are the finer of the two, unless they are only a filler.
  const colors = !points.colors || isOneColor(points.colors) ? openColors(element) : undefined;
  const indices = indexList(checkLimit('indices', element.count * 3));
  const [uvs, faceOfCorner, textureOfCorner] = [floatList(), indexList(), indexList()];

  records.forEach(element, (face) => {
    const corners = records.lists[cornersAt];
    for (const index of corners) checkIndex(index, points, records);
    colors?.add(records.scalars);
    for (const corner of triangulate(points.positions, corners)) {
      indices.push(corners[corner]);
      if (colors) faceOfCorner.push(face);
      if (textureAt !== undefined) textureOfCorner.push(records.scalars[textureAt]);
      if (uvsAt === undefined) continue;
      uvs.push(records.lists[uvsAt][corner * 2] ?? 0);
      uvs.push(1 - (records.lists[uvsAt][corner * 2 + 1] ?? 0));
    }
    checkLimit('indices', indices.length);
  });

  let geometry: Geometry = { ...points, mode: 'triangles', indices: indices.view() };
  const faceColors = colors?.finish();
  const usesFaceColors = faceColors && !(points.colors && isOneColor(faceColors));
  if (usesFaceColors || uvsAt !== undefined) geometry = unweld(geometry, indices.view());
  if (usesFaceColors) geometry.colors = gather(faceColors, 4, faceOfCorner.view());
  if (uvsAt !== undefined) geometry.uvs = uvs.view();
  return textureAt === undefined ? new Map([[0, geometry]]) : splitByTexture(geometry, textureOfCorner.view());
};

/** An index of −1 starts another strip. */
export const readStrips: JoinReader = (element, records, points) => {
  const cornersAt = findCorners(element);
  const indices = indexList();
  records.forEach(element, () => {
    const strip = records.lists[cornersAt];
    for (let i = 0, run = 0; i < strip.length; i++) {
      run = strip[i] === -1 ? 0 : run + 1;
      if (run < 3) continue;
      for (const back of run % 2 ? [2, 1, 0] : [1, 2, 0]) indices.push(checkIndex(strip[i - back], points, records));
    }
  });
  return new Map([[0, { ...points, mode: 'triangles', indices: indices.view() }]]);
};

export const readEdges: JoinReader = (element, records, points) => {
  const ends = findScalars(element, 'vertex1 vertex2') ?? [];
  const colors = openColors(element);
  const indices = indexList();
  records.forEach(element, () => {
    for (const end of ends) indices.push(checkIndex(records.scalars[end], points, records));
    colors?.add(records.scalars);
  });
  const geometry: Geometry = { ...points, mode: 'lines', indices: indices.view() };
  if (!colors) return new Map([[0, geometry]]);
  const edgeOfEnd = indices.view().map((_, end) => end >> 1);
  return new Map([[0, { ...unweld(geometry, indices.view()), colors: gather(colors.finish(), 4, edgeOfEnd) }]]);
};
