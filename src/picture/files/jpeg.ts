import { defaultOptions } from '@jsquash/jpeg/meta.js';
import { lazyDecoder } from '../../loaders/wasm-decoder.js';
import type { Pixels } from '../../output/pixels.js';
import { type Encoder, encodeWith } from './encoder.js';

const withEncoder = lazyDecoder<Encoder>(() => import('../../loaders/generated/jpeg-encoder.js'));

/** As a page shows a transparent picture: by mixing sRGB values. */
function overWhite({ width, height, color }: Pixels): Pixels {
  const mixed = new Uint8Array(color.length);
  for (let at = 0; at < color.length; at++) mixed[at] = 255 - Math.round(((255 - color[at]) * color[at | 3]) / 255);
  return { width, height, color: mixed };
}

export const writeJpeg = (frame: Pixels, quality: number): Promise<Uint8Array<ArrayBuffer>> =>
  encodeWith(withEncoder, 'JPEG', overWhite(frame), { ...defaultOptions, quality, chroma_quality: quality });
