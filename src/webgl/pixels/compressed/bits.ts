/** At most 16 bits, where bit 0 is the lowest of byte 0. Those past the end are zeros. */
export function bitsAt(bytes: Uint8Array, position: number, count: number): number {
  const at = Math.floor(position / 8);
  const window = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);
  return (window >> (position & 7)) & ((1 << count) - 1);
}
