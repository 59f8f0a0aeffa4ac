// JPEG and WebP for canvases, whose `toDataURL` cannot wait. It is also built as CommonJS, which Node can load at once.
import { instantiateCodecNow } from '../common/wasm-codec.js';
import * as jpeg from '../loaders/generated/jpeg-encoder.js';
import * as webp from '../loaders/generated/webp-encoder.js';
import { type Encoder, encodeJpeg, encodeWebp } from './lossy.js';
import type { Pixels } from './pixels.js';

/** A quality is 0 to 1, and the defaults are Chromium's. */
export const ENCODERS = {
  'image/jpeg': (frame: Pixels, quality = 0.92) =>
    encodeJpeg(instantiateCodecNow<Encoder>(jpeg), frame, Math.round(quality * 100), 0),
  'image/webp': (frame: Pixels, quality = 0.8) =>
    encodeWebp(instantiateCodecNow<Encoder>(webp), frame, Math.round(quality * 100)),
};
