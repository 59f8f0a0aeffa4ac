// A 2D context, from whichever canvas package the user has. It takes our pictures, and gives ours.
import { createRequire } from 'node:module';
import { memoize, remembered } from '../../common/memoize.js';
import { patchMethod } from '../../webgl/canvas/page/patch.js';
import { NO_PIXELS, type SourcePixels, ownPixelsOf } from '../../webgl/canvas/sources/pixels.js';
import { type Scope, define } from '../scope.js';
import { pixelsOf } from './bitmaps.js';

const PACKAGES = ['@napi-rs/canvas', 'canvas'];

interface CanvasPackage extends Record<string, unknown> {
  createCanvas: (width: number, height: number) => HTMLCanvasElement;
  ImageData: typeof ImageData;
}

export interface Sized {
  width: number;
  height: number;
}

const require = createRequire(import.meta.url);

function isInstalled(name: string): boolean {
  try {
    return Boolean(require.resolve(name));
  } catch {
    return false;
  }
}

export const findCanvasPackage = memoize((): CanvasPackage | null => {
  const name = PACKAGES.find(isInstalled);
  if (!name) return null;
  // A classic worker hides `process`, which these packages need as they load.
  const hadProcess = 'process' in globalThis;
  if (!hadProcess) define(globalThis, 'process', require('node:process'));
  try {
    return require(name) as CanvasPackage;
  } finally {
    if (!hadProcess) Reflect.deleteProperty(globalThis, 'process');
  }
});

function canvasPackage(): CanvasPackage {
  const found = findCanvasPackage();
  if (!found)
    throw new Error("A 2D context needs a canvas package: run 'npm install @napi-rs/canvas', or install 'canvas'");
  return found;
}

function toImageData({ width, height, rgba }: SourcePixels): ImageData {
  return new (canvasPackage().ImageData)(new Uint8ClampedArray(rgba), width, height);
}

const surfaces = new WeakMap<object, Surface>();
/** By their pixels, which an image keeps, and a WebGL canvas makes anew. */
const copies = new WeakMap<SourcePixels, HTMLCanvasElement>();

/** What the package can draw. */
function toSource(source: unknown): unknown {
  const surface = surfaces.get(source as object);
  if (surface || !ownPixelsOf(source)) return surface?.canvas ?? source;
  const pixels = pixelsOf(source);
  return remembered(copies, pixels, () => {
    const canvas = canvasPackage().createCanvas(pixels.width || 1, pixels.height || 1);
    if (pixels.width > 0) canvas.getContext('2d')!.putImageData(toImageData(pixels), 0, 0);
    return canvas;
  });
}

/** The package's canvas behind one of ours. */
export class Surface {
  readonly canvas: HTMLCanvasElement;
  readonly context: CanvasRenderingContext2D;
  private readonly readImage: CanvasRenderingContext2D['getImageData'];

  constructor(
    scope: Scope,
    private readonly owner: Sized,
    attributes: unknown,
  ) {
    this.canvas = canvasPackage().createCanvas(owner.width || 1, owner.height || 1);
    const context = (this.context = this.canvas.getContext('2d', attributes as CanvasRenderingContext2DSettings)!);
    this.readImage = context.getImageData.bind(context);
    surfaces.set(owner, this);
    define(context, 'canvas', owner);
    for (const name of ['drawImage', 'createPattern'])
      patchMethod(context, name, (_, [source, ...rest], native) =>
        // As in a browser, an image that is still loading draws nothing.
        (source as HTMLImageElement)?.complete === false ? null : native.call(context, toSource(source), ...rest),
      );
    patchMethod(context, 'putImageData', (_, [image, ...rest], native) =>
      native.call(context, toImageData(pixelsOf(image)), ...rest),
    );
    patchMethod(context, 'getImageData', (_, args, native) => {
      const { data, width, height } = native.apply(context, args) as ImageData;
      return new scope.ImageData(new scope.Uint8ClampedArray(data), width, height);
    });
    define(context, 'createImageData', (size: number | Sized, height: number) =>
      typeof size === 'number' ? new scope.ImageData(size, height) : new scope.ImageData(size.width, size.height),
    );
  }

  static of(canvas: object): Surface | undefined {
    return surfaces.get(canvas);
  }

  /** It clears the picture and the state, also for the same size. The packages have no empty canvases. */
  resize(): void {
    this.canvas.width = this.owner.width || 1;
    this.canvas.height = this.owner.height || 1;
  }

  read(): SourcePixels {
    const { width, height } = this.owner;
    return width > 0 && height > 0 ? pixelsOf(this.readImage(0, 0, width, height)) : NO_PIXELS;
  }
}
