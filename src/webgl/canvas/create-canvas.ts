// A canvas that needs no DOM.
import { checkChoice, checkInteger, checkObject, checkRange } from '../../common/check.js';
import { checkSignal } from '../../common/pace.js';
import { isNode } from '../../common/platform.js';
import { MAX_SIDE } from '../../device/index.js';
import { FILE_TYPES, dataUrlOf, encodeCanvas, fileTypeOf } from '../../output/canvas-files.js';
import { contextEventOver } from './context-event.js';
import {
  type CanvasFrame,
  type CanvasOptions,
  Drawable,
  checkCanvasOptions,
  drawableOf,
  versionOf,
} from './drawable.js';
import { watchImages } from './page/images.js';
import { PIXELS, type SourcePixels, pixelsOfFrame } from './sources/pixels.js';
import { isBrowser } from './sources/scratch.js';

export type { CanvasOptions };

/** What libraries need of a canvas. It sends `webglcontextlost` and `webglcontextrestored`. */
export interface Canvas extends EventTarget {
  /** Changing either side clears the picture. A size that cannot be drawn throws, and changes nothing. */
  width: number;
  height: number;
  readonly clientWidth: number;
  readonly clientHeight: number;
  /** Libraries write to it. It has no effect. */
  readonly style: Record<string, string>;
  getContext(kind: 'webgl2', attributes?: WebGLContextAttributes): WebGL2RenderingContext | null;
  getContext(kind: 'webgl' | 'experimental-webgl', attributes?: WebGLContextAttributes): WebGLRenderingContext | null;
  getContext(kind: string, attributes?: unknown): WebGL2RenderingContext | WebGLRenderingContext | null;
  /**
   * A copy of the picture, as `encodePng` and `blit` take it: RGBA8 with straight alpha, top row first. It throws if the
   * context is lost, or if a call has run out of memory and `getError` has not told of that.
   */
  readFrame(): { width: number; height: number; color: Uint8Array };
  /**
   * Likewise, while timers and other work go on. It gives the picture as it is at the call, so you may draw on at once.
   * An abort rejects with the signal's reason, and loses the context, which can be restored as after any loss.
   */
  readFrameAsync(options?: { signal?: AbortSignal }): Promise<{ width: number; height: number; color: Uint8Array }>;
  /** As in the DOM: `'image/png'`, `'image/jpeg'` or `'image/webp'`, and a quality from 0 to 1. In a browser, only PNG. */
  toDataURL(type?: string, quality?: number): string;
  /** Likewise, and with all three types in a browser too. */
  toBlob(callback: (blob: Blob | null) => void, type?: string, quality?: number): void;
  /** As in node-canvas, and only in Node. The result is a `Buffer`. */
  toBuffer(type?: 'image/png' | 'image/jpeg' | 'image/webp', options?: { quality?: number }): Uint8Array<ArrayBuffer>;
}

const ContextEvent = /* @__PURE__ */ contextEventOver(Event);

/** A fraction is dropped, as by any canvas: sizes are often multiplied by a pixel ratio. */
const checkSide = (name: string, value: number): number =>
  checkInteger(name, typeof value === 'number' ? Math.trunc(value) + 0 : value, 0, MAX_SIDE);

async function encodeBlob(frame: CanvasFrame, asked: unknown, quality: unknown): Promise<Blob> {
  const mustImport = !isNode && fileTypeOf(asked) !== 'image/png';
  const encoders = mustImport ? (await import('../../output/canvas-encoders.js')).ENCODERS : undefined;
  const { bytes, type } = encodeCanvas(frame, asked, quality, encoders);
  return new Blob([bytes], { type });
}

class HeadlessCanvas extends EventTarget implements Canvas {
  readonly style = {};
  #width: number;
  #height: number;
  readonly #options: CanvasOptions;

  constructor(width: number, height: number, options: CanvasOptions) {
    super();
    this.#width = checkSide('width', width);
    this.#height = checkSide('height', height);
    this.#options = checkCanvasOptions(options);
  }

  get width(): number {
    return this.#width;
  }

