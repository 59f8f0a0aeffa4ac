// An ImageBitmap is uploaded as it was made, whatever the unpack settings say.
import { invalidValue } from '../../api/errors.js';
import { premultiply, type Request, type SourcePixels } from './pixels.js';
import { paintAndRead } from './scratch.js';
import { colorSpaceOf, hasAlpha, readStoredBytes } from './stored-bytes.js';

/** A bitmap does not tell how it was made. It may come from a frame with its own copy of this script, which has the same key. */
const STRAIGHT = Symbol.for('rastrum.straight');

export const noteStraightBitmap = (bitmap: ImageBitmap): ImageBitmap =>
  Object.defineProperty(bitmap, STRAIGHT, { value: true });

/** A canvas premultiplies what it converts. So the colours are painted as an opaque frame, and get their alpha back. */
function convertAsOpaque(stored: SourcePixels, colorSpace: VideoColorSpaceInit, request: Request): SourcePixels {
  const { width, height, rgba } = stored;
  const opaque = rgba.map((value, at) => (at % 4 === 3 ? 255 : value));
  const frame = new VideoFrame(opaque, {
    format: 'RGBX',
    codedWidth: width,
    codedHeight: height,
    timestamp: 0,
    colorSpace,
  });
  const converted = paintAndRead(frame, width, height, request);
  frame.close();
  for (let at = 3; at < rgba.length; at += 4) converted.rgba[at] = rgba[at];
  return converted;
}

/** Half floats keep the colours under any alpha but zero. Under that, the file's own are the nearest to be had. */
function convertInHalfFloats(bitmap: ImageBitmap, stored: SourcePixels, { colorSpace }: Request): SourcePixels {
  const { width, height } = stored;
  const settings = { colorSpace, colorType: 'float16', willReadFrequently: true };
  const painter = new OffscreenCanvas(width, height).getContext('2d', settings)!;
  painter.drawImage(bitmap, 0, 0);
  const rgba = new Uint8Array(painter.getImageData(0, 0, width, height).data.buffer);
  return { ...stored, rgba: rgba.map((value, at) => (rgba[at | 3] ? value : stored.rgba[at])) };
}

function convertStraight(bitmap: ImageBitmap, request: Request): SourcePixels | undefined {
  const bytes = hasAlpha(bitmap) && readStoredBytes(bitmap, { ...request, keepsColorSpace: true });
  if (!bytes) return undefined;
  const [stored, colorSpace] = [{ ...bytes, isPremultiplied: false }, colorSpaceOf(bitmap)];
  return colorSpace ? convertAsOpaque(stored, colorSpace, request) : convertInHalfFloats(bitmap, stored, request);
}

export function readBitmap(bitmap: ImageBitmap, colorSpace: PredefinedColorSpace): SourcePixels {
  const { width, height } = bitmap;
  if (width === 0) invalidValue('the ImageBitmap is closed');
  const isPremultiplied = !(STRAIGHT in bitmap);
  const request = { colorSpace, keepsColorSpace: false, premultiplies: isPremultiplied };
  const stored = readStoredBytes(bitmap, request);
  if (stored) return { ...stored, isPremultiplied };
  if (!isPremultiplied) return convertStraight(bitmap, request) ?? paintAndRead(bitmap, width, height, request);
  const painted = paintAndRead(bitmap, width, height, request);
  premultiply(painted.rgba);
  return { ...painted, isPremultiplied };
}
