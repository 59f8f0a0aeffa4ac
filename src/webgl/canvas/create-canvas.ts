// A canvas that needs no DOM.
import { checkInteger, checkObject } from '../../common/check.js';
import { checkSignal } from '../../common/pace.js';
import { MAX_SIDE } from '../../device/index.js';
import { contextEventOver } from './context-event.js';
import { type CanvasOptions, Drawable, checkCanvasOptions, drawableOf, versionOf } from './drawable.js';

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
}

const ContextEvent = /* @__PURE__ */ contextEventOver(Event);

/** A fraction is dropped, as by any canvas: sizes are often multiplied by a pixel ratio. */
const checkSide = (name: string, value: number): number =>
  checkInteger(name, typeof value === 'number' ? Math.trunc(value) + 0 : value, 0, MAX_SIDE);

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
  return new HeadlessCanvas(width, height, options);
}
