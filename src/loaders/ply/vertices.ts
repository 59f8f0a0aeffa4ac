import type { Steps } from '../../common/pace.js';
import { checkLimit } from '../budget.js';
import { Arena } from '../mesh/arena.js';
import type { Geometry } from '../mesh/geometry.js';
import { PositionList } from '../mesh/position-list.js';
import type { ReadContext } from '../types.js';
import { findScalars, openColors } from './columns.js';
import type { Element } from './header.js';
import type { Records } from './records.js';
import { type SplatColumns, openSplats } from './splats.js';

interface Vertices {
  points: Geometry;
  origin: number[];
  splats: SplatColumns | undefined;
}

export function* readVertices(element: Element, records: Records, context: ReadContext): Steps<Vertices> {
  const xyz = findScalars(element, 'x y z', 'x y');
  if (!xyz) throw new Error('the vertices have no x, y and z');
  const count = checkLimit('vertices', element.count);
  const splats = openSplats(element, context);
  const normal = splats ? undefined : findScalars(element, 'nx ny nz', 'normal_x normal_y normal_z');
  const uv = findScalars(element, 's t', 'u v', 'texture_u texture_v', 'texture_s texture_t');
  const arena = new Arena(context.budget);
  const positions = new PositionList(arena, count);
  const normals = normal && arena.create(Float32Array, count * 3);
  const uvs = uv && arena.create(Float32Array, count * 2);
  const colors = splats ? undefined : openColors(element, arena);

  yield* records.forEach(element, (vertex) => {
    const { scalars } = records;
    positions.add(scalars[xyz[0]], scalars[xyz[1]], xyz.length > 2 ? scalars[xyz[2]] : 0);
    if (normals) for (let axis = 0; axis < 3; axis++) normals[vertex * 3 + axis] = scalars[normal[axis]];
    if (uvs) {
      uvs[vertex * 2] = scalars[uv[0]];
      uvs[vertex * 2 + 1] = 1 - scalars[uv[1]];
    }
    colors?.add(scalars);
    splats?.add(scalars);
    return undefined;
  });
  const points: Geometry = {
    mode: 'points',
    positions: positions.view(),
    normals,
    uvs,
    colors: colors && (yield* colors.finish(context)),
  };
  return { points, origin: positions.origin, splats };
}
