// Decodes a PNG file at once, which no browser offers. Gamma and colour profiles are ignored.
import { unzlibSync } from 'fflate/browser';

interface Size {
  width: number;
  height: number;
}

const MOST_PIXELS = 2 ** 28;

enum ColorType {
  Grey = 0,
  Rgb = 2,
  Palette = 3,
  GreyAlpha = 4,
  Rgba = 6,
}
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];

/** The first column and row of each pass, and its steps across and down. */
const ONE_PASS = [[0, 0, 1, 1]];
// prettier-ignore
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function chunksOf(file: Uint8Array, type: string): Uint8Array[] {
  const [view, chunks] = [viewOf(file), [] as Uint8Array[]];
  for (let at = 8; at + 12 <= file.length; at += 12 + view.getUint32(at))
    if (String.fromCharCode(...file.subarray(at + 4, at + 8)) === type)
      chunks.push(file.subarray(at + 8, at + 8 + view.getUint32(at)));
  return chunks;
}

function inflate(chunks: Uint8Array[], bytes: number): Uint8Array {
  const stream = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  chunks.reduce((offset, chunk) => (stream.set(chunk, offset), offset + chunk.length), 0);
  return unzlibSync(stream, { out: new Uint8Array(bytes) });
}

function predict(filter: number, left: number, above: number, corner: number): number {
  if (filter < 4) return filter === 1 ? left : filter === 2 ? above : (left + above) >> 1;
  const toLeft = Math.abs(above - corner);
  const toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  return toLeft <= toAbove && toLeft <= toCorner ? left : toAbove <= toCorner ? above : corner;
}

function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter === 0) return;
  for (let i = 0; i < step; i++) row[i] += predict(filter, 0, above[i], 0);
  for (let i = step; i < row.length; i++) row[i] += predict(filter, row[i - step], above[i], above[i - step]);
}

/** Gives a function that reads a row's pixel as a word of RGBA8. */
function pixelReader(file: Uint8Array, type: ColorType, depth: number): (row: Uint8Array, x: number) => number {
  const [[palette], [transparency]] = [chunksOf(file, 'PLTE'), chunksOf(file, 'tRNS')];
  const most = (1 << depth) - 1;
  const sample = (row: Uint8Array, index: number): number =>
    depth === 16
      ? (row[2 * index] << 8) | row[2 * index + 1]
      : (row[(index * depth) >> 3] >> (8 - depth - ((index * depth) & 7))) & most;
  const byte = (row: Uint8Array, index: number): number =>
    depth === 8 ? row[index] : Math.round((sample(row, index) * 255) / most);
  const rgb = (row: Uint8Array, at: number): number =>
    byte(row, at) | (byte(row, at + 1) << 8) | (byte(row, at + 2) << 16);
  const key = (channel: number): number => (transparency ? viewOf(transparency).getUint16(2 * channel) : -1);

  switch (type) {
    case ColorType.Rgba:
      return (row, x) => rgb(row, 4 * x) | (byte(row, 4 * x + 3) << 24);
    case ColorType.GreyAlpha:
      return (row, x) => (byte(row, 2 * x) * 0x010101) | (byte(row, 2 * x + 1) << 24);
    case ColorType.Palette:
      return (row, x) => {
        const index = sample(row, x);
        const color = palette[3 * index] | (palette[3 * index + 1] << 8) | (palette[3 * index + 2] << 16);
        return color | ((transparency?.[index] ?? 255) << 24);
      };
    case ColorType.Grey: {
      const clear = key(0);
      return (row, x) => (byte(row, x) * 0x010101) | (sample(row, x) === clear ? 0 : 0xff000000);
    }
    case ColorType.Rgb: {
      const clear = [0, 1, 2].map(key);
      return (row, x) => rgb(row, 3 * x) | (clear.every((it, i) => sample(row, 3 * x + i) === it) ? 0 : 0xff000000);
    }
  }
}

function decode(file: Uint8Array, header: Uint8Array, width: number, height: number): Uint8Array {
  const [depth, type, , , isInterlaced] = header.subarray(8);
  const pixelBits = depth * CHANNELS[type];
  const passes = (isInterlaced ? ADAM7 : ONE_PASS)
    .filter(([left, top]) => left < width && top < height)
    .map(([left, top, across, down]) => {
      const [columns, rows] = [Math.ceil((width - left) / across), Math.ceil((height - top) / down)];
      return { left, top, across, down, columns, rows, rowBytes: Math.ceil((columns * pixelBits) / 8) };
    });
  const data = inflate(
    chunksOf(file, 'IDAT'),
    passes.reduce((sum, { rows, rowBytes }) => sum + rows * (rowBytes + 1), 0),
  );

  const [readPixel, words] = [pixelReader(file, type, depth), new Int32Array(width * height)];
  let at = 0;
  for (const { left, top, across, down, columns, rowBytes } of passes) {
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let y = top; y < height; y += down, at += rowBytes + 1) {
      const row = data.subarray(at + 1, at + 1 + rowBytes);
      unfilter(data[at], row, above, Math.ceil(pixelBits / 8));
      for (let x = 0; x < columns; x++) words[y * width + left + x * across] = readPixel(row, x);
      above = row;
    }
  }
  return new Uint8Array(words.buffer);
}

/** Straight RGBA8; nothing if the file is not a PNG, is damaged, or has not the size that is expected. */
export function decodePng(file: Uint8Array, expected?: Size): (Size & { rgba: Uint8Array }) | undefined {
  try {
    const [header] = chunksOf(file, 'IHDR');
    const [width, height] = [viewOf(header).getUint32(0), viewOf(header).getUint32(4)];
    const isExpected = expected
      ? width === expected.width && height === expected.height
      : width * height <= MOST_PIXELS;
    return isExpected ? { width, height, rgba: decode(file, header, width, height) } : undefined;
  } catch {
    return undefined;
  }
}
