// What an image holds, and copies of it with other values.
import type { TextureData } from 'rastrum';
import type { Steps } from '../../common/pace.js';
import { inAnyChunk, inChunks } from '../steps.js';

type Texels = TextureData['data'];

/** `'cut-out'` is nearly all 0 or 255, as in leaves and fences, which are better masked than blended. */
export type AlphaKind = 'opaque' | 'clear' | 'cut-out' | 'graded';

export function* alphaKindOf(data: Texels): Steps<AlphaKind> {
  const hasAlpha = yield* inAnyChunk(data.length, (start, end) => {
    for (let i = start + 3; i < end; i += 4) if (data[i] < 255) return true;
    return false;
  });
  if (!hasAlpha) return 'opaque';
  const counts = new Uint32Array(256);
  yield* inChunks(data.length, (start, end) => {
    for (let i = start + 3; i < end; i += 4) counts[data[i]]++;
  });
  if (counts[0] === data.length / 4) return 'clear';
  const countOf = (from: number, to: number): number => counts.subarray(from, to).reduce((sum, it) => sum + it);
  return countOf(16, 240) < countOf(0, 16) / 4 ? 'cut-out' : 'graded';
}

/** A normal map is blue on the whole, where a height map is grey. */
export function* holdsNormals(data: Texels): Steps<boolean> {
  let blueness = 0;
  yield* inChunks(data.length, (start, end) => {
    let sum = 0;
    for (let i = start; i < end; i += 4) sum += data[i + 2] - data[i];
    blueness += sum;
  });
  return blueness > (data.length / 4) * 32;
}

/** For each byte, what `-mm base gain` makes of it. */
export const levelsOf = ([base, gain]: number[]): Uint8ClampedArray =>
  new Uint8ClampedArray(256).map((_, byte) => base * 255 + gain * byte);

/** With a `channel`, the copy is its grey. */
export function recolor(data: Texels, range: number[], channel: number | undefined, copy: Uint8Array): Steps {
  const levels = levelsOf(range);
  return inChunks(data.length, (start, end) => {
    for (let i = start; i < end; i += 4) {
      for (let k = 0; k < 3; k++) copy[i + k] = levels[data[i + (channel ?? k)]];
      copy[i + 3] = data[i + 3];
    }
  });
}
