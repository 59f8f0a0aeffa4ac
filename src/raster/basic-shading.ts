// Checks the options of the built-in shading and writes them into a draw's record.
import { checkArray, checkFinite, checkObject, checkRange, checkVector } from '../check.js';
import type { Device } from './device.js';
import type { DrawList } from './draw-list.js';
import { Draw, Light } from './generated/layout.js';
import type { Heap } from './heap.js';
import type { MeshResource } from './mesh.js';
import { TextureResource } from './texture.js';
import type { DrawLight, DrawOptions } from './types.js';

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const IDENTITY_3 = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const WHITE = [1, 1, 1, 1];

/** NaN is allowed: like a NaN position, it drops the primitives. */
function writeMatrix(heap: Heap, address: number, matrix: ArrayLike<number>): void {
  checkArray('matrix', matrix, 16);
  for (let i = 0; i < 16; i++) {
    const value = matrix[i];
    if (typeof value !== 'number') checkFinite(`matrix[${i}]`, value);
    heap.setFloat(address + i * 4, value);
  }
}

function writeLight(heap: Heap, list: DrawList, light: DrawLight): number {
  const { direction, color = [1, 1, 1], ambient = [0, 0, 0], normalMatrix = IDENTITY_3 } = checkObject('light', light);
  const [x, y, z] = Array.from(checkVector('light.direction', direction, 3));
  const length = Math.sqrt(x * x + y * y + z * z);
  if (length === 0) throw new RangeError('light.direction must not be zero');
  const record = list.reserve(Light.BYTES);
  heap.setFloats(record + Light.direction, [x / length, y / length, z / length]);
  heap.setFloats(record + Light.color, checkVector('light.color', color, 3));
  heap.setFloats(record + Light.ambient, checkVector('light.ambient', ambient, 3));
  checkVector('light.normalMatrix', normalMatrix, 9);
  for (let i = 0; i < 9; i++)
    heap.setFloat(record + Light.normalX + Math.floor(i / 3) * 16 + (i % 3) * 4, normalMatrix[i]);
  return record;
}

export function writeBasicShading(
  device: Device,
  list: DrawList,
  draw: number,
  mesh: MeshResource,
  options: DrawOptions,
): void {
  const { heap } = device;
  const { matrix = IDENTITY, color = WHITE, texture, light, alphaCutoff = 0 } = options;
  writeMatrix(heap, draw + Draw.matrixX, matrix);
  checkVector('color', color, 4);
  for (let i = 0; i < 4; i++) heap.setFloat(draw + Draw.color + i * 4, color[i]);
  heap.setFloat(draw + Draw.alphaCutoff, checkRange('alphaCutoff', alphaCutoff, 0, Infinity));
  heap.setWord(
    draw + Draw.texture,
    texture === undefined ? 0 : TextureResource.check('texture', texture, device).usedBy(list),
  );
  if (light !== undefined && !mesh.has('normals')) throw new Error('light needs a mesh with normals');
  heap.setWord(draw + Draw.light, light === undefined ? 0 : writeLight(heap, list, light));
}
