// Conversions between sRGB bytes and linear light.
import { srgbToLinear } from '../../common/srgb.js';

const STEPS = 8191;

export function createSrgbTables(): { linearOfByte: Float64Array; toByte: (linear: number) => number } {
  const bytes = new Uint8Array(STEPS + 1);
  for (let byte = 1; byte < 256; byte++) bytes.fill(byte, Math.ceil(srgbToLinear((byte - 0.5) / 255) * STEPS));
  return {
    linearOfByte: Float64Array.from({ length: 256 }, (_, byte) => srgbToLinear(byte / 255)),
    toByte: (linear) => bytes[Math.round(linear * STEPS)],
  };
}
