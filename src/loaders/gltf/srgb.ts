// Conversions between sRGB bytes and linear light, in arithmetic that every engine does alike.

function decode(encoded: number): number {
  if (encoded <= 0.04045) return encoded / 12.92;
  // The power 2.4 is a square times that square's fifth root, which Newton's method finds.
  const base = (encoded + 0.055) / 1.055;
  const square = base * base;
  let root = 1;
  for (let i = 0; i < 12; i++) root = (4 * root + square / (root * root * root * root)) / 5;
  return square * root;
}

const STEPS = 8191;

export function createSrgbTables(): { linearOfByte: Float64Array; toByte: (linear: number) => number } {
  const bytes = new Uint8Array(STEPS + 1);
  for (let byte = 1; byte < 256; byte++) bytes.fill(byte, Math.ceil(decode((byte - 0.5) / 255) * STEPS));
  return {
    linearOfByte: Float64Array.from({ length: 256 }, (_, byte) => decode(byte / 255)),
    toByte: (linear) => bytes[Math.round(linear * STEPS)],
  };
}
