// The tags of a TIFF file's first image.
import { damaged } from '../errors.js';
import type { Size } from '../types.js';

export enum Tag {
  Width = 256,
  Height = 257,
  BitsPerSample = 258,
  Compression = 259,
  Photometric = 262,
  FillOrder = 266,
  StripOffsets = 273,
  SamplesPerPixel = 277,
  RowsPerStrip = 278,
  StripLengths = 279,
  PlanarConfiguration = 284,
  Predictor = 317,
  ColorMap = 320,
  TileWidth = 322,
  TileHeight = 323,
  TileOffsets = 324,
  TileLengths = 325,
  ExtraSamples = 338,
  SampleFormat = 339,
  JpegTables = 347,
}

/** The types that these tags have: byte, short, long and raw bytes. */
const SIZE_OF_TYPE: Record<number, number | undefined> = { 1: 1, 3: 2, 4: 4, 7: 1 };

/** Values are read where they lie, so a count that a file claims costs nothing. Past the file's end is a `RangeError`. */
export class Directory {
  readonly isLittleEndian: boolean;
  private readonly entries = new Map<Tag, { at: number; size: number; count: number }>();

  constructor(private readonly file: DataView) {
    this.isLittleEndian = file.getUint8(0) === 0x49;
    const start = this.read(4, 4);
    for (let left = this.read(start, 2), entry = start + 2; left > 0; left--, entry += 12) {
      const [size, count] = [SIZE_OF_TYPE[this.read(entry + 2, 2)], this.read(entry + 4, 4)];
      const at = size && size * count > 4 ? this.read(entry + 8, 4) : entry + 8;
      if (size) this.entries.set(this.read(entry, 2), { at, size, count });
    }
  }

  get(tag: Tag, index = 0): number | undefined {
    const entry = this.entries.get(tag);
    return entry && index < entry.count ? this.read(entry.at + index * entry.size, entry.size) : undefined;
  }

  require(tag: Tag, index = 0): number {
    const value = this.get(tag, index);
    if (value === undefined) throw damaged('TIFF', `its tag ${Tag[tag]} is missing or too short`);
    return value;
  }

  bytes(tag: Tag): Uint8Array | undefined {
    const [entry, { buffer, byteOffset, byteLength }] = [this.entries.get(tag), this.file];
    return entry && new Uint8Array(buffer, byteOffset, byteLength).subarray(entry.at, entry.at + entry.count);
  }

  private read(at: number, size: number): number {
    const { file, isLittleEndian } = this;
    return size === 1
      ? file.getUint8(at)
      : size === 2
        ? file.getUint16(at, isLittleEndian)
        : file.getUint32(at, isLittleEndian);
  }
}

export function readTiffSize(file: DataView): Size {
  const directory = new Directory(file);
  return [directory.require(Tag.Width), directory.require(Tag.Height)];
}
