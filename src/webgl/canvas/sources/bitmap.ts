// An ImageBitmap is uploaded as it was made, whatever the unpack settings say.
import { invalidValue } from '../../api/errors.js';
import { timesAlpha, type Request, type SourcePixels } from './pixels.js';
import { paintAndRead } from './scratch.js';
import { readStoredBytes } from './stored-bytes.js';

/** A bitmap does not tell how it was made. */
const straightBitmaps = new WeakSet<ImageBitmap>();

export function noteStraightBitmap(bitmap: ImageBitmap): ImageBitmap {
  straightBitmaps.add(bitmap);
  return bitmap;
}

function premultiply(rgba: Uint8Array): void {
  for (let at = 0; at < rgba.length; at++) if (at % 4 < 3) rgba[at] = timesAlpha(rgba[at], rgba[at | 3]);
}

export function readBitmap(bitmap: ImageBitmap, { colorSpace }: Request): SourcePixels {
  const { width, height } = bitmap;
  if (width === 0) invalidValue('the ImageBitmap is closed');
  const isPremultiplied = !straightBitmaps.has(bitmap);
  const request = { colorSpace, keepsColorSpace: false, premultiplies: isPremultiplied };
  const stored = readStoredBytes(bitmap, request);
  if (stored) return { ...stored, isPremultiplied };
  const painted = paintAndRead(bitmap, width, height, request);
  if (isPremultiplied) premultiply(painted.rgba);
  return { ...painted, isPremultiplied };
}