  set width(value: number) {
    this.#resize(checkSide('width', value), this.#height);
  }

  get height(): number {
    return this.#height;
  }

  set height(value: number) {
    this.#resize(this.#width, checkSide('height', value));
  }

  get clientWidth(): number {
    return this.#width;
  }

  get clientHeight(): number {
    return this.#height;
  }

  // Camera controls ask for these three.
  get ownerDocument(): Document | null {
    return globalThis.document ?? null;
  }

  getRootNode(): this {
    return this;
  }

  getBoundingClientRect(): Omit<DOMRect, 'toJSON'> {
    const { width, height } = this;
    return { x: 0, y: 0, left: 0, top: 0, width, height, right: width, bottom: height };
  }

  getContext(kind: 'webgl2', attributes?: unknown): WebGL2RenderingContext | null;
  getContext(kind: string, attributes?: unknown): WebGLRenderingContext | null;
  getContext(kind: string, attributes?: unknown): object | null {
    const version = versionOf(kind);
    if (!version) return null;
    const options = { ...this.#options, ContextEvent, refusesSize: true };
    return (drawableOf(this) ?? new Drawable(this, version, attributes, options)).getContext(kind);
  }

  readFrame(): ReturnType<Canvas['readFrame']> {
    return this.#drawableFor('readFrame').readFrame();
  }

  async readFrameAsync(options: { signal?: AbortSignal } = {}): ReturnType<Canvas['readFrameAsync']> {
    return this.#drawableFor('readFrameAsync').readFrameAsync(checkSignal(checkObject('options', options).signal));
  }

  toDataURL(type?: string, quality?: number): string {
    const frame = this.#snapshot();
    return dataUrlOf(frame && encodeCanvas(frame, type, quality));
  }

  toBlob(callback: BlobCallback, type?: string, quality?: number): void {
    if (typeof callback !== 'function') throw new TypeError('toBlob needs a function, which gets the Blob');
    const frame = this.#snapshot();
    void Promise.resolve(frame && encodeBlob(frame, type, quality)).then((blob) => callback(blob ?? null));
  }

  toBuffer(type: string = 'image/png', options: { quality?: number } = {}): Buffer<ArrayBuffer> {
    checkChoice('type', type, Object.fromEntries(FILE_TYPES.map((known) => [known, known])));
    const { quality } = checkObject('options', options);
    if (quality !== undefined) checkRange('quality', quality, 0, 1);
    const frame = this.#snapshot();
    if (!frame) throw new RangeError(`a canvas of ${this.#width}×${this.#height} has no picture`);
    const { buffer, byteOffset, length } = encodeCanvas(frame, type, quality).bytes;
    return Buffer.from(buffer, byteOffset, length);
  }

  [PIXELS](): SourcePixels {
    return pixelsOfFrame(this.#snapshot());
  }

  /** A canvas without a context is transparent. */
  #snapshot(): CanvasFrame | undefined {
    const { width, height } = this;
    if (width === 0 || height === 0) return undefined;
    return drawableOf(this)?.readFrame() ?? { width, height, color: new Uint8Array(width * height * 4) };
  }

  #drawableFor(method: string): Drawable {
    const drawable = drawableOf(this);
    if (!drawable) throw new Error(`${method} needs a context: call getContext first`);
    return drawable;
  }

  #resize(width: number, height: number): void {
    const old = [this.#width, this.#height];
    [this.#width, this.#height] = [width, height];
    try {
      drawableOf(this)?.resize();
    } catch (error) {
      [this.#width, this.#height] = old;
      throw error;
    }
  }
}

/**
 * Makes a canvas for WebGL, in Node, a page or a worker.
 *
 * @example
 * const canvas = createCanvas(640, 480);
 * new THREE.WebGLRenderer({ canvas }).render(scene, camera);
 * const png = await encodePng(canvas.readFrame());
 */
export function createCanvas(width: number, height: number, options: CanvasOptions = {}): Canvas {
  if (isBrowser()) watchImages(globalThis);
  return new HeadlessCanvas(width, height, options);
}
