import { readFileSync } from 'node:fs';

export const exrFile = (name: string) => readFileSync(new URL(`exr/${name}.exr`, import.meta.url));

/** A Radiance file with these bytes after its header. */
export function radiance(
  width: number,
  height: number,
  pixels: number[],
  header = 'FORMAT=32-bit_rle_rgbe',
): Uint8Array {
  return Buffer.concat([Buffer.from(`#?RADIANCE\n${header}\n\n-Y ${height} +X ${width}\n`), Uint8Array.from(pixels)]);
}

/** A row of eight pixels in runs: one red, greens that rise, no blue and one exponent. */
export const runRow = (exponent: number): number[] => [
  2,
  2,
  0,
  8,
  136,
  200,
  8,
  0,
  1,
  2,
  3,
  4,
  5,
  6,
  7,
  136,
  0,
  136,
  exponent,
];
