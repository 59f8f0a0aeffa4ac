// The calls into the JPEG and WebP libraries. A quality is 0 to 100.
import { defaultOptions as jpegDefaults } from '@jsquash/jpeg/meta.js';
import { defaultOptions as webpDefaults } from '@jsquash/webp/meta.js';
import type { Pixels } from './pixels.js';

const MAX_WEBP_SIDE = 16383;

export interface Encoder {
  encode(rgba: Pixels['color'], width: number, height: number, options: object): Uint8Array<ArrayBuffer> | null;
}

function encode(encoder: Encoder, format: string, frame: Pixels, options: object): Uint8Array<ArrayBuffer> {
  const { width, height, color } = frame;
  try {
    const file = encoder.encode(color, width, height, options);
    if (!file) throw new Error('encoding failed');
    return file;
  } catch (cause) {
    throw new Error(`a picture of ${width}×${height} could not be encoded as ${format}: try a smaller one, or PNG`, {
      cause,
    });
  }
}

/** As a page shows a transparent picture: by mixing sRGB values. */
function overGrey({ width, height, color }: Pixels, grey: number): Pixels {
  const mixed = new Uint8Array(color.length);
  for (let at = 0; at < color.length; at++) mixed[at] = grey - Math.round(((grey - color[at]) * color[at | 3]) / 255);
  return { width, height, color: mixed };
}

/** JPEG has no alpha, so the picture goes over a `background` grey. */
export const encodeJpeg = (encoder: Encoder, frame: Pixels, quality: number, background: 0 | 255) =>
  encode(encoder, 'JPEG', overGrey(frame, background), { ...jpegDefaults, quality, chroma_quality: quality });

export function encodeWebp(encoder: Encoder, frame: Pixels, quality: number): Uint8Array<ArrayBuffer> {
  if (Math.max(frame.width, frame.height) > MAX_WEBP_SIDE)
    throw new RangeError(`the limit of WebP is ${MAX_WEBP_SIDE} a side`);
  // Without loss, the library's `quality` is the effort, whose default serves.
  return encode(encoder, 'WebP', frame, { ...webpDefaults, ...(quality === 100 ? { lossless: 1 } : { quality }) });
}
