// Checks the options of the built-in shading and writes them into a draw's record.
import { checkObject, checkRange, checkVector } from '../common/check.js';
import type { DrawList } from '../device/passes/draw-list.js';
import { IDENTITY } from '../device/draws/fill.js';
import { BasicSlot, Draw, Light, NO_SLOT } from '../device/generated/layout.js';
import type { Heap } from '../device/heap.js';
import type { ShadingWriter } from './rasterizer.js';
import { TextureResource } from './texture.js';
import type { DrawLight, DrawOptions } from './types.js';
import { clearSlots, storeMatrix, writeNormalMatrix } from './vertex-stage.js';

const IDENTITY_3 = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const WHITE = [1, 1, 1, 1];

function writeLight(heap: Heap, list: DrawList, draw: number, light: DrawLight): void {
  const { direction, color = [1, 1, 1], ambient = [0, 0, 0], normalMatrix = IDENTITY_3 } = checkObject('light', light);
  const [x, y, z] = Array.from(checkVector('light.direction', direction, 3));
  const length = Math.sqrt(x * x + y * y + z * z);
  if (length === 0) throw new RangeError('light.direction must not be zero');
  const record = list.reserve(Light.BYTES);
  heap.setFloats(record + Light.direction, [x / length, y / length, z / length]);
  heap.setFloats(record + Light.color, checkVector('light.color', color, 3));
  heap.setFloats(record + Light.ambient, checkVector('light.ambient', ambient, 3));
  writeNormalMatrix(heap, draw, checkVector('light.normalMatrix', normalMatrix, 9));
  heap.setWord(draw + Draw.light, record);
}

function assignSlots(heap: Heap, draw: number, isLit: boolean): void {
  clearSlots(heap, draw);
  heap.setWord(draw + Draw.colorSlot, BasicSlot.Color);
  heap.setWord(draw + Draw.uvSlot, BasicSlot.Uv);
  if (isLit) heap.setWord(draw + Draw.normalSlot, BasicSlot.Normal);
  heap.setWord(draw + Draw.varyingCount, isLit ? BasicSlot.End : BasicSlot.Normal);
}

export const writeBasicShading: ShadingWriter<DrawOptions> = (device, list, draw, mesh, options) => {
  const { heap } = device;
  const { matrix = IDENTITY, color = WHITE, texture, light, alphaCutoff = 0, uniforms } = options;
  if (uniforms !== undefined) throw new TypeError('uniforms need a program');
  heap.setWord(draw + Draw.matrix, storeMatrix(heap, list, 'matrix', matrix));
  checkVector('color', color, 4);
  for (let i = 0; i < 4; i++) heap.setFloat(draw + Draw.color + i * 4, color[i]);
  heap.setFloat(draw + Draw.alphaCutoff, checkRange('alphaCutoff', alphaCutoff, 0, Infinity));
  heap.setWord(draw + Draw.pointSizeSlot, NO_SLOT);
  heap.setFlag(draw + Draw.discards, alphaCutoff > 0);
  if (texture !== undefined)
    heap.setWord(draw + Draw.texture, TextureResource.checkFlat('texture', texture, device).usedBy(list));
  if (light !== undefined) {
    if (!mesh.has('normals')) throw new Error('light needs a mesh with normals');
    writeLight(heap, list, draw, light);
  }
  if (light !== undefined || heap.word(draw + Draw.instanceColors)) assignSlots(heap, draw, light !== undefined);
};
