// The own bytes of <img> elements. A browser keeps an image premultiplied, and may have applied its colour profile.
// `createImageBitmap` decodes the file again without either, but gives its result later, and a texture is made at once.
// So images are decoded as they load.
import { noteStraightBitmap } from './bitmap.js';
import { hasAlpha, readStoredBytes } from './stored-bytes.js';

export interface DecodedImage {
  /** With the file's own values. */
  readonly stored: ImageBitmap;
  /** With the file's colour profile. Without alpha there is none: the element has lost nothing. */
  readonly profiled: ImageBitmap | undefined;
}

interface Decoding {
  readonly url: string;
  /** Until it has ended. */
  pending?: Promise<void>;
  result?: DecodedImage;
}

/** The key of an element's decoding. The element may be of a frame with its own copy of this script. */
const DECODING = Symbol.for('rastrum.decoding');
/** An element whose file the browser has at hand is complete at once, before any event. */
const resultsByUrl = new Map<string, WeakRef<DecodedImage>>();
const collected = new FinalizationRegistry((url: string) => resultsByUrl.get(url)?.deref() || resultsByUrl.delete(url));

function haveSameColors(stored: ImageBitmap, profiled: ImageBitmap): boolean {
  const [first, second] = [stored, profiled].map((bitmap) => {
    const pixels = readStoredBytes(bitmap, { keepsColorSpace: false, colorSpace: 'srgb' });
    return pixels && new Int32Array(pixels.rgba.buffer);
  });
  if (!first || !second) return false;
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return false;
  return true;
}

async function decode(image: HTMLImageElement): Promise<DecodedImage> {
  const straight = (colorSpaceConversion: ColorSpaceConversion): Promise<ImageBitmap> =>
    createImageBitmap(image, { premultiplyAlpha: 'none', colorSpaceConversion }).then(noteStraightBitmap);
  const stored = await straight('none');
  if (!hasAlpha(stored)) return { stored, profiled: undefined };
  const profiled = await straight('default');
  if (!haveSameColors(stored, profiled)) return { stored, profiled };
  profiled.close();
  return { stored, profiled: stored };
}

function currentDecoding(image: HTMLImageElement): Decoding | undefined {
  const decoding = Reflect.get(image, DECODING) as Decoding | undefined;
  return decoding?.url === image.currentSrc ? decoding : undefined;
}

/** Decodes an image that has loaded, once. One that cannot be decoded is left to `readImage`, which says why. */
export function startDecoding(image: HTMLImageElement): void {
  if (currentDecoding(image)) return;
  const decoding: Decoding = { url: image.currentSrc };
  Object.defineProperty(image, DECODING, { value: decoding, configurable: true });
  decoding.pending = decode(image)
    .then((result) => {
      resultsByUrl.set(decoding.url, new WeakRef((decoding.result = result)));
      collected.register(result, decoding.url);
    })
    .catch(() => {})
    .finally(() => delete decoding.pending);
}

/** An address may give another file when it is set again. */
export const forgetDecoding = (image: HTMLImageElement): boolean => Reflect.deleteProperty(image, DECODING);

export const pendingDecoding = (image: HTMLImageElement): Promise<void> | undefined => currentDecoding(image)?.pending;

export const decodedImageOf = (image: HTMLImageElement): DecodedImage | undefined =>
  currentDecoding(image)?.result ?? resultsByUrl.get(image.currentSrc)?.deref();
