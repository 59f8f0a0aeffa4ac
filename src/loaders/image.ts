import type { DecodedPng } from 'fast-png';

export interface Image {
  width: number;
  height: number;
  /** RGBA8, top row first. */
  data: Uint8Array;
}

const PNG_SIGNATURE = [0x89, 0x50, 0x4e, 0x47];
const JPEG_SIGNATURE = [0xff, 0xd8];

/** Decodes a PNG or JPEG file. A browser's own decoders are not used, since their results differ from Node's. */
export async function decodeImage(file: Uint8Array): Promise<Image> {
  const startsWith = (signature: number[]) => signature.every((byte, i) => file[i] === byte);
  if (startsWith(PNG_SIGNATURE)) {
    const png = (await import('fast-png')).decode(file);
    return { width: png.width, height: png.height, data: expandToRgba8(png) };
  }
  if (startsWith(JPEG_SIGNATURE)) {
    const { width, height, data } = (await import('jpeg-js')).default.decode(file, { useTArray: true });
    return { width, height, data };
  }
  throw new Error('not a PNG or JPEG image');
}

function expandToRgba8({ width, height, data, depth, channels, palette, transparency }: DecodedPng): Uint8Array {
  if (channels === 4 && depth === 8) return new Uint8Array(data.buffer, data.byteOffset, data.length);

  const samples = depth < 8 ? unpackSamples(data, width, height, depth) : data;
  const toByte = 255 / (2 ** depth - 1);
  const colorStep = channels < 3 ? 0 : 1;
  const rgba = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let from = 0, to = 0; to < rgba.length; from += channels, to += 4) {
    if (palette && channels === 1) {
      rgba.set(palette[samples[from]], to);
      continue;
    }
    let isKeyColor = transparency !== undefined;
    for (let channel = 0; channel < 3; channel++) {
      const sample = samples[from + channel * colorStep];
      rgba[to + channel] = sample * toByte;
      isKeyColor &&= sample === transparency?.[channel * colorStep];
    }
    if (channels % 2 === 0) rgba[to + 3] = samples[from + channels - 1] * toByte;
    else if (isKeyColor) rgba[to + 3] = 0;
  }
  return new Uint8Array(rgba.buffer);
}

/** Samples under 8 bits are packed from the high end of each byte, and every row starts a new byte. */
function unpackSamples(packed: ArrayLike<number>, width: number, height: number, depth: number): Uint8Array {
  const rowBytes = Math.ceil((width * depth) / 8);
  return new Uint8Array(width * height).map((_, i) => {
    const bit = (i % width) * depth;
    return (packed[Math.floor(i / width) * rowBytes + (bit >> 3)] >> (8 - depth - (bit & 7))) & (2 ** depth - 1);
  });
}
