// EAC, appendix C.1 of OpenGL ES 3.0: one channel, as a base and a scaled offset for each texel.

/** The offsets of indices 0 to 3 in each table. Those of 4 to 7 are their one's complements. */
// prettier-ignore
const OFFSETS = [
  -3, -6, -9, -15,   -3, -7, -10, -13,   -2, -5, -8, -13,   -2, -4, -6, -13,
  -3, -6, -8, -12,   -3, -7, -9, -11,    -4, -7, -8, -11,   -3, -5, -8, -11,
  -2, -6, -8, -10,   -2, -5, -8, -10,    -2, -4, -8, -10,   -2, -5, -7, -10,
  -3, -4, -7, -10,   -1, -2, -3, -10,    -4, -6, -8, -9,    -3, -5, -7, -9,
];

/** The indices run down the columns, from the highest bits. */
function offsetOf(bytes: Uint8Array, at: number, texel: number): number {
  const place = 4 * (texel & 3) + (texel >> 2);
  const start = at + 2 + 3 * (place >> 3);
  const indices = (bytes[start] << 16) | (bytes[start + 1] << 8) | bytes[start + 2];
  const index = (indices >> (21 - 3 * (place & 7))) & 7;
  const offset = OFFSETS[4 * (bytes[at + 1] & 15) + (index & 3)];
  return index < 4 ? offset : ~offset;
}

export function decodeEacAlpha(bytes: Uint8Array, at: number, texels: Float32Array): void {
  const scale = bytes[at + 1] >> 4;
  for (let texel = 0; texel < 16; texel++) {
    texels[4 * texel + 3] = Math.min(Math.max(bytes[at] + scale * offsetOf(bytes, at, texel), 0), 255);
  }
}

/** Eleven bits, given as 0 to 1, or if signed −1 to 1. */
export function decodeEacChannel(
  bytes: Uint8Array,
  at: number,
  texels: Float32Array,
  channel: number,
  isSigned: boolean,
): void {
  const base = isSigned ? 8 * Math.max((bytes[at] << 24) >> 24, -127) : 8 * bytes[at] + 4;
  const scale = 8 * (bytes[at + 1] >> 4) || 1;
  const most = isSigned ? 1023 : 2047;
  const least = isSigned ? -most : 0;
  for (let texel = 0; texel < 16; texel++) {
    texels[4 * texel + channel] = Math.min(Math.max(base + scale * offsetOf(bytes, at, texel), least), most) / most;
  }
}
