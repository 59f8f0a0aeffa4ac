// A TIFF file's first image, as it is stored: its orientation and colour profile are ignored.
import { concatenate } from '../../../common/bytes.js';
import type { Steps } from '../../../common/pace.js';
import { cutShort, damaged, readOrCutShort } from '../errors.js';
import { readImageHeader } from '../header.js';
import { inflateInto } from '../inflate.js';
import { decodeJpeg } from '../jpeg.js';
import type { Decode, ImageFile } from '../types.js';
import { Compression, type Layout, readLayout } from './layout.js';
import { expandLzw } from './lzw.js';
import { createRowPainter } from './samples.js';

interface Block {
  /** For each plane. */
  sources: Uint8Array[];
  isCutShort: boolean;
  rows: number;
  /** The texels that one of its rows covers. */
  line: (row: number) => Uint32Array;
}

function* listBlocks({ bytes, width, height }: ImageFile, layout: Layout, texels: Uint32Array): Generator<Block> {
  const { blockWidth, blockHeight, planes, locate } = layout;
  const blocksInPlane = Math.ceil(width / blockWidth) * Math.ceil(height / blockHeight);
  for (let top = 0, index = 0; top < height; top += blockHeight) {
    for (let left = 0; left < width; left += blockWidth, index++) {
      const ranges = readOrCutShort('TIFF', () =>
        Array.from({ length: planes }, (_, plane) => locate(plane * blocksInPlane + index)),
      );
      const right = Math.min(left + blockWidth, width);
      yield {
        sources: ranges.map(([start, end]) => bytes.subarray(start, end)),
        isCutShort: ranges.some(([, end]) => end > bytes.length),
        rows: Math.min(blockHeight, height - top),
        line: (row) => texels.subarray((top + row) * width + left, (top + row) * width + right),
      };
    }
  }
}

/** A count is followed by so many bytes, or if negative by one to repeat. */
function* unpackBits(source: Uint8Array, into: Uint8Array): Steps<number> {
  let written = 0;
  for (let at = 0, runs = 0; at + 1 < source.length && written < into.length; runs++) {
    const code = source[at++];
    if (code > 128) into.fill(source[at++], written, (written += 257 - code));
    else if (code < 128)
      for (const end = Math.min(at + code + 1, source.length); at < end;) into[written++] = source[at++];
    if (runs % 1024 === 0) yield;
  }
  return written;
}

function* copy(source: Uint8Array, into: Uint8Array): Steps<number> {
  const [length, step] = [Math.min(source.length, into.length), 2 ** 20];
  for (let at = 0; at < length; at += step) {
    into.set(source.subarray(at, Math.min(at + step, length)), at);
    yield;
  }
  return length;
}

function expand(compression: Compression, source: Uint8Array, into: Uint8Array): Steps<number> {
  if (compression === Compression.None) return copy(source, into);
  if (compression === Compression.Lzw) return expandLzw(source, into);
  return (compression === Compression.PackBits ? unpackBits : inflateInto)(source, into);
}

function* paintBlocks(blocks: Iterable<Block>, layout: Layout): Steps {
  const { compression, planes, rowLength, blockHeight } = layout;
  const buffers = Array.from({ length: planes }, () => new Uint8Array(rowLength * blockHeight));
  const paintRow = createRowPainter(layout);
  for (const { sources, isCutShort, rows, line } of blocks) {
    for (const [plane, source] of sources.entries()) {
      const into = buffers[plane].subarray(0, rows * rowLength);
      if ((yield* expand(compression, source, into)) < into.length)
        throw isCutShort ? cutShort('TIFF') : damaged('TIFF', 'a strip or tile has too few pixels');
    }
    for (let row = 0; row < rows; row++) {
      paintRow(
        buffers.map((buffer) => buffer.subarray(row * rowLength, (row + 1) * rowLength)),
        line(row),
      );
      yield;
    }
  }
}

/** Each block is a JPEG file, but for the tables that they share. Those lie between markers for a start and an end. */
async function paintJpegBlocks(blocks: Iterable<Block>, layout: Layout, file: ImageFile): Promise<void> {
  const { jpegTables, blockWidth, blockHeight } = layout;
  for (const {
    sources: [source],
    isCutShort,
    rows,
    line,
  } of blocks) {
    if (isCutShort) throw cutShort('TIFF');
    const jpeg = jpegTables ? concatenate([jpegTables.subarray(0, -2), source.subarray(2)]) : source;
    const { format, width, height } = readImageHeader(jpeg);
    if (format !== 'JPEG' || width !== blockWidth || height < rows || height > blockHeight)
      throw damaged('TIFF', 'a strip or tile is no JPEG of its size');
    file.budget.take(width * height * 4, `decoding ${file.purpose}`);
    const data = await decodeJpeg({ ...file, bytes: jpeg, width, height }).finally(() =>
      file.budget.giveBack(width * height * 4),
    );
    const texels = new Uint32Array(data.buffer, data.byteOffset, width * height);
    for (let row = 0; row < rows; row++) line(row).set(texels.subarray(row * width, row * width + line(row).length));
  }
}

export const decodeTiff: Decode = async (file) => {
  const { width, height, budget, purpose } = file;
  const layout = readOrCutShort('TIFF', () => readLayout(file));
  const texels = new Uint32Array(width * height);
  const blocks = listBlocks(file, layout, texels);
  const scratch = layout.planes * layout.rowLength * layout.blockHeight;
  if (layout.compression === Compression.Jpeg) await paintJpegBlocks(blocks, layout, file);
  else await budget.borrow(scratch, `decoding ${purpose}`, () => budget.run(paintBlocks(blocks, layout)));
  return new Uint8Array(texels.buffer);
};
