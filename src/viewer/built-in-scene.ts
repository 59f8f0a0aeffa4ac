import { vec3 } from 'gl-matrix';
import { SceneNode, type MeshData, type TextureData } from 'rastrum';

const TURN = 2 * Math.PI;

/** A closed curve, for `along` from 0 to 1. */
type Curve = (along: number) => vec3;

const trefoil: Curve = (along) => {
  const distance = 1 + 0.45 * Math.cos(3 * TURN * along);
  return [
    distance * Math.sin(2 * TURN * along),
    distance * Math.cos(2 * TURN * along),
    0.55 * Math.sin(3 * TURN * along),
  ];
};

const circle: Curve = (along) => [1.95 * Math.sin(TURN * along), 1.95 * Math.cos(TURN * along), 0];

/** A chequered knot in vertex colours, inside a translucent ring. */
export function createBuiltInScene(): SceneNode {
  const knot = { geometry: createTube(trefoil, 0.26), material: { colorMap: { texture: createChequers() } } };
  const ring = {
    geometry: { ...createTube(circle, 0.11), colors: undefined },
    material: { color: [0.5, 0.75, 1, 0.5] },
  };
  return new SceneNode({ parts: [knot] }).add(new SceneNode({ parts: [ring] }).rotate(TURN / 4, [1, 0.3, 0]));
}

function createTube(curve: Curve, radius: number, rings = 320, sides = 32): MeshData {
  const positions: number[] = [];
  const normals: number[] = [];
  const colors: number[] = [];
  const uvs: number[] = [];
  const indices: number[] = [];
  for (let ring = 0; ring <= rings; ring++) {
    const along = ring / rings;
    const center = curve(along);
    const forward = vec3.normalize(
      vec3.create(),
      vec3.subtract(vec3.create(), curve(along + 1e-4), curve(along - 1e-4)),
    );
    // Neither curve ever runs along z, so this product is never zero.
    const across = vec3.normalize(vec3.create(), vec3.cross(vec3.create(), forward, [0, 0, 1]));
    const up = vec3.cross(vec3.create(), forward, across);
    const color = [0, 1, 2].map((channel) => 0.5 + 0.42 * Math.cos(TURN * (along - channel / 3)));

    for (let side = 0; side <= sides; side++) {
      const around = side / sides;
      const normal = vec3.scale(vec3.create(), across, Math.cos(TURN * around));
      vec3.scaleAndAdd(normal, normal, up, Math.sin(TURN * around));
      positions.push(...vec3.scaleAndAdd(vec3.create(), center, normal, radius));
      normals.push(...normal);
      colors.push(...color, 1);
      uvs.push(along * 42, around * 4);

      if (ring === rings || side === sides) continue;
      const here = ring * (sides + 1) + side;
      const ahead = here + sides + 1;
      indices.push(here, here + 1, ahead, ahead, here + 1, ahead + 1);
    }
  }
  return { positions, normals, colors, uvs, indices };
}

function createChequers(size = 64): TextureData {
  const data = new Uint8Array(size * size * 4).fill(255);
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      const at = (y * size + x) * 4;
      if ((x ^ y) & (size / 2)) data.fill(175, at, at + 3);
    }
  }
  return {
    width: size,
    height: size,
    data,
    minFilter: 'linear-mipmap-linear',
    magFilter: 'linear',
    wrapS: 'repeat',
    wrapT: 'repeat',
  };
}
