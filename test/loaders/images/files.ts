// Small writers of image files, and files with the texels that they must give.
import { crc32, deflateSync } from 'node:zlib';

const bytesOf = (size: number, isLittle: boolean) => (value: number) =>
  Array.from({ length: size }, (_, i) => (value >>> (8 * (isLittle ? i : size - 1 - i))) & 255);
const [short, long, bigShort, bigLong] = [bytesOf(2, true), bytesOf(4, true), bytesOf(2, false), bytesOf(4, false)];
const text = (characters: string) => [...Buffer.from(characters, 'latin1')];
const file = (...pieces: (number | number[])[]) => Uint8Array.from(pieces.flat());

export function pngOfChunks(
  width: number,
  height: number,
  depth: number,
  colorType: number,
  chunks: [string, ArrayLike<number>][],
) {
  const header: [string, number[]] = ['IHDR', [...bigLong(width), ...bigLong(height), depth, colorType, 0, 0, 0]];
  const pieces = [header, ...chunks, ['IEND', []] as [string, number[]]].flatMap(([type, data]) => {
    const body = Buffer.concat([file(text(type)), Uint8Array.from(data)]);
    return [file(bigLong(data.length)), body, file(bigLong(crc32(body)))];
  });
  return Buffer.concat([file(text('\x89PNG\r\n\x1a\n')), ...pieces]);
}

export const blackPng = (side: number, colorType = 0, channels = 1) =>
  pngOfChunks(side, side, 8, colorType, [['IDAT', deflateSync(new Uint8Array((side * channels + 1) * side))]]);

export const tga = (kind: number, bits: number, descriptor: number, data: number[], palette: number[] = [], side = 2) =>
  file(
    0,
    palette.length ? 1 : 0,
    kind,
    short(0),
    short(palette.length / 3),
    24,
    long(0),
    short(side),
    short(side),
    bits,
    descriptor,
    palette,
    data,
  );

export function bmp(bits: number, compression: number, height: number, tables: number[], data: number[]) {
  const start = 54 + tables.length;
  const sizes = [start + data.length, 0, start, 40, 2, height].flatMap(long);
  return file(
    text('BM'),
    sizes,
    short(1),
    short(bits),
    [compression, data.length, 0, 0, bits <= 8 ? tables.length / 4 : 0, 0].flatMap(long),
    tables,
    data,
  );
}

/** The greedy encoder, without a limit to its table: for under 4000 codes. */
export function lzw(data: number[], symbolBits: number, isTiff: boolean): number[] {
  const [clear, table] = [1 << symbolBits, new Map<string, number>()];
  const bits: string[] = [];
  const put = (code: number) => {
    const width = Math.max(symbolBits + 1, 32 - Math.clz32(clear + 1 + table.size + Number(isTiff)));
    const digits = [...code.toString(2).padStart(width, '0')];
    bits.push(...(isTiff ? digits : digits.reverse()));
  };
  put(clear);
  let code = data[0];
  for (const symbol of data.slice(1)) {
    const known = table.get(`${code} ${symbol}`);
    if (known === undefined) {
      put(code);
      table.set(`${code} ${symbol}`, clear + 2 + table.size);
    }
    code = known ?? symbol;
  }
  put(code);
  return Array.from({ length: Math.ceil(bits.length / 8) }, (_, i) => {
    const digits = [
      ...bits
        .slice(i * 8, i * 8 + 8)
        .join('')
        .padEnd(8, '0'),
    ];
    return parseInt((isTiff ? digits : digits.reverse()).join(''), 2);
  });
}

const [R, G, B, W] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 255],
];

export function gif(size: number[], box: number[], flags: number, indices: number[], transparent?: number) {
  const control = transparent === undefined ? [] : [0x21, 0xf9, 4, 1, 0, 0, transparent, 0];
  const blocks = lzw(indices, 2, false).flatMap((byte) => [1, byte]);
  return file(
    text('GIF89a'),
    size.flatMap(short),
    0x81,
    0,
    0,
    R,
    G,
    B,
    W,
    control,
    0x2c,
    box.flatMap(short),
    flags,
    2,
    blocks,
    0,
    0x3b,
  );
}

