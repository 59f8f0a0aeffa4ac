import { checkLimit } from '../file-limits.js';
import type { Geometry } from '../mesh/make-part.js';
import { PositionList } from '../mesh/position-list.js';
import { findScalars, openColors } from './columns.js';
import type { Element } from './header.js';
import type { Records } from './records.js';

export function readVertices(element: Element, records: Records): { points: Geometry; origin: number[] } {
  const xyz = findScalars(element, 'x y z', 'x y');
  if (!xyz) throw new Error('the vertices have no x, y and z');
  const count = checkLimit('vertices', element.count);
  const normal = findScalars(element, 'nx ny nz', 'normal_x normal_y normal_z');
  const uv = findScalars(element, 's t', 'u v', 'texture_u texture_v', 'texture_s texture_t');
  const positions = new PositionList(count);
  const normals = normal && new Float32Array(count * 3);
  const uvs = uv && new Float32Array(count * 2);
  const colors = openColors(element);

  records.forEach(element, (vertex) => {
    const { scalars } = records;
    positions.add(scalars[xyz[0]], scalars[xyz[1]], xyz.length > 2 ? scalars[xyz[2]] : 0);
    if (normals) for (let axis = 0; axis < 3; axis++) normals[vertex * 3 + axis] = scalars[normal[axis]];
    if (uvs) {
      uvs[vertex * 2] = scalars[uv[0]];
      uvs[vertex * 2 + 1] = 1 - scalars[uv[1]];
    }
    colors?.add(scalars);
  });
  const points: Geometry = { mode: 'points', positions: positions.view(), normals, uvs, colors: colors?.finish() };
  return { points, origin: positions.origin };
}
