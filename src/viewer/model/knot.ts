import { vec3 } from 'gl-matrix';
import type { MeshData } from 'rastrum';

const TURN = 2 * Math.PI;

function trefoil(along: number): vec3 {
  const distance = 1 + 0.45 * Math.cos(3 * TURN * along);
  return [
    distance * Math.sin(2 * TURN * along),
    distance * Math.cos(2 * TURN * along),
    0.55 * Math.sin(3 * TURN * along),
  ];
}

/** A tube along a trefoil knot that faces +z. */
export function knotGeometry(radius: number, rings = 280, sides = 28): MeshData {
  const positions: number[] = [];
  const normals: number[] = [];
  const indices: number[] = [];
  for (let ring = 0; ring <= rings; ring++) {
    const along = ring / rings;
    const center = trefoil(along);
    const forward = vec3.subtract(vec3.create(), trefoil(along + 1e-4), trefoil(along - 1e-4));
    vec3.normalize(forward, forward);
    // The curve never runs along z, so this product is never zero.
    const across = vec3.normalize(vec3.create(), vec3.cross(vec3.create(), forward, [0, 0, 1]));
    const up = vec3.cross(vec3.create(), forward, across);

    for (let side = 0; side <= sides; side++) {
      const around = (TURN * side) / sides;
      const normal = vec3.scale(vec3.create(), across, Math.cos(around));
      vec3.scaleAndAdd(normal, normal, up, Math.sin(around));
      positions.push(...vec3.scaleAndAdd(vec3.create(), center, normal, radius));
      normals.push(...normal);

      if (ring === rings || side === sides) continue;
      const here = ring * (sides + 1) + side;
      const ahead = here + sides + 1;
      indices.push(here, here + 1, ahead, ahead, here + 1, ahead + 1);
    }
  }
  return { positions, normals, indices };
}
