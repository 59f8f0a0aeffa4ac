import type { Accessor } from '@gltf-transform/core';

/** What stands for 1 in a normalized accessor, by component type. */
const FULL_SCALES: Record<number, number> = { 5120: 127, 5121: 255, 5122: 32767, 5123: 65535, 5125: 4294967295 };

const converted = new WeakMap<Accessor, Float32Array>();

/** An accessor's values, which must come `size` to an element. An accessor always gives the same array. */
export function readFloats(accessor: Accessor, name: string, size: number): Float32Array {
  if (accessor.getElementSize() !== size)
    throw new TypeError(`${name} must have ${size} numbers an element, but is ${accessor.getType()}`);
  const stored = accessor.getArray() ?? new Float32Array();
  if (stored instanceof Float32Array) return stored;
  let floats = converted.get(accessor);
  if (!floats) {
    converted.set(accessor, (floats = new Float32Array(stored)));
    const fullScale = FULL_SCALES[accessor.getComponentType()];
    if (accessor.getNormalized())
      for (let i = 0; i < floats.length; i++) floats[i] = Math.max(floats[i] / fullScale, -1);
  }
  return floats;
}

/** rgba, from rgb or rgba. */
export function readColors(accessor: Accessor, name: string): Float32Array {
  if (accessor.getElementSize() !== 3) return readFloats(accessor, name, 4);
  const rgb = readFloats(accessor, name, 3);
  const rgba = new Float32Array((rgb.length / 3) * 4).fill(1);
  for (let from = 0, to = 0; from < rgb.length; from += 3, to += 4) {
    rgba[to] = rgb[from];
    rgba[to + 1] = rgb[from + 1];
    rgba[to + 2] = rgb[from + 2];
  }
  return rgba;
}
