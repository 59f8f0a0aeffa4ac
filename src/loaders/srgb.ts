// Conversions between sRGB bytes and linear light.
import type { Steps } from '../common/pace.js';
import { srgbToLinear } from '../common/srgb.js';
import { inAnyChunk, inChunks } from './steps.js';

const STEPS = 8191;

export function createSrgbTables(): { linearOfByte: Float64Array; toByte: (linear: number) => number } {
  const bytes = new Uint8Array(STEPS + 1);
  for (let byte = 1; byte < 256; byte++) bytes.fill(byte, Math.ceil(srgbToLinear((byte - 0.5) / 255) * STEPS));
  return {
    linearOfByte: Float64Array.from({ length: 256 }, (_, byte) => srgbToLinear(byte / 255)),
    toByte: (linear) => bytes[Math.round(linear * STEPS)],
  };
}

export const LINEAR_BYTES = /* @__PURE__ */ Float32Array.from({ length: 256 }, (_, byte) => srgbToLinear(byte / 255));

/** Whether a red, green or blue of some rgba is as large as this. */
export const reaches = (colors: Float32Array, least: number): Steps<boolean> =>
  inAnyChunk(colors.length, (start, end) => {
    for (let i = start; i < end; i++) if (colors[i] >= least && i % 4 < 3) return true;
    return false;
  });

/** Files that do not say write colours in 0..1 or in 0..255. */
export function* whiteOf(colors: Float32Array): Steps<number> {
  return (yield* reaches(colors, 2)) ? 255 : 1;
}

/** Turns sRGB rgba into linear, in place. Alpha is left as it is. */
export const linearizeColors = (colors: Float32Array, white: number): Steps =>
  inChunks(colors.length, (start, end) => {
    for (let i = start; i < end; i++) {
      if (i % 4 === 3) continue;
      const value = colors[i];
      colors[i] = white === 255 && value === (value & 255) ? LINEAR_BYTES[value & 255] : srgbToLinear(value / white);
    }
  });
