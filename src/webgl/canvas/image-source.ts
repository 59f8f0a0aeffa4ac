// The pixels of images, canvases, bitmaps and video, for textures.
import { isByteArray, tagOf } from '../../common/realm.js';
import type { Converter } from '../api/call.js';
import { invalidValue } from '../api/errors.js';
import { wrongType } from '../api/idl.js';
import type { Context } from '../context/context.js';
import { readBitmap } from './sources/bitmap.js';
import { readImage } from './sources/image.js';
import { readImageOutsideBrowser, refuseSource } from './sources/outside-browser.js';
import { NO_PIXELS, ownPixelsOf, type Request, type SourcePixels } from './sources/pixels.js';
import { convertColors, isBrowser, paintAndRead } from './sources/scratch.js';
import { readVideo, readVideoFrame } from './sources/video.js';
import { drawableOf, type Drawable } from './drawable.js';

/** What has been found to be a source, and how it is read. */
export interface ImageSource {
  readonly isBitmap: boolean;
  read(request: Request): SourcePixels;
}

function readImageData(image: ImageData, request: Request): SourcePixels {
  const { width, height, data, colorSpace = 'srgb' } = image;
  if (data.length !== width * height * 4) invalidValue("the ImageData's buffer is detached, or does not fit its size");
  const bytes = data.BYTES_PER_ELEMENT === 1 ? data : Uint8ClampedArray.from(data, (value) => value * 255);
  const rgba = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  return convertColors({ width, height, rgba, isPremultiplied: false }, colorSpace, request);
}

function readDrawable(drawable: Drawable, request: Request): SourcePixels {
  if (drawable.canvas.width === 0 || drawable.canvas.height === 0) return NO_PIXELS;
  const { colorSpace } = drawable.context.drawingBuffer;
  const isPremultiplied = drawable.isPremultiplied && request.premultiplies && colorSpace === request.colorSpace;
  const { width, height, color } = drawable.readFrame(isPremultiplied ? 'as stored' : 'straight');
  return convertColors({ width, height, rgba: color, isPremultiplied }, colorSpace, request);
}

/** A canvas of jsdom or of a package for Node may have a 2D context. Without one, nothing can have drawn on it. */
function readCanvasOutsideBrowser(canvas: HTMLCanvasElement, request: Request): SourcePixels {
  const { width, height } = canvas;
  if (width === 0 || height === 0) return NO_PIXELS;
  const image = canvas.getContext('2d')?.getImageData(0, 0, width, height);
  return readImageData(
    image ?? ({ width, height, data: new Uint8ClampedArray(width * height * 4) } as ImageData),
    request,
  );
}

const readCanvas = (canvas: HTMLCanvasElement, request: Request): SourcePixels =>
  paintAndRead(canvas, canvas.width, canvas.height, request);

type Reader = (source: never, request: Request) => SourcePixels;

const READERS: Readonly<Record<string, Reader>> = {
  ImageData: readImageData,
  ImageBitmap: (bitmap, { colorSpace }) => readBitmap(bitmap, colorSpace),
  HTMLImageElement: readImage,
  HTMLCanvasElement: readCanvas,
  OffscreenCanvas: readCanvas,
  HTMLVideoElement: readVideo,
  VideoFrame: readVideoFrame,
};

/** Node has no classes for images, so there a thing is known by its shape. */
function readerOutsideBrowser(value: unknown, kind: string): Reader | undefined {
  const { width, height, data, getContext, complete } = (value ?? {}) as Record<string, unknown>;
  if (Number.isInteger(width) && Number.isInteger(height)) {
    if (typeof getContext === 'function') return readCanvasOutsideBrowser;
    if (kind === 'ImageData' || isByteArray(data)) return readImageData;
    if (typeof complete === 'boolean') return readImageOutsideBrowser;
  }
  return Object.hasOwn(READERS, kind) ? () => refuseSource(`This ${kind}`) : undefined;
}

export const TexImageSource: Converter<ImageSource> = (value) => {
  const drawable = drawableOf(value);
  if (drawable) return { isBitmap: false, read: (request) => readDrawable(drawable, request) };
  const kind = tagOf(value);
  const found = isBrowser() ? Object.hasOwn(READERS, kind) && READERS[kind] : readerOutsideBrowser(value, kind);
  const reader = ownPixelsOf(value) || found || wrongType('TexImageSource');
  return { isBitmap: kind === 'ImageBitmap', read: (request) => reader(value as never, request) };
};

export interface UnpackSettings {
  keepsColorSpace: boolean;
  /** Whether premultiplied colours are wanted. A source that has those already is spared a round trip. */
  premultiplies: boolean;
}

/** Throws a SecurityError for a source from another origin. */
export function readImageSource(
  context: Context,
  source: ImageSource,
  { keepsColorSpace, premultiplies }: UnpackSettings,
): SourcePixels & { isBitmap: boolean } {
  const request = { keepsColorSpace, premultiplies, colorSpace: context.drawingBuffer.unpackColorSpace };
  return { ...source.read(request), isBitmap: source.isBitmap };
}