/** Two by two, in RGB, unless the tags say otherwise. */
export function tiff(tags: Record<number, number[]>, blocks: number[][], isLittle = true) {
  const [two, four] = isLittle ? [short, long] : [bigShort, bigLong];
  const [offsets, lengths] = tags[322] ? [324, 325] : [273, 279];
  const all: Record<number, number[]> = { 256: [2], 257: [2], 258: [8], 262: [2], 277: [3], ...tags };
  all[lengths] = all[offsets] = blocks.map(({ length }) => length);
  const tables = 14 + 12 * Object.keys(all).length;
  const start =
    tables +
    4 *
      Object.values(all)
        .filter(({ length }) => length > 1)
        .flat().length;
  all[offsets] = blocks.map((_, i) => start + blocks.slice(0, i).flat().length);
  const values: number[] = [];
  const entries = Object.entries(all).flatMap(([tag, list]) => {
    const value = list.length > 1 ? tables + values.length : list[0];
    if (list.length > 1) values.push(...list.flatMap(four));
    return [...two(Number(tag)), ...two(4), ...four(list.length), ...four(value)];
  });
  return file(
    text(isLittle ? 'II' : 'MM'),
    two(42),
    four(8),
    two(entries.length / 12),
    entries,
    four(0),
    values,
    blocks.flat(),
  );
}

/** One flat block of samples that are 0 or 255. Each has a difference of 11 bits, and no other coefficient. */
export function flatJpeg(samples: number[], adobeTransform?: number, frameMarker = 0xc0) {
  const segment = (marker: number, data: number[]) => [0xff, marker, ...bigShort(data.length + 2), ...data];
  const oneCode = (kind: number, symbol: number) => segment(0xc4, [kind, 1, ...Array<number>(15).fill(0), symbol]);
  const bits = samples.map((sample) => `0${sample ? '10000000000' : '01111111111'}0`).join('');
  const scan = bits.match(/.{1,8}/g)!.map((byte) => parseInt(byte.padEnd(8, '1'), 2));
  return file(
    [0xff, 0xd8],
    adobeTransform === undefined ? [] : segment(0xee, [...text('Adobe'), 0, 100, 0, 0, 0, 0, adobeTransform]),
    segment(0xdb, [0, ...Array<number>(64).fill(1)]),
    segment(frameMarker, [8, 0, 2, 0, 2, samples.length, ...samples.flatMap((_, i) => [i + 1, 0x11, 0])]),
    oneCode(0x00, 11),
    oneCode(0x10, 0),
    segment(0xda, [samples.length, ...samples.flatMap((_, i) => [i + 1, 0]), 0, 63, 0]),
    scan.flatMap((byte) => (byte === 0xff ? [byte, 0] : byte)),
    [0xff, 0xd9],
  );
}

const opaque = (...colors: number[][]) => colors.flatMap((color) => [...color, 255]);
const greys = (...values: number[]) => opaque(...values.map((value) => [value, value, value]));
/** Red and green above blue and white. In blue-first order, `B` spells red. */
const FLAG = opaque(R, G, B, W);
const RGB = [R, G, B, W].flat();
const CLEAR = [0, 0, 0, 0];
const FADING = [...R, 1, ...G, 2, ...B, 3, ...W, 0];
const BMP_PALETTE = [B, G, R, W].flatMap((color) => [...color, 0]);
const NOISE = Array.from({ length: 1600 }, (_, i) => (i < 99 ? 5 : (i * i * 37 + (i >> 3)) % 251));
const GREY = { 262: [1], 277: [1] };
const deflate = (data: number[]) => [...deflateSync(Uint8Array.from(data))];
const ROWS = deflate([0, ...R, ...G, 0, ...B, ...W]);
const INDICES = deflate([0, 0, 1, 0, 2, 3]);

