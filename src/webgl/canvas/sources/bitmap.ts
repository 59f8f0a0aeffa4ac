// An ImageBitmap is uploaded as it was made, whatever the unpack settings say.
import { invalidValue } from '../../api/errors.js';
import { premultiply, type Request, type SourcePixels } from './pixels.js';
import { paintAndRead } from './scratch.js';
import { readStoredBytes } from './stored-bytes.js';

/** A bitmap does not tell how it was made. */
const straightBitmaps = new WeakSet<ImageBitmap>();

export function noteStraightBitmap(bitmap: ImageBitmap): ImageBitmap {
  straightBitmaps.add(bitmap);
  return bitmap;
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
