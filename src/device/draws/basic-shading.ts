// The shading that needs no program and no material: a matrix, a colour, a texture and one light.
import { BasicSlot, Draw, Light, NO_SLOT } from '../generated/layout.js';
import { type TextureView, sampleIn } from '../images/texture-view.js';
import type { Heap } from '../memory/heap.js';
import type { Pass } from '../passes/pass.js';
import type { Mesh } from '../resources/mesh.js';
import type { ShadingTraits } from './fast-paths.js';

export const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

const SLOTS = [
  Draw.colorSlot,
  Draw.uvSlot,
  Draw.uv1Slot,
  Draw.normalSlot,
  Draw.positionSlot,
  Draw.tangentSlot,
  Draw.pointSizeSlot,
];

export interface BasicLight {
  /** Towards the light, and of unit length. */
  direction: ArrayLike<number>;
  color: ArrayLike<number>;
  ambient: ArrayLike<number>;
  normalMatrix: ArrayLike<number>;
}

export interface BasicShading {
  /** Model to clip coordinates. */
  matrix: ArrayLike<number>;
  color: ArrayLike<number>;
  texture: TextureView | undefined;
  light: BasicLight | undefined;
  alphaCutoff: number;
}

/** The address of the identity, as 16 f64. */
export const storeIdentity = (pass: Pass): number =>
  pass.recordOf(IDENTITY) ?? pass.remember(IDENTITY, pass.storeDoubles(IDENTITY));

export function clearSlots(heap: Heap, draw: number): void {
  for (const slot of SLOTS) heap.setWord(draw + slot, NO_SLOT);
}

function writeLight(pass: Pass, draw: number, light: BasicLight): void {
  const { heap } = pass;
  const record = pass.reserve(Light.BYTES);
  for (const field of ['direction', 'color', 'ambient'] as const) heap.setFloats(record + Light[field], light[field]);
  heap.setMatrix3(draw + Draw.normalX, light.normalMatrix);
  heap.setWord(draw + Draw.light, record);
}

function assignSlots(heap: Heap, draw: number, isLit: boolean): void {
  clearSlots(heap, draw);
  heap.setWord(draw + Draw.colorSlot, BasicSlot.Color);
  heap.setWord(draw + Draw.uvSlot, BasicSlot.Uv);
  if (isLit) heap.setWord(draw + Draw.normalSlot, BasicSlot.Normal);
  heap.setWord(draw + Draw.varyingCount, isLit ? BasicSlot.End : BasicSlot.Normal);
}

export function writeBasicShading(pass: Pass, draw: number, shading: BasicShading, mesh: Mesh): ShadingTraits {
  const { heap } = pass;
  const { matrix, color, texture, light, alphaCutoff } = shading;
  heap.setWord(draw + Draw.matrix, pass.storeDoubles(matrix));
  for (let i = 0; i < 4; i++) heap.setFloat(draw + Draw.color + i * 4, color[i]);
  heap.setFloat(draw + Draw.alphaCutoff, alphaCutoff);
  heap.setWord(draw + Draw.pointSizeSlot, NO_SLOT);
  heap.setFlag(draw + Draw.discards, alphaCutoff > 0);
  if (texture) heap.setWord(draw + Draw.texture, sampleIn(pass, texture));
  if (light) writeLight(pass, draw, light);
  if (light || heap.word(draw + Draw.instanceColors)) assignSlots(heap, draw, light !== undefined);
  if (mesh.corners > 1) return { isPointwise: false };
  const hasOpaqueColors = mesh.has('colors') && !mesh.shape.colorsHaveAlpha && color[3] === 1;
  return { isPointwise: hasOpaqueColors && !texture && !heap.word(draw + Draw.varyingCount) };
}
