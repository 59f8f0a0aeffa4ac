// The last step for OBJ, STL and PLY alike: mends a geometry and gives it a material.
import type { Material, Part } from 'rastrum';
import { checkLimit } from '../file-limits.js';
import type { ReadContext } from '../types.js';
import { gather, indexList } from './number-list.js';

export interface Geometry {
  mode: 'triangles' | 'lines' | 'points';
  positions: Float32Array;
  colors?: Float32Array;
  uvs?: Float32Array;
  normals?: Float32Array;
  indices?: Uint32Array;
}

export const CORNERS = { triangles: 3, lines: 2, points: 1 };

/** Dark enough to stand out on a white page, light enough on a black one. */
const PLAIN_COLOR = [0.45, 0.47, 0.5, 1];
const POINT_SIZE = 2;

/** Replaces indices by copies of the vertices. */
export function unweld({ mode, positions, colors, uvs, normals }: Geometry, indices: Uint32Array): Geometry {
  checkLimit('vertices', indices.length);
  return {
    mode,
    positions: gather(positions, 3, indices),
    colors: colors && gather(colors, 4, indices),
    uvs: uvs && gather(uvs, 2, indices),
    normals: normals && gather(normals, 3, indices),
  };
}

function isFinite(values: Float32Array): boolean {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return Number.isFinite(sum);
}

function keepFinite(geometry: Geometry): Geometry {
  const { positions, indices, mode } = geometry;
  const kept = indexList();
  const count = indices?.length ?? positions.length / 3;
  for (let start = 0; start < count; start += CORNERS[mode]) {
    const mark = kept.length;
    let sum = 0;
    for (let corner = start; corner < start + CORNERS[mode]; corner++) {
      const vertex = indices?.[corner] ?? corner;
      sum += positions[vertex * 3] + positions[vertex * 3 + 1] + positions[vertex * 3 + 2];
      kept.push(vertex);
    }
    if (!Number.isFinite(sum)) kept.length = mark;
  }
  return unweld(geometry, kept.view());
}

/** Without a material of the file's own, or a colour in it, the part is grey unless its vertices or a map colour it. */
export function makePart(source: Geometry, context: ReadContext, own: Material = {}): Part {
  let geometry = source;
  checkLimit('vertices', geometry.positions.length / 3);
  checkLimit('indices', geometry.indices?.length ?? 0);
  if (!isFinite(geometry.positions)) {
    context.warn('some vertices are not finite numbers; what uses them was left out');
    geometry = keepFinite(geometry);
  }
  // Exporters write zeros, or worse, when they have no normals.
  if (geometry.normals?.every((value) => !value)) geometry.normals = undefined;
  for (const values of [geometry.normals, geometry.uvs])
    if (values && !isFinite(values)) values.forEach((value, i) => (values[i] = Number.isFinite(value) ? value : 0));

  const material: Material = { doubleSided: true, roughness: 0.6, ...own };
  if (!geometry.uvs) for (const map of ['colorMap', 'emissiveMap', 'normalMap'] as const) delete material[map];
  if (own.emissiveMap && !material.emissiveMap) delete material.emissive;
  if (!geometry.colors && !material.colorMap) material.color ??= [...PLAIN_COLOR];
  if (geometry.mode === 'points') material.pointSize = POINT_SIZE;
  if (geometry.mode !== 'triangles' && !geometry.normals) material.shading = 'unlit';
  return { geometry, material };
}
