// The files that a canvas gives, by the DOM's rules for their type and quality.
import { encodeBase64 } from '../common/bytes.js';
import { builtInNow } from '../common/platform.js';
import type { ENCODERS } from './canvas-encoders.js';
import type { Pixels } from './pixels.js';
import { writePng } from './png.js';

export const FILE_TYPES = ['image/png', 'image/jpeg', 'image/webp'] as const;

export interface CanvasFile {
  type: (typeof FILE_TYPES)[number];
  bytes: Uint8Array<ArrayBuffer>;
}

/** Any other type gives a PNG. */
export const fileTypeOf = (type: unknown): CanvasFile['type'] =>
  FILE_TYPES.find((known) => known === String(type).toLowerCase()) ?? 'image/png';

function requireEncoders(): typeof ENCODERS {
  const require = builtInNow('node:module')?.createRequire(import.meta.url);
  if (!require) throw new Error('Only Node can make a JPEG or a WebP at once, from version 20.16: use toBlob');
  const manifest = require.resolve('rastrum/package.json');
  return (require(`${manifest}/../dist/canvas-encoders.cjs`) as { ENCODERS: typeof ENCODERS }).ENCODERS;
}

/** A quality that is no number from 0 to 1 counts as none. */
export function encodeCanvas(frame: Pixels, asked: unknown, quality: unknown, encoders?: typeof ENCODERS): CanvasFile {
  const type = fileTypeOf(asked);
  if (type === 'image/png') return { type, bytes: writePng(frame) };
  const isQuality = typeof quality === 'number' && quality >= 0 && quality <= 1;
  return { type, bytes: (encoders ?? requireEncoders())[type](frame, isQuality ? quality : undefined) };
}

/** A canvas with no pixels has no file. */
export const dataUrlOf = (file: CanvasFile | undefined): string =>
  file ? `data:${file.type};base64,${encodeBase64(file.bytes)}` : 'data:,';
