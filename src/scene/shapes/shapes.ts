// Solid shapes about the origin, with normals, and with uvs that show an image upright: v = 0 is at the top.
import { checkInteger, checkObject, checkRange, checkVector } from '../../common/check.js';
import type { MeshData } from '../../raster/types.js';
import { cos, sin } from '../../common/trigonometry.js';

const MAX_SEGMENTS = 2048;

export const checkLength = (name: string, value: number): number => checkRange(name, value, 0, 1e30);

/** One length for all axes, or one for each. */
export function checkSize(size: number | ArrayLike<number>, axes: number): number[] {
  const lengths = typeof size === 'number' ? Array<number>(axes).fill(size) : checkVector('size', size, axes);
  return Array.from(lengths, (length) => checkLength('size', length));
}

type Patch = (u: number, v: number) => { position: number[]; normal: number[] };

/** Seen from outside, u runs to the right and v downwards. */
function tessellate(patches: Patch[], columns: number, rows: number): MeshData {
  const count = patches.length * (columns + 1) * (rows + 1);
  const [positions, normals, uvs] = [3, 3, 2].map((size) => new Float32Array(count * size));
  const indices: number[] = [];
  const coincide = (a: number, b: number) => [0, 1, 2].every((i) => positions[a * 3 + i] === positions[b * 3 + i]);
  let vertex = 0;
  for (const patch of patches) {
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++, vertex++) {
        const { position, normal } = patch(column / columns, row / rows);
        positions.set(position, vertex * 3);
        normals.set(normal, vertex * 3);
        uvs.set([column / columns, row / rows], vertex * 2);
        if (row === 0 || column === 0) continue;
        const above = vertex - columns - 1;
        // At a pole, one triangle of each pair has no area.
        if (!coincide(above - 1, above)) indices.push(above - 1, vertex - 1, above);
        if (!coincide(vertex - 1, vertex)) indices.push(above, vertex - 1, vertex);
      }
    }
  }
  return { positions, normals, uvs, indices: Uint32Array.from(indices) };
}

/** Sine and cosine of a fraction of a turn, exact at half turns so that seams and poles close. */
function onCircle(turns: number): [number, number] {
  if (turns % 0.5 === 0) return [0, turns % 1 === 0 ? 1 : -1];
  return [sin(2 * Math.PI * turns), cos(2 * Math.PI * turns)];
}

/** Each face's normal, then the directions of right and up on it. */
// prettier-ignore
const BOX_FACES = [
  [[0, 0, 1], [1, 0, 0], [0, 1, 0]], [[0, 0, -1], [-1, 0, 0], [0, 1, 0]],
  [[1, 0, 0], [0, 0, -1], [0, 1, 0]], [[-1, 0, 0], [0, 0, 1], [0, 1, 0]],
  [[0, 1, 0], [1, 0, 0], [0, 0, -1]], [[0, -1, 0], [1, 0, 0], [0, 0, 1]],
];

/** A box. `size` is one length or `[x, y, z]`. */
export function boxGeometry(options: { size?: number | ArrayLike<number> } = {}): MeshData {
  const size = checkSize(checkObject('options', options).size ?? 1, 3);
  const faces = BOX_FACES.map(([normal, right, up]): Patch => (u, v) => ({
    position: size.map((length, i) => length * (normal[i] / 2 + right[i] * (u - 0.5) + up[i] * (0.5 - v))),
    normal,
  }));
  return tessellate(faces, 1, 1);
}

/** A rectangle that faces +z. `size` is one length or `[x, y]`; `segments` cuts each side. */
export function planeGeometry(options: { size?: number | ArrayLike<number>; segments?: number } = {}): MeshData {
  const { size = 1, segments = 1 } = checkObject('options', options);
  const [width, height] = checkSize(size, 2);
  checkInteger('segments', segments, 1, MAX_SEGMENTS);
  const patch: Patch = (u, v) => ({ position: [width * (u - 0.5), height * (0.5 - v), 0], normal: [0, 0, 1] });
  return tessellate([patch], segments, segments);
}

/** A sphere with its poles on y: `segments` around, and `rings` from pole to pole. */
export function sphereGeometry(options: { radius?: number; segments?: number; rings?: number } = {}): MeshData {
  const { radius = 0.5, segments = 48, rings = Math.ceil(segments / 2) } = checkObject('options', options);
  checkLength('radius', radius);
  const patch: Patch = (u, v) => {
    const [[x, z], [across, y]] = [onCircle(u - 0.5), onCircle(v / 2)];
    const normal = [x * across, y, z * across];
    return { position: normal.map((value) => value * radius), normal };
  };
  checkInteger('segments', segments, 3, MAX_SEGMENTS);
  return tessellate([patch], segments, checkInteger('rings', rings, 2, MAX_SEGMENTS));
}

/** A ring around y. `radius` reaches the middle of the tube; `segments` run around the ring, `sides` around the tube. */
export function torusGeometry(
  options: { radius?: number; tubeRadius?: number; segments?: number; sides?: number } = {},
): MeshData {
  const { radius = 0.5, tubeRadius = radius * 0.4, segments = 48, sides = 24 } = checkObject('options', options);
  checkLength('radius', radius);
  checkLength('tubeRadius', tubeRadius);
  const patch: Patch = (u, v) => {
    const [[x, z], [y, outwards]] = [onCircle(u - 0.5), onCircle(0.5 - v)];
    const reach = radius + tubeRadius * outwards;
    return { position: [x * reach, y * tubeRadius, z * reach], normal: [x * outwards, y, z * outwards] };
  };
  checkInteger('segments', segments, 3, MAX_SEGMENTS);
  return tessellate([patch], segments, checkInteger('sides', sides, 3, MAX_SEGMENTS));
}
