// Arithmetic on the four bytes of a word at once, modulo 256, for PNG's filters. Top bits are handled apart, so that
// nothing carries from one byte to the next.
const TOP_BITS = 0x80808080 | 0;

export const addBytes = (a: number, b: number): number => ((a & ~TOP_BITS) + (b & ~TOP_BITS)) ^ ((a ^ b) & TOP_BITS);

export const subtractBytes = (a: number, b: number): number =>
  ((a | TOP_BITS) - (b & ~TOP_BITS)) ^ ((a ^ ~b) & TOP_BITS);

/** Rounded down. */
export const averageBytes = (a: number, b: number): number => ((a & b) + (((a ^ b) >> 1) & ~TOP_BITS)) | 0;
