// An <img> element. Browsers hold its colours premultiplied, and may convert them. Where that loses what is asked for,
// those of a PNG are taken from its file.
import { decodePng } from './decode-png.js';
import { NO_PIXELS, isOpaque, timesAlpha, type Request, type SourcePixels } from './pixels.js';
import { paintAndRead } from './scratch.js';
import { readStoredBytes } from './stored-bytes.js';

const SVG = /^data:image\/svg|^[^?#]*\.svgz?([?#]|$)/i;
const NOT_PNG = /^data:(?!image\/png)|^[^?#]*\.(avif|bmp|gif|ico|jpe?g|jxl|webp)([?#]|$)/i;
/** How far two ways of rounding a premultiplied colour can be apart. */
const ROUNDING = 2;

const files = new WeakMap<HTMLImageElement, { url: string; bytes: Uint8Array | undefined }>();

/** A texture is made at once, so the request is synchronous. The image has just been loaded, and is mostly in the cache. */
function download({ currentSrc, crossOrigin }: HTMLImageElement): Uint8Array | undefined {
  try {
    const request = new XMLHttpRequest();
    request.open('GET', currentSrc, false);
    request.withCredentials = crossOrigin === 'use-credentials';
    // Such a request can only give text. In this encoding, each character's low byte is a byte of the file.
    request.overrideMimeType('text/plain; charset=x-user-defined');
    request.send();
    const text = request.responseText;
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return bytes;
  } catch {
    return undefined;
  }
}

function fileOf(image: HTMLImageElement): Uint8Array | undefined {
  if (files.get(image)?.url !== image.currentSrc) files.set(image, { url: image.currentSrc, bytes: download(image) });
  return files.get(image)!.bytes;
}

/** The address may have given another file this time, or the browser may have turned the image or converted its colours. */
function agrees(straight: Uint8Array, { rgba, isPremultiplied }: SourcePixels, keepsColorSpace: boolean): boolean {
  for (let at = 0; at < rgba.length; at += 4) {
    const alpha = straight[at + 3];
    if (Math.abs(alpha - rgba[at + 3]) > 1) return false;
    if (keepsColorSpace) continue;
    for (let channel = at; channel < at + 3; channel++) {
      const shown = isPremultiplied ? rgba[channel] : timesAlpha(rgba[channel], alpha);
      if (Math.abs(timesAlpha(straight[channel], alpha) - shown) > ROUNDING) return false;
    }
  }
  return true;
}

function withExactColors(image: HTMLImageElement, shown: SourcePixels, { keepsColorSpace }: Request): SourcePixels {
  const file = fileOf(image);
  const rgba = file && decodePng(file, shown)?.rgba;
  return rgba && agrees(rgba, shown, keepsColorSpace) ? { ...shown, rgba, isPremultiplied: false } : shown;
}

export function readImage(image: HTMLImageElement, request: Request): SourcePixels {
  if (!image.complete || !image.currentSrc) return NO_PIXELS;
  if (SVG.test(image.currentSrc)) return paintAndRead(image, image.width, image.height, request);
  if (image.naturalWidth === 0) return NO_PIXELS;
  const stored = readStoredBytes(image, request);
  const shown = stored
    ? { ...stored, isPremultiplied: true }
    : paintAndRead(image, image.naturalWidth, image.naturalHeight, request);
  const isConverted = request.keepsColorSpace && !stored;
  if (!isConverted && request.premultiplies) return shown;
  if (!isConverted && isOpaque(shown)) return { ...shown, isPremultiplied: false };
  return NOT_PNG.test(image.currentSrc) ? shown : withExactColors(image, shown, request);
}
