// `ImageData`, `ImageBitmap` and `createImageBitmap`. Their state is in plain fields, so that it reaches a worker.
import { checkInteger } from '../../common/check.js';
import { isByteArray, tagOf } from '../../common/realm.js';
import { MAX_SIDE } from '../../device/index.js';
import { NO_PIXELS, PIXELS, type SourcePixels, ownPixelsOf, premultiply } from '../../webgl/canvas/sources/pixels.js';
import { readBlob } from '../requests/fetch.js';
import { type Provide, type Scope, supply } from '../scope.js';
import { UPSIDE_DOWN, crop, decodeFile, orient, scale } from './pixels.js';

export class ImageData {
  /** Tells a copy from another thread what it was. */
  readonly rastrumClass = 'ImageData';
  readonly data: Uint8ClampedArray;
  readonly width: number;
  readonly height: number;
  readonly colorSpace = 'srgb';

  constructor(...args: [number, number] | [Uint8ClampedArray, number, number?]) {
    const [data, width, height] = typeof args[0] === 'number' ? [undefined, args[0], args[1]] : args;
    if (data !== undefined && tagOf(data) !== 'Uint8ClampedArray')
      throw new TypeError("An ImageData's data must be a Uint8ClampedArray");
    const given = data as Uint8ClampedArray | undefined;
    this.width = Math.trunc(width);
    this.height = Math.trunc(typeof height === 'number' ? height : given!.length / 4 / this.width);
    if (!(this.width > 0 && this.height > 0) || (given && given.length !== this.width * this.height * 4))
      throw new DOMException(
        `An ImageData of ${this.width}×${this.height} is empty, or does not fit its data`,
        'IndexSizeError',
      );
    this.data = given ?? new Uint8ClampedArray(this.width * this.height * 4);
  }

  get [Symbol.toStringTag](): string {
    return 'ImageData';
  }
}

export class ImageBitmap {
  readonly rastrumClass = 'ImageBitmap';

  /** `pixels` have straight alpha. A texture gets them as the bitmap was made, whatever the unpack settings say. */
  constructor(
    public pixels: SourcePixels,
    private readonly premultiplies: boolean,
  ) {}

  get width(): number {
    return this.pixels.width;
  }

  get height(): number {
    return this.pixels.height;
  }

  get [Symbol.toStringTag](): string {
    return 'ImageBitmap';
  }

  close(): void {
    this.pixels = NO_PIXELS;
  }

  [PIXELS](): SourcePixels {
    const pixels = pixelsOf(this);
    if (!this.premultiplies) return pixels;
    const rgba = new Uint8Array(pixels.rgba);
    premultiply(rgba);
    return { ...pixels, rgba, isPremultiplied: true };
  }
}

export const isBitmap = (value: unknown): value is ImageBitmap =>
  (value as ImageBitmap | undefined)?.rastrumClass === 'ImageBitmap';

/** Of any picture, with straight alpha. They may be its own memory. */
export function pixelsOf(source: unknown): SourcePixels {
  if (isBitmap(source) && source.width === 0) throw new DOMException('The ImageBitmap is closed', 'InvalidStateError');
  const own = isBitmap(source) ? source.pixels : ownPixelsOf(source)?.();
  if (own) return own;
  const { width, height, data } = (source ?? {}) as ImageData;
  if (!isByteArray(data)) throw new TypeError(`A ${tagOf(source)} is no picture that Node can read`);
  return { width, height, rgba: new Uint8Array(data.buffer, data.byteOffset, data.length), isPremultiplied: false };
}

async function decodeBlob(scope: Scope, blob: Blob): Promise<SourcePixels> {
  try {
    return await decodeFile(await readBlob(scope, blob));
  } catch (error) {
    throw new scope.DOMException(`The image could not be decoded: ${(error as Error).message}`, 'InvalidStateError');
  }
}

const checkSide = (name: string, side: number): number => checkInteger(name, Math.ceil(side), 1, MAX_SIDE);

async function createBitmap(scope: Scope, source: unknown, ...rest: unknown[]): Promise<ImageBitmap> {
  const options = (rest[rest.length >= 4 ? 4 : 0] ?? {}) as ImageBitmapOptions;
  const isBlob = typeof (source as Blob | undefined)?.size === 'number';
  let pixels = isBlob ? await decodeBlob(scope, source as Blob) : pixelsOf(source);
  if (pixels.width === 0) throw new scope.DOMException('The picture has no pixels', 'InvalidStateError');
  if (rest.length >= 4) {
    const [x, y, width, height] = rest.map((value) => Number(value) | 0);
    const [across, down] = [checkSide('the width', Math.abs(width)), checkSide('the height', Math.abs(height))];
    pixels = crop(pixels, Math.min(x, x + width), Math.min(y, y + height), across, down);
  } else if (!isBlob) {
    pixels = { ...pixels, rgba: new Uint8Array(pixels.rgba) };
  }
  const { width, height } = pixels;
  const { resizeWidth = (width * (options.resizeHeight ?? height)) / height } = options;
  const { resizeHeight = (height * resizeWidth) / width } = options;
  const isSmooth = options.resizeQuality !== 'pixelated';
  pixels = scale(pixels, checkSide('resizeWidth', resizeWidth), checkSide('resizeHeight', resizeHeight), isSmooth);
  if (options.imageOrientation === 'flipY') pixels = orient(pixels, UPSIDE_DOWN);
  // The default is Chromium's, on which libraries count.
  return new ImageBitmap(pixels, options.premultiplyAlpha !== 'none');
}

export function supplyBitmaps(scope: Scope, provide: Provide): void {
  supply(scope, 'ImageData', ImageData);
  provide(scope, 'ImageBitmap', ImageBitmap);
  provide(scope, 'createImageBitmap', (source: unknown, ...rest: unknown[]) => createBitmap(scope, source, ...rest));
}
