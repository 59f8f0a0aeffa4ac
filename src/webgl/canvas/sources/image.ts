// An <img> element.
import { invalidValue } from '../../api/errors.js';
import { readBitmap } from './bitmap.js';
import { decodedImageOf } from './decoded-images.js';
import { NO_PIXELS, isOpaque, type Request, type SourcePixels } from './pixels.js';
import { paintAndRead } from './scratch.js';
import { frameSizeOf, readStoredBytes } from './stored-bytes.js';
import { isSvg, lacksSize } from './svg.js';

let hasWarned = false;

function warnOfCoarseColors({ currentSrc }: HTMLImageElement): void {
  if (hasWarned) return;
  hasWarned = true;
  console.warn(
    `Rastrum did not see ${currentSrc.slice(0, 200)} load as a texture, so its colours are coarse where alpha is low. ` +
      "Upload createImageBitmap(image, { premultiplyAlpha: 'none' }) in its place.",
  );
}

/** As the browser holds it for the screen. */
function readShown(image: HTMLImageElement, request: Request): SourcePixels {
  const stored = readStoredBytes(image, request);
  if (stored) return { ...stored, isPremultiplied: true };
  // The natural size is divided by the density that `srcset` states.
  const { width, height } = frameSizeOf(image) ?? { width: image.naturalWidth, height: image.naturalHeight };
  return paintAndRead(image, width, height, request);
}

export function readImage(image: HTMLImageElement, request: Request): SourcePixels {
  if (!image.complete || !image.currentSrc) return NO_PIXELS;
  if (isSvg(image)) {
    if (lacksSize(image)) invalidValue('the SVG has no size: give the <img> a width and a height');
    return paintAndRead(image, image.width, image.height, request);
  }
  if (image.naturalWidth === 0) return NO_PIXELS;
  const decoded = decodedImageOf(image);
  const bitmap = request.keepsColorSpace ? decoded?.stored : decoded?.profiled;
  if (bitmap) return readBitmap(bitmap, request.keepsColorSpace ? 'srgb' : request.colorSpace);
  const shown = readShown(image, request);
  if (request.premultiplies) return shown;
  if (decoded || isOpaque(shown)) return { ...shown, isPremultiplied: false };
  warnOfCoarseColors(image);
  return shown;
}
