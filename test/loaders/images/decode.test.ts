import { crc32, deflateSync } from 'node:zlib';
import jpeg from 'jpeg-js';
import { describe, expect, it } from 'vitest';
import { decodeImage } from '../../../src/loaders/images/index.js';
import { solid, solidKtx2, solidWebp } from '../compressed-files.js';

const word = (value: number) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

/** One pixel wide and two high. */
function png(
  colorType: number,
  depth: number,
  rows: number[][],
  extra: Record<string, number[]> = {},
  interlace = 0,
  width = 1,
) {
  const chunks = {
    IHDR: [...word(width), ...word(2), depth, colorType, 0, 0, interlace],
    ...extra,
    IDAT: [...deflateSync(Uint8Array.from(rows.flatMap((row) => [0, ...row])))],
    IEND: [],
  };
  const bytes = Object.entries(chunks).flatMap(([type, data]) => {
    const body = Buffer.from([...Buffer.from(type), ...data]);
    return [...word(data.length), ...body, ...word(crc32(body))];
  });
  return Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, ...bytes);
}

const grey = (value: number, alpha = 255) => [value, value, value, alpha];
const wide = (...values: number[]) => values.flatMap((value) => [value, value]);
const PLTE = [1, 2, 3, 4, 5, 6];
const OPAQUE = [1, 2, 3, 255, 4, 5, 6, 255];
type Case = [string, Uint8Array, number[]];

const PNGS: Case[] = [
  ...[1, 2, 4, 8].flatMap((depth): Case[] => [
    [`${depth}-bit grey`, png(0, depth, [[1 << (8 - depth)], [0]]), [...grey(255 / (2 ** depth - 1)), ...grey(0)]],
    [`${depth}-bit palette`, png(3, depth, [[0], [1 << (8 - depth)]], { PLTE }), OPAQUE],
  ]),
  ['16-bit grey', png(0, 16, [wide(255), wide(10)]), [...grey(255), ...grey(10)]],
  [
    'grey and alpha',
    png(4, 8, [
      [9, 1],
      [200, 2],
    ]),
    [...grey(9, 1), ...grey(200, 2)],
  ],
  ['16-bit grey and alpha', png(4, 16, [wide(9, 1), wide(200, 2)]), [...grey(9, 1), ...grey(200, 2)]],
  [
    'RGB',
    png(2, 8, [
      [1, 2, 3],
      [4, 5, 6],
    ]),
    OPAQUE,
  ],
  [
    'interlaced RGB',
    png(
      2,
      8,
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
      {},
      1,
    ),
    OPAQUE,
  ],
  ['16-bit RGB', png(2, 16, [wide(1, 2, 3), wide(4, 5, 6)]), OPAQUE],
  [
    'RGBA',
    png(6, 8, [
      [1, 2, 3, 0],
      [5, 6, 7, 8],
    ]),
    [1, 2, 3, 0, 5, 6, 7, 8],
  ],
  ['16-bit RGBA', png(6, 16, [wide(1, 2, 3, 4), wide(5, 6, 7, 8)]), [1, 2, 3, 4, 5, 6, 7, 8]],
  ['palette with alpha', png(3, 8, [[0], [1]], { PLTE, tRNS: [7] }), [1, 2, 3, 7, 4, 5, 6, 255]],
  ['grey with a key', png(0, 8, [[9], [8]], { tRNS: [0, 9] }), [...grey(9, 0), ...grey(8)]],
  [
    'RGB with a key',
    png(
      2,
      8,
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
      { tRNS: [0, 1, 0, 2, 0, 3] },
    ),
    [1, 2, 3, 0, 4, 5, 6, 255],
  ],
  [
    '16-bit RGB with a key',
    png(2, 16, [wide(1, 2, 3), wide(4, 5, 6)], { tRNS: wide(1, 2, 3) }),
    [1, 2, 3, 0, 4, 5, 6, 255],
  ],
];

const ORANGE = [240, 130, 20, 255];
const HALF = [240, 130, 20, 128];
const OTHERS: [string, Uint8Array, number, number, number[], number][] = [
  ['JPEG', jpeg.encode({ width: 9, height: 5, data: solid(9, 5, ORANGE) }, 100).data, 9, 5, ORANGE, 2],
  ['lossless WebP', await solidWebp(HALF, true), 3, 2, HALF, 0],
  ['lossy WebP', await solidWebp(ORANGE, false), 3, 2, ORANGE, 2],
  ['lossy WebP with alpha', await solidWebp(HALF, false), 3, 2, HALF, 2],
  ['KTX2', solidKtx2(HALF), 4, 4, HALF, 0],
];

describe('decodeImage', () => {
  it.each(PNGS)('expands a PNG of %s to RGBA8', async (_, file, expected) => {
    expect([...(await decodeImage(file)).data]).toEqual(expected);
  });

  it.each(OTHERS)('decodes %s', async (_, file, width, height, color, loss) => {
    const image = await decodeImage(file);
    expect([image.width, image.height]).toEqual([width, height]);
    expect(Math.max(...Array.from(image.data, (value, i) => Math.abs(value - color[i % 4])))).toBeLessThanOrEqual(loss);
  });

  it.each([PNGS[0], ...OTHERS].map(([name, file]) => [name, file] as const))(
    'refuses a cut %s, and then decodes the whole',
    async (_, file) => {
      const whole = await decodeImage(file);
      for (const length of [14, 30, Math.floor(file.length * 0.6)])
        await expect(decodeImage(file.subarray(0, length))).rejects.toThrow('cut short');
      expect(await decodeImage(file)).toEqual(whole);
      expect(process.exitCode).toBeUndefined();
    },
  );

  it('refuses an image that is too large by its header, and other files', async () => {
    await expect(decodeImage(png(6, 8, [], {}, 0, 16385))).rejects.toThrow('limit is 16384');
    await expect(decodeImage(Buffer.from('<html>'))).rejects.toThrow('not a PNG');
  });
});
