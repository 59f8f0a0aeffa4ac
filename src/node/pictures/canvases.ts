// What a canvas has besides WebGL, which `installWebGL` puts on top: a 2D context, its pixels, and its files.
import { type CanvasFile, dataUrlOf, encodeCanvas } from '../../output/canvas-files.js';
import { drawableOf } from '../../webgl/canvas/drawable.js';
import { afterSetter, patchMethod } from '../../webgl/canvas/page/patch.js';
import { NO_PIXELS, PIXELS, type SourcePixels, pixelsOfFrame } from '../../webgl/canvas/sources/pixels.js';
import { type Provide, type Scope, define, supply, supplyOnFirstUse } from '../scope.js';
import { ImageBitmap } from './bitmaps.js';
import { type Sized, Surface, findCanvasPackage } from './context-2d.js';

const SIDES = ['width', 'height'];
export const CLASSES_OF_2D = ['CanvasRenderingContext2D', 'CanvasGradient', 'CanvasPattern', 'Path2D', 'DOMMatrix'];
/** A test's set-up may put mocks in the place of these. */
const MOCKED = ['getContext', 'toDataURL', 'toBlob'] as const;

type Mock = (this: Sized, ...args: unknown[]) => unknown;

/** Jest and Vitest both mark theirs so. */
const isMock = (value: unknown): value is Mock => Reflect.get(Object(value) as object, '_isMockFunction') === true;

/** Canvases whose 2D context is a mock's. */
const mocked = new WeakSet<Sized>();

function pixelsOfCanvas(canvas: Sized): SourcePixels {
  const { width, height } = canvas;
  if (width === 0 || height === 0) return NO_PIXELS;
  if (mocked.delete(canvas)) console.warn('A canvas is read whose 2D context is a mock, so its picture is blank');
  const blank = () => ({ width, height, color: new Uint8Array(width * height * 4) });
  return Surface.of(canvas)?.read() ?? pixelsOfFrame(drawableOf(canvas)?.readFrame() ?? blank());
}

function fileOf(canvas: Sized, type: unknown, quality: unknown): CanvasFile | undefined {
  const { width, height, rgba } = pixelsOfCanvas(canvas);
  return width > 0 ? encodeCanvas({ width, height, color: rgba }, type, quality) : undefined;
}

export class Canvases {
  private readonly mocks: Partial<Record<(typeof MOCKED)[number], Mock>> = {};

  constructor(private readonly scope: Scope) {}

  /** They are those of the canvas package, which loads when one is first used. */
  supplyClassesOf2D(): void {
    supplyOnFirstUse(this.scope, CLASSES_OF_2D, () => {
      const found = findCanvasPackage();
      // One of the packages does not export this one.
      const CanvasRenderingContext2D = found?.createCanvas(1, 1).getContext('2d')!.constructor;
      const classes: Record<string, unknown> = { ...found, CanvasRenderingContext2D };
      for (const name of CLASSES_OF_2D) if (classes[name]) supply(this.scope, name, classes[name]);
    });
  }

  supplyOffscreenCanvas(provide: Provide): void {
    const { scope } = this;
    const getContext = this.getContext.bind(this);
    const toSide = (value: number): number => {
      if (!(value >= 0 && value < Infinity)) throw new TypeError(`A side of a canvas cannot be ${value}`);
      return Math.trunc(value);
    };

    class OffscreenCanvas extends (scope.EventTarget ?? EventTarget) {
      readonly #size: Sized;

      constructor(width: number, height: number) {
        super();
        this.#size = { width: toSide(width), height: toSide(height) };
      }

      get width(): number {
        return this.#size.width;
      }

      set width(value: number) {
        this.#size.width = toSide(value);
        Surface.of(this)?.resize();
      }

      get height(): number {
        return this.#size.height;
      }

      set height(value: number) {
        this.#size.height = toSide(value);
        Surface.of(this)?.resize();
      }

      get [Symbol.toStringTag](): string {
        return 'OffscreenCanvas';
      }

      getContext(kind: unknown, attributes: unknown): unknown {
        return getContext(this, kind, attributes);
      }

      async convertToBlob({ type, quality }: ImageEncodeOptions = {}): Promise<Blob> {
        const file = fileOf(this, type, quality);
        if (!file) throw new scope.DOMException('The canvas has no pixels', 'IndexSizeError');
        return new scope.Blob([file.bytes], { type: file.type });
      }

      transferToImageBitmap(): ImageBitmap {
        const bitmap = new ImageBitmap(pixelsOfCanvas(this), true);
        const { width, height } = this;
        Surface.of(this)?.context.putImageData(new scope.ImageData(width, height), 0, 0);
        return bitmap;
      }

      [PIXELS](): SourcePixels {
        return pixelsOfCanvas(this);
      }
    }
    provide(scope, 'OffscreenCanvas', OffscreenCanvas);
  }

