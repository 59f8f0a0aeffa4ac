// Limits on what a file expands to, once its references are followed. Each amount is counted before it is built.
import type { Budget } from '../budget.js';

const GIB = 2 ** 30;

/** The most there may be of each, and the bytes that one takes, as measured in V8. */
const LIMITS = {
  'values in its JSON': [2 ** 25, 0],
  nodes: [2 ** 21, 560],
  // With what a renderer keeps of each outside its rasterizer.
  'parts (nodes × primitives)': [2 ** 20, 400],
  'drawn copies (instances × primitives)': [2 ** 26, 0],
  'morph weights (parts and channels × targets)': [2 ** 24, 8],
  'joint matrices (skinned parts × joints)': [2 ** 24, 0],
  'morph targets': [2 ** 20, 160],
  primitives: [2 ** 20, 700],
  materials: [2 ** 18, 2000],
  'animation channels': [2 ** 22, 80],
  'numbers in its meshes': [2 ** 30, 0],
  'bytes of converted geometry': [4 * GIB, 1],
  'bytes of converted textures': [3 * GIB, 1],
} satisfies Record<string, [most: number, bytes: number]>;

type Unit = keyof typeof LIMITS;

/** What a typed array and its place in a cache take besides its values. */
const ARRAY_BYTES = 300;

export class LimitCounter {
  private readonly counts = new Map<Unit, number>();

  constructor(readonly budget: Budget) {}

  add(unit: Unit, count: number, purpose = `the file's list of ${unit}`): void {
    const [most, bytes] = LIMITS[unit];
    const total = (this.counts.get(unit) ?? 0) + count;
    if (total > most) throw new RangeError(`the file comes to at least ${total} ${unit}; the limit is ${most}`);
    this.counts.set(unit, total);
    if (bytes > 0) this.budget.take(count * bytes, purpose);
  }

  addArray(bytes: number, purpose: string): void {
    this.add('bytes of converted geometry', bytes + ARRAY_BYTES, purpose);
  }

  newFloats(length: number, purpose: string): Float32Array {
    this.addArray(length * 4, purpose);
    return new Float32Array(length);
  }
}
