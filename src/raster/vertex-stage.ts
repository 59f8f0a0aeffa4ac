// Checks what decides where a draw's vertices go, its matrix and its instances, and writes that into its record.
import { checkArray, checkFinite, checkInteger, checkObject } from '../common/check.js';
import { MAX_INSTANCES } from '../common/limits.js';
import type { DrawList } from '../device/passes/draw-list.js';
import { Draw, NO_SLOT } from '../device/generated/layout.js';
import type { Heap } from '../device/heap.js';
import type { Instances } from './types.js';

const SLOTS = [
  Draw.colorSlot,
  Draw.uvSlot,
  Draw.uv1Slot,
  Draw.normalSlot,
  Draw.positionSlot,
  Draw.tangentSlot,
  Draw.pointSizeSlot,
];

/** Returns the address of 16 f64. NaN is allowed: like a NaN position, it drops the primitives. */
export function storeMatrix(heap: Heap, list: DrawList, name: string, matrix: ArrayLike<number>): number {
  checkArray(name, matrix, 16);
  const address = list.reserve(128);
  const { f64 } = heap;
  for (let i = 0; i < 16; i++) {
    const value = matrix[i];
    if (typeof value !== 'number') checkFinite(`${name}[${i}]`, value);
    f64[(address >>> 3) + i] = value;
  }
  return address;
}

export function writeNormalMatrix(heap: Heap, draw: number, matrix: ArrayLike<number>): void {
  for (let column = 0; column < 3; column++) {
    for (let row = 0; row < 3; row++)
      heap.setFloat(draw + Draw.normalX + column * 16 + row * 4, matrix[column * 3 + row]);
  }
}

export function clearSlots(heap: Heap, draw: number): void {
  for (const slot of SLOTS) heap.setWord(draw + slot, NO_SLOT);
}

export function storeFloats(heap: Heap, list: DrawList, values: ArrayLike<number>): number {
  const address = list.reserve(values.length * 4);
  heap.setFloats(address, values);
  return address;
}

/** Returns how many instances there are. */
export function writeInstances(heap: Heap, list: DrawList, draw: number, instances: Instances | number): number {
  if (typeof instances === 'number') return checkInteger('instances', instances, 0, MAX_INSTANCES);
  const { matrices, colors } = checkObject('instances', instances);
  const count = checkArray('instances.matrices', matrices).length / 16;
  if (!Number.isInteger(count))
    throw new RangeError(`instances.matrices must have 16 values for each instance, but has ${matrices.length}`);
  if (count > MAX_INSTANCES)
    throw new RangeError(`instances.matrices has ${count} instances; the limit is ${MAX_INSTANCES}`);
  if (colors !== undefined)
    heap.setWord(
      draw + Draw.instanceColors,
      storeFloats(heap, list, checkArray('instances.colors', colors, count * 4)),
    );

  if (matrices instanceof Float32Array) {
    heap.setWord(draw + Draw.instanceMatrices, storeFloats(heap, list, matrices));
  } else {
    const address = list.reserve(matrices.length * 8);
    heap.f64.set(matrices, address >>> 3);
    heap.setWord(draw + Draw.instanceMatrices, address);
    heap.setFlag(draw + Draw.instancesAreDouble, true);
  }
  return count;
}