  patchElements(): void {
    const { scope, mocks } = this;
    const { prototype } = scope.HTMLCanvasElement;
    for (const name of MOCKED) {
      const method: unknown = Reflect.get(prototype, name);
      if (isMock(method)) mocks[name] = method;
    }
    patchMethod(prototype, 'getContext', (canvas, args) => {
      // A mock that has been reset gives nothing.
      const mock = args[0] === '2d' && !Surface.of(canvas) && mocks.getContext?.apply(canvas, args);
      if (mock) mocked.add(canvas);
      return mock || this.getContext(canvas, args[0], args[1]);
    });
    patchMethod(prototype, 'toDataURL', (canvas, args) => {
      const mock = !Surface.of(canvas) && mocks.toDataURL?.apply(canvas, args);
      return mock || dataUrlOf(fileOf(canvas, args[0], args[1]));
    });
    patchMethod(prototype, 'toBlob', (canvas, args) => {
      const [callback, type, quality] = args;
      if (mocked.has(canvas) && mocks.toBlob) return mocks.toBlob.apply(canvas, args);
      if (typeof callback !== 'function') throw new TypeError('toBlob needs a function, which gets the Blob');
      const file = fileOf(canvas, type, quality);
      return void setTimeout(
        callback as BlobCallback,
        0,
        file ? new scope.Blob([file.bytes], { type: file.type }) : null,
      );
    });
    define(prototype, PIXELS, function (this: Sized) {
      return pixelsOfCanvas(this);
    });
    // Libraries take this method as a sign that they can draw in a worker. No canvas can be sent to one here.
    Reflect.deleteProperty(prototype, 'transferControlToOffscreen');

    for (const side of SIDES) afterSetter(prototype, side, (canvas) => Surface.of(canvas)?.resize());
    for (const name of ['setAttribute', 'removeAttribute']) {
      patchMethod(prototype, name, (canvas, args, native) => {
        native.apply(canvas, args);
        if (SIDES.includes(String(args[0]).toLowerCase())) Surface.of(canvas)?.resize();
      });
    }
  }

  /** A mock that is assigned later answers for 2D only, as one that came first does. Any other function takes over. */
  stayAheadOfMocks(): void {
    const { mocks } = this;
    const { prototype } = this.scope.HTMLCanvasElement;
    for (const name of MOCKED) {
      let method: unknown = Reflect.get(prototype, name);
      Object.defineProperty(prototype, name, {
        configurable: true,
        get: () => method,
        set(this: object, value: unknown) {
          if (this !== prototype) define(this, name, value);
          else if (isMock(value)) mocks[name] = value;
          else method = value;
        },
      });
    }
  }

  private getContext(canvas: Sized, kind: unknown, attributes: unknown): CanvasRenderingContext2D | null {
    if (kind !== '2d') return null;
    const { context } = Surface.of(canvas) ?? new Surface(this.scope, canvas, attributes);
    // In a test's DOM not before now, or a mock would take them for its own.
    this.supplyClassesOf2D();
    return context;
  }
}
