// Decodes, turns, crops and scales pictures. All have straight alpha, and their top row first.
import { Budget } from '../../loaders/budget.js';
import { imageFormatOf } from '../../loaders/images/header.js';
import type { SourcePixels } from '../../webgl/canvas/sources/pixels.js';

/** A new picture, each of whose pixels is the one at an index of the old, or transparent for a negative one. */
function gather(from: SourcePixels, width: number, height: number, indexOf: (x: number, y: number) => number) {
  const source = new DataView(from.rgba.buffer, from.rgba.byteOffset, from.rgba.length);
  const target = new DataView(new ArrayBuffer(width * height * 4));
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const index = indexOf(x, y);
      if (index >= 0) target.setInt32((y * width + x) * 4, source.getInt32(index * 4));
    }
  }
  return { width, height, rgba: new Uint8Array(target.buffer), isPremultiplied: false };
}

export const UPSIDE_DOWN = 4;

/** By an EXIF orientation, from 1 to 8. */
export function orient(pixels: SourcePixels, orientation: number): SourcePixels {
  if (!(orientation > 1 && orientation <= 8)) return pixels;
  const { width, height } = pixels;
  const [mirrorsX, mirrorsY] = [[2, 3, 7, 8].includes(orientation), [3, 4, 6, 7].includes(orientation)];
  const indexOf = (x: number, y: number) => (mirrorsY ? height - 1 - y : y) * width + (mirrorsX ? width - 1 - x : x);
  return orientation < 5
    ? gather(pixels, width, height, indexOf)
    : gather(pixels, height, width, (x, y) => indexOf(y, x));
}

export function crop(pixels: SourcePixels, left: number, top: number, width: number, height: number): SourcePixels {
  const isInside = (x: number, y: number) => x >= 0 && y >= 0 && x < pixels.width && y < pixels.height;
  return gather(pixels, width, height, (x, y) =>
    isInside(left + x, top + y) ? (top + y) * pixels.width + left + x : -1,
  );
}

/** For each new pixel along an axis, the old ones under a tent filter, and their weights. */
function tapsAlong(from: number, to: number): [index: number, weight: number][][] {
  const radius = Math.max(1, from / to);
  return Array.from({ length: to }, (_, index) => {
    const centre = ((index + 0.5) * from) / to - 0.5;
    const [first, last] = [Math.max(0, Math.ceil(centre - radius)), Math.min(from - 1, Math.floor(centre + radius))];
    return Array.from({ length: last - first + 1 }, (_, i) => [first + i, 1 - Math.abs(first + i - centre) / radius]);
  });
}

export function scale(pixels: SourcePixels, width: number, height: number, isSmooth: boolean): SourcePixels {
  if (width === pixels.width && height === pixels.height) return pixels;
  const nearest = (index: number, from: number, to: number) => Math.floor(((index + 0.5) * from) / to);
  if (!isSmooth)
    return gather(
      pixels,
      width,
      height,
      (x, y) => nearest(y, pixels.height, height) * pixels.width + nearest(x, pixels.width, width),
    );
  const { rgba } = pixels;
  const [columns, rows] = [tapsAlong(pixels.width, width), tapsAlong(pixels.height, height)];
  const scaled = new Uint8ClampedArray(width * height * 4);
  const sums = new Float64Array(4);
  for (let pixel = 0; pixel < width * height; pixel++) {
    let weights = 0;
    sums.fill(0);
    for (const [y, ofRow] of rows[Math.floor(pixel / width)]) {
      for (const [x, ofColumn] of columns[pixel % width]) {
        // A colour counts by its alpha.
        const at = (y * pixels.width + x) * 4;
        const weight = ofRow * ofColumn * rgba[at + 3];
        for (let channel = 0; channel < 3; channel++) sums[channel] += weight * rgba[at + channel];
        sums[3] += weight;
        weights += ofRow * ofColumn;
      }
    }
    for (let channel = 0; channel < 4; channel++)
      scaled[pixel * 4 + channel] = sums[channel] / (channel < 3 ? sums[3] : weights);
  }
  return { width, height, rgba: new Uint8Array(scaled.buffer), isPremultiplied: false };
}

/** Chromium follows that of a JPEG or a PNG, and goes on without one that is damaged. */
async function orientationOf(file: Uint8Array<ArrayBuffer>): Promise<number> {
  if (!['JPEG', 'PNG'].includes(imageFormatOf(file)!)) return 1;
  const { load } = await import('exifreader');
  try {
    return Number(load(new Uint8Array(file).buffer, { includeTags: { exif: ['Orientation'] } }).Orientation?.value);
  } catch {
    return 1;
  }
}

export async function decodeFile(file: Uint8Array<ArrayBuffer>): Promise<SourcePixels> {
  const { decodeImage } = await import('../../loaders/images/index.js');
  const budget = new Budget();
  budget.countFile('image', file.length);
  const { width, height, data } = await decodeImage(file, budget);
  return orient({ width, height, rgba: data, isPremultiplied: false }, await orientationOf(file));
}
