const ADLER_MODULUS = 65521;
/** The most bytes after which Adler's sums still fit a signed 32-bit integer. */
const ADLER_SPAN = 3800;

const CRC_POLYNOMIAL = 0xedb88320;
const CRC_OF_BYTE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? CRC_POLYNOMIAL : 0);
  return crc;
});

/** The checksum that ends a zlib stream. */
export function adler32(bytes: Uint8Array): number {
  let sum = 1;
  let sumOfSums = 0;
  for (let start = 0; start < bytes.length; start += ADLER_SPAN) {
    const end = Math.min(start + ADLER_SPAN, bytes.length);
    for (let i = start; i < end; i++) {
      sum = (sum + bytes[i]) | 0;
      sumOfSums = (sumOfSums + sum) | 0;
    }
    sum %= ADLER_MODULUS;
    sumOfSums %= ADLER_MODULUS;
  }
  return ((sumOfSums << 16) | sum) >>> 0;
}

/** The checksum that ends a PNG chunk. */
export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_OF_BYTE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
