// Arithmetic on a pixel in one integer, red lowest. Every other byte is worked at once, each in 16 bits.

export const EVEN_BYTES = 0x00ff00ff;
export const HALVES = 0x00800080;

const clampByte = (value: number) => (value < 0 ? 0 : value > 255 ? 255 : value);

/** Rounds and clamps channels that run from 0 to 255. */
export function pack(red: number, green: number, blue: number, alpha: number): number {
  const r = (red + 0.5) | 0,
    g = (green + 0.5) | 0,
    b = (blue + 0.5) | 0,
    a = (alpha + 0.5) | 0;
  if ((r | g | b | a) >> 8 === 0) return r | (g << 8) | (b << 16) | (a << 24);
  return clampByte(r) | (clampByte(g) << 8) | (clampByte(b) << 16) | (clampByte(a) << 24);
}

/** Goes `share` 256ths of the way between two pairs of even bytes. */
export function mixPairs(from: number, to: number, share: number): number {
  return (((from << 8) + Math.imul(to - from, share) + HALVES) >> 8) & EVEN_BYTES;
}
