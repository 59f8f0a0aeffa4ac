// How a TIFF image is stored: in blocks, which are strips or tiles, of whole pixels or of one channel.
import { viewOf } from '../bytes.js';
import { damaged, unsupported } from '../errors.js';
import type { ImageFile } from '../types.js';
import { Directory, Tag } from './directory.js';

export enum Compression {
  None = 1,
  Lzw = 5,
  Jpeg = 7,
  Deflate = 8,
  PackBits = 32773,
  OldDeflate = 32946,
}

export enum Photometric {
  WhiteIsZero,
  BlackIsZero,
  Rgb,
  Palette,
  Cmyk = 5,
  YCbCr,
}

const OTHER_COMPRESSIONS: Record<number, string | undefined> = {
  2: 'fax',
  3: 'fax',
  4: 'fax',
  6: 'old-style JPEG',
  34925: 'LZMA',
  50000: 'Zstandard',
  50001: 'WebP',
};
const COLOR_CHANNELS: Record<number, number | undefined> = { 0: 1, 1: 1, 2: 3, 3: 1, 5: 4, 6: 3 };
const [UNSIGNED, FLOAT] = [1, 3];
const PREMULTIPLIED = 1;
const MAX_SAMPLES = 16;
/** Tiles may overhang the image, but hardly by more. */
const MAX_OVERHANG = 2048;

function readSamples(tags: Directory, compression: Compression) {
  const samples = tags.get(Tag.SamplesPerPixel) ?? 1;
  const bits = tags.get(Tag.BitsPerSample) ?? 1;
  const format = tags.get(Tag.SampleFormat) ?? UNSIGNED;
  const photometric: Photometric =
    tags.get(Tag.Photometric) ?? (samples < 3 ? Photometric.BlackIsZero : Photometric.Rgb);
  const colors = COLOR_CHANNELS[photometric];
  if (!colors || (photometric === Photometric.YCbCr && compression !== Compression.Jpeg))
    throw unsupported('TIFF', `is in ${colors ? 'YCbCr without JPEG' : `colour space ${photometric}`}`);
  if (samples < colors || samples > MAX_SAMPLES) throw unsupported('TIFF', `has ${samples} channels`);
  const depths = photometric === Photometric.Palette ? [1, 2, 4, 8] : [1, 2, 4, 8, 16];
  if (
    !(format === FLOAT
      ? bits === 32 && photometric !== Photometric.Palette
      : format === UNSIGNED && depths.includes(bits))
  )
    throw unsupported(
      'TIFF',
      `has ${format === FLOAT ? 'floats' : format === UNSIGNED ? 'samples' : 'signed samples'} of ${bits} bits`,
    );
  for (let channel = 1; channel < samples; channel++)
    if ((tags.get(Tag.BitsPerSample, channel) ?? bits) !== bits)
      throw unsupported('TIFF', 'has channels of unequal depth');
  const hasAlpha = samples > colors;
  return {
    samples,
    bits,
    photometric,
    colors,
    hasAlpha,
    isPremultiplied: hasAlpha && tags.get(Tag.ExtraSamples) === PREMULTIPLIED,
  };
}

function readPalette(tags: Directory, bits: number): number[][] {
  const length = 1 << bits;
  const channels = [0, 1, 2].map((channel) =>
    Array.from({ length }, (_, i) => tags.require(Tag.ColorMap, channel * length + i)),
  );
  // Some programs fill only the low byte.
  const shift = channels.flat().some((value) => value > 255) ? 8 : 0;
  return channels.map((values) => values.map((value) => value >> shift));
}

export function readLayout({ bytes, width, height }: ImageFile) {
  const tags = new Directory(viewOf(bytes));
  const compression: Compression = tags.get(Tag.Compression) ?? Compression.None;
  if (!(compression in Compression))
    throw unsupported('TIFF', `has ${OTHER_COMPRESSIONS[compression] ?? `type ${compression}`} compression`);
  if (tags.get(Tag.FillOrder) === 2) throw unsupported('TIFF', 'has its bits in reverse order');
  const pixel = readSamples(tags, compression);
  const planes = tags.get(Tag.PlanarConfiguration) === 2 ? pixel.samples : 1;
  if (compression === Compression.Jpeg && (planes > 1 || pixel.samples !== pixel.colors || pixel.colors === 4))
    throw unsupported('TIFF', 'has JPEG compression of other than grey or RGB pixels');

  const isTiled = tags.get(Tag.TileWidth) !== undefined;
  const blockWidth = isTiled ? tags.require(Tag.TileWidth) : width;
  const blockHeight = isTiled ? tags.require(Tag.TileHeight) : Math.min(tags.get(Tag.RowsPerStrip) || height, height);
  if (!(blockWidth && blockHeight) || blockWidth > width + MAX_OVERHANG || blockHeight > height + MAX_OVERHANG)
    throw damaged('TIFF', `its tiles are ${blockWidth}×${blockHeight}`);
  const hasOwnTags = tags.get(Tag.TileOffsets) !== undefined;
  const [offsets, lengths] = hasOwnTags ? [Tag.TileOffsets, Tag.TileLengths] : [Tag.StripOffsets, Tag.StripLengths];
  const isPredictable = ![Compression.None, Compression.PackBits].includes(compression);
  return {
    ...pixel,
    compression,
    planes,
    blockWidth,
    blockHeight,
    rowLength: Math.ceil((blockWidth * (pixel.samples / planes) * pixel.bits) / 8),
    predictor: (isPredictable && tags.get(Tag.Predictor)) || 1,
    isLittleEndian: tags.isLittleEndian,
    palette: pixel.photometric === Photometric.Palette ? readPalette(tags, pixel.bits) : undefined,
    jpegTables: tags.bytes(Tag.JpegTables),
    /** Where a block starts and ends in the file. */
    locate: (block: number): [number, number] => {
      const start = tags.require(offsets, block);
      return [start, start + (tags.get(lengths, block) ?? Infinity)];
    },
  };
}

export type Layout = ReturnType<typeof readLayout>;
