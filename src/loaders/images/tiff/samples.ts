// From a row of a TIFF block to texels.
import { viewOf } from '../bytes.js';
import { Photometric, type Layout } from './layout.js';

/** Differences from the pixel before: of samples, or of the bytes of floats, which are sorted by significance. */
const [SAMPLE_DIFFERENCES, BYTE_DIFFERENCES] = [2, 3];

/** Red is in the lowest byte, which is the order in memory wherever WebAssembly runs. */
const texelOf = (red: number, green: number, blue: number, alpha: number): number =>
  red | (green << 8) | (blue << 16) | (alpha << 24);

/** The sample of 1, 2 or 4 bits at an index, the first in the highest bits. */
function packedSample(row: Uint8Array, index: number, bits: number): number {
  const bit = index * bits;
  return (row[bit >> 3] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
}

function addBytes(row: Uint8Array, step: number): void {
  for (let i = step; i < row.length; i++) row[i] += row[i - step];
}

/** Undoes the predictor in place. The reader gives a sample as 0..255, or as it is if it indexes a palette. */
function openRow(
  row: Uint8Array,
  { bits, predictor, samples, planes, isLittleEndian, palette }: Layout,
): (index: number) => number {
  const [step, view] = [samples / planes, viewOf(row)];
  if (bits < 8) return (index) => packedSample(row, index, bits) * (palette ? 1 : 255 / ((1 << bits) - 1));
  if (bits === 8) {
    if (predictor === SAMPLE_DIFFERENCES) addBytes(row, step);
    return (index) => row[index];
  }
  if (bits === 16) {
    for (let at = step * 2; at < row.length && predictor === SAMPLE_DIFFERENCES; at += 2)
      view.setUint16(
        at,
        view.getUint16(at, isLittleEndian) + view.getUint16(at - step * 2, isLittleEndian),
        isLittleEndian,
      );
    return (index) => view.getUint16(index * 2, isLittleEndian) / 257;
  }
  for (let at = step * 4; at < row.length && predictor === SAMPLE_DIFFERENCES; at += 4)
    view.setUint32(
      at,
      view.getUint32(at, isLittleEndian) + view.getUint32(at - step * 4, isLittleEndian),
      isLittleEndian,
    );
  if (predictor !== BYTE_DIFFERENCES) return (index) => view.getFloat32(index * 4, isLittleEndian) * 255;
  addBytes(row, step);
  const [count, float] = [row.length / 4, new DataView(new ArrayBuffer(4))];
  return (index) => {
    for (let byte = 0; byte < 4; byte++) float.setUint8(byte, row[byte * count + index]);
    return float.getFloat32(0) * 255;
  };
}

/** Gives a function that fills a line from one row of each plane. */
export function createRowPainter(layout: Layout): (rows: Uint8Array[], line: Uint32Array) => void {
  const { samples, planes, colors, photometric, hasAlpha, isPremultiplied, palette } = layout;
  const pixel = new Uint8ClampedArray(colors + Number(hasAlpha));
  return (rows, line) => {
    const readers = rows.map((row) => openRow(row, layout));
    for (let x = 0; x < line.length; x++) {
      for (let i = 0; i < pixel.length; i++) pixel[i] = planes > 1 ? readers[i](x) : readers[0](x * samples + i);
      const alpha = hasAlpha ? pixel[colors] : 255;
      if (isPremultiplied && alpha > 0 && !palette) for (let i = 0; i < colors; i++) pixel[i] *= 255 / alpha;
      if (palette) line[x] = texelOf(palette[0][pixel[0]], palette[1][pixel[0]], palette[2][pixel[0]], alpha);
      else if (colors === 1) {
        const grey = photometric === Photometric.WhiteIsZero ? 255 - pixel[0] : pixel[0];
        line[x] = texelOf(grey, grey, grey, alpha);
      } else {
        if (colors === 4) for (let i = 0; i < 3; i++) pixel[i] = ((255 - pixel[i]) * (255 - pixel[3])) / 255;
        line[x] = texelOf(pixel[0], pixel[1], pixel[2], alpha);
      }
    }
  };
}