export const IMAGES: [name: string, file: Uint8Array, texels: number[]][] = [
  ['TGA, bottom row first', tga(2, 24, 0, [R, W, B, G].flat()), FLAG],
  ['TGA, top right first', tga(2, 24, 48, [G, B, W, R].flat()), FLAG],
  ['TGA with alpha', tga(2, 32, 40, [...B, 1, ...G, 2, ...R, 3, ...W, 0]), FADING],
  ['TGA with alpha that is never filled', tga(2, 32, 32, BMP_PALETTE), FLAG],
  ['TGA of 16 bits', tga(2, 16, 32, [0x7c00, 0x3e0, 0x1f, 0xffff].flatMap(short)), FLAG],
  ['TGA with a palette', tga(1, 8, 32, [0, 1, 2, 3], [B, G, R, W].flat()), FLAG],
  ['TGA with a run over two rows', tga(11, 8, 32, [0x82, 7, 0, 9]), greys(7, 7, 7, 9)],
  ['BMP with padded rows', bmp(24, 0, 2, [], [...R, ...W, 0, 0, ...B, ...G, 0, 0]), FLAG],
  ['BMP, top row first, with a spare byte', bmp(32, 0, -2, [], BMP_PALETTE), FLAG],
  [
    'BMP of 5, 6 and 5 bits',
    bmp(16, 3, -2, [0xf800, 0x7e0, 0x1f].flatMap(long), [0xf800, 0x7e0, 0x1f, 0xffff].flatMap(short)),
    FLAG,
  ],
  ['BMP with an alpha mask', bmp(32, 6, -2, [0xff, 0xff00, 0xff0000, 0xff000000].flatMap(long), FADING), FADING],
  ['BMP of 4 bits', bmp(4, 0, 2, BMP_PALETTE, [0x23, 0, 0, 0, 0x01, 0, 0, 0]), FLAG],
  [
    'BMP in runs of 8 bits',
    bmp(8, 1, 2, BMP_PALETTE, [0, 3, 2, 3, 0, 0, 0, 2, 0, 0, 0, 0, 0, 2, 1, 0, 1, 1, 0, 1]),
    FLAG,
  ],
  ['BMP in runs of 4 bits', bmp(4, 2, 2, BMP_PALETTE, [2, 0x23, 0, 0, 2, 0x01, 0, 1]), FLAG],
  ['GIF', gif([2, 2], [0, 0, 2, 2], 0, [0, 1, 2, 3]), FLAG],
  ['GIF, interlaced', gif([1, 4], [0, 0, 1, 4], 0x40, [0, 2, 1, 3]), FLAG],
  [
    'GIF with a smaller frame and a clear colour',
    gif([2, 2], [1, 0, 1, 2], 0, [0, 1], 1),
    [...CLEAR, ...R, 255, ...CLEAR, ...CLEAR],
  ],
  [
    'GIF with wider and wider codes',
    gif(
      [40, 40],
      [0, 0, 40, 40],
      0,
      NOISE.map((value) => value % 4),
    ),
    opaque(...NOISE.map((value) => [R, G, B, W][value % 4])),
  ],
  ['TIFF in strips', tiff({ 278: [1] }, [RGB.slice(0, 6), RGB.slice(6)]), FLAG],
  ['TIFF with LZW', tiff({ ...GREY, 256: [40], 257: [40], 259: [5] }, [lzw(NOISE, 8, true)]), greys(...NOISE)],
  [
    'TIFF with Deflate and a predictor',
    tiff({ 259: [8], 317: [2] }, [deflate([...R, 1, 255, 0, ...B, 255, 255, 0])]),
    FLAG,
  ],
  ['TIFF with PackBits', tiff({ ...GREY, 259: [32773] }, [[254, 7, 128, 0, 9]]), greys(7, 7, 7, 9)],
  ['TIFF with JPEG', tiff({ ...GREY, 259: [7] }, [[...flatJpeg([255])]]), greys(255, 255, 255, 255)],
  [
    'TIFF in planes',
    tiff(
      { 284: [2] },
      [0, 1, 2].map((plane) => RGB.filter((_, i) => i % 3 === plane)),
    ),
    FLAG,
  ],
  [
    'TIFF in tiles that overhang',
    tiff({ ...GREY, 322: [3], 323: [1] }, [
      [1, 2, 0],
      [3, 4, 0],
    ]),
    greys(1, 2, 3, 4),
  ],
  [
    'TIFF of 16 big-endian bits',
    tiff({ ...GREY, 258: [16] }, [[0, 0x100, 0x8000, 0xffff].flatMap(bigShort)], false),
    greys(0, 1, 128, 255),
  ],
  [
    'TIFF of floats',
    tiff({ ...GREY, 258: [32], 339: [3] }, [[...new Uint8Array(Float32Array.of(-1, 0.2, 1, 9).buffer)]]),
    greys(0, 51, 255, 255),
  ],
  [
    'TIFF of predicted floats',
    tiff({ ...GREY, 257: [1], 258: [32], 259: [8], 317: [3], 339: [3] }, [
      deflate([0x3f, 255, 0x42, 0, 0x80, 0, 0, 0]),
    ]),
    greys(255, 64),
  ],
  ['TIFF of one bit, with white as 0', tiff({ ...GREY, 258: [1], 262: [0] }, [[0x80, 0x40]]), greys(0, 255, 255, 0)],
  [
    'TIFF with a palette',
    tiff({ 258: [2], 262: [3], 277: [1], 320: [0, 1, 2].flatMap((i) => [R, G, B, W].map((color) => color[i] * 257)) }, [
      [0x10, 0xb0],
    ]),
    FLAG,
  ],
  ['TIFF with alpha', tiff({ 277: [4], 338: [2] }, [FADING]), FADING],
  [
    'TIFF with premultiplied alpha',
    tiff({ 256: [1], 257: [1], 277: [4], 338: [1] }, [[51, 20, 0, 51]]),
    [255, 100, 0, 51],
  ],
  ['TIFF in CMYK', tiff({ 257: [1], 262: [5], 277: [4] }, [[0, 255, 255, 0, 0, 0, 0, 55]]), opaque(R, [200, 200, 200])],
  ['JPEG in CMYK', flatJpeg([255, 0, 0, 255], 0), opaque(R, R, R, R)],
  ['JPEG in CMYK without a marker', flatJpeg([0, 0, 255, 255]), opaque(B, B, B, B)],
  ['JPEG in YCCK', flatJpeg([0, 255, 255, 0], 2), greys(0, 0, 0, 0)],
  [
    'PNG with a key of the wrong length',
    pngOfChunks(2, 2, 8, 2, [
      ['tRNS', [0]],
      ['IDAT', ROWS],
    ]),
    FLAG,
  ],
  [
    'PNG with a key beside its alpha',
    pngOfChunks(1, 1, 8, 4, [
      ['tRNS', [0, 7]],
      ['IDAT', deflate([0, 7, 9])],
    ]),
    [7, 7, 7, 9],
  ],
  [
    'PNG with too many alphas, too early',
    pngOfChunks(2, 2, 8, 3, [
      ['tRNS', [1, 2, 3, 0, 9]],
      ['PLTE', RGB],
      ['IDAT', INDICES],
    ]),
    FADING,
  ],
  [
    'PNG with broken chunks around and inside its pixels',
    pngOfChunks(2, 2, 8, 3, [
      ['gAMA', [1]],
      ['iCCP', [0, 0, 9]],
      ['PLTE', RGB],
      ['IDAT', INDICES.slice(0, 5)],
      ['tEXt', []],
      ['IDAT', INDICES.slice(5)],
      ['sRGB', [9, 9]],
    ]),
    FLAG,
  ],
];
