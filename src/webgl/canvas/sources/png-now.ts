// A texture is made at once, and the loaders' decoder has to be waited for. This library is small enough to be at hand.
import { convertIndexedToRgb, decode } from 'fast-png';
import type { SourcePixels } from './pixels.js';

const INTERLACE_AT = 28;

function toRgba(file: Uint8Array): SourcePixels | undefined {
  const png = decode(file);
  const { width, height, palette, depth, transparency } = png;
  const isIndexed = palette !== undefined && png.channels === 1;
  // The library leaves such samples packed, or misplaces them.
  if (depth < 8 && (!isIndexed || file[INTERLACE_AT])) return undefined;
  const samples = isIndexed ? convertIndexedToRgb(png) : png.data;
  const channels = samples.length / (width * height);
  const scale = depth === 16 ? 1 / 257 : 1;
  const rgba = new Uint8ClampedArray(4 * width * height);
  for (let from = 0, to = 0; to < rgba.length; from += channels, to += 4) {
    for (let i = 0; i < 3; i++) rgba[to + i] = samples[from + (channels < 3 ? 0 : i)] * scale;
    if (channels % 2 === 0) rgba[to + 3] = samples[from + channels - 1] * scale;
    else rgba[to + 3] = transparency?.every((key, i) => key === samples[from + i]) ? 0 : 255;
  }
  return { width, height, rgba: new Uint8Array(rgba.buffer), isPremultiplied: false };
}

/** Nothing if the file is not a PNG that the library reads. */
export function decodePngNow(file: Uint8Array): SourcePixels | undefined {
  try {
    return toRgba(file);
  } catch {
    return undefined;
  }
}
