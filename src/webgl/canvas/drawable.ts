// What ties a canvas, of any kind, to its context.
import { checkInteger, checkObject } from '../../common/check.js';
import { checkMemoryLimit } from '../../common/memory.js';
import { untilAborted } from '../../common/pace.js';
import { FaultError, MAX_THREADS, OutOfMemoryError } from '../../device/index.js';
import { GL } from '../api/constants.js';
import type { Context } from '../context/context.js';
import { createContext } from '../context/index.js';
import { readAttributes, type Attributes } from './attributes.js';
import type { ContextEventClass } from './context-event.js';
import { DrawingBuffer } from './drawing-buffer.js';

export type ContextEventType = 'webglcontextlost' | 'webglcontextrestored' | 'webglcontextcreationerror';

export interface CanvasLike extends EventTarget {
  width: number;
  height: number;
}

/** RGBA8, top row first. */
export interface CanvasFrame {
  readonly width: number;
  readonly height: number;
  readonly color: Uint8Array;
}

type Alpha = 'straight' | 'as stored';

/** Shows a drawable in a page. */
export interface Screen {
  /** The picture is about to change, or has. */
  invalidate(): void;
  /** The browser has wiped the canvas, as it does whenever a side is set. */
  noteWipe(): void;
  /** From now on, something other than the screen may take each frame. */
  noteCapture(): void;
  /** Brings the canvas up to date. */
  show(): void;
}

export interface CanvasOptions {
  /** How many threads draw, the calling one included. By default, one for each core. */
  threads?: number;
  /** In bytes, for each context's buffers, textures and drawing buffer. A call that needs more gives `OUT_OF_MEMORY`. */
  memoryLimit?: number;
}

export function checkCanvasOptions(options: CanvasOptions): CanvasOptions {
  const { threads, memoryLimit } = checkObject('options', options);
  if (threads !== undefined) checkInteger('threads', threads, 1, MAX_THREADS);
  checkMemoryLimit(memoryLimit);
  return { threads, memoryLimit };
}

export interface DrawableOptions extends CanvasOptions {
  ContextEvent: ContextEventClass;
  /** Whether a size that is too large is an error. The DOM's canvases cannot refuse one, and get a smaller buffer. */
  refusesSize?: boolean;
}

const VERSIONS = new Map<string, 1 | 2>([
  ['webgl', 1],
  ['experimental-webgl', 1],
  ['webgl2', 2],
]);

/** The version of WebGL that a first argument of `getContext` names, if any. */
export const versionOf = (kind: unknown): 1 | 2 | undefined => VERSIONS.get(String(kind));

const drawables = new WeakMap<object, Drawable>();

export const drawableOf = (canvas: unknown): Drawable | undefined => drawables.get(canvas as object);

export class Drawable {
  readonly attributes: Attributes;
  readonly context: Context;
  readonly refusesSize: boolean;
  screen: Screen | undefined;
  private readonly gl: object;
  private readonly ContextEvent: ContextEventClass;

  constructor(
    readonly canvas: CanvasLike,
    version: 1 | 2,
    attributes: unknown,
    { threads, memoryLimit, ContextEvent, refusesSize = false }: DrawableOptions,
  ) {
    this.attributes = readAttributes(attributes);
    this.ContextEvent = ContextEvent;
    this.refusesSize = refusesSize;
    const { gl, context } = createContext(version, (owner) => new DrawingBuffer(owner, this), { threads, memoryLimit });
    this.gl = gl;
    this.context = context;
    drawables.set(canvas, this);
  }

  /** Whether the colours that are stored have been multiplied by an alpha other than one. */
  get isPremultiplied(): boolean {
    return this.attributes.alpha && this.attributes.premultipliedAlpha;
  }

  get isBlank(): boolean {
    return this.context.isLost || this.context.drawingBuffer.isBlank;
  }

  /** A canvas keeps its first context, and has no other. */
  getContext(kind: unknown): object | null {
    return versionOf(kind) === this.context.version ? this.gl : null;
  }

  willChange(): void {
    this.screen?.invalidate();
  }

  /** Follows the setting of a side. */
  resize(): void {
    const { drawingBuffer } = this.context;
    if (drawingBuffer.reshape(drawingBuffer.format)) this.screen?.invalidate();
    this.screen?.noteWipe();
  }

  discard(): void {
    this.context.drawingBuffer.discard();
    this.screen?.invalidate();
  }

  /** The frame has been handed to the page, where it stays in view. */
  release(): void {
    if (!this.attributes.preserveDrawingBuffer) this.context.drawingBuffer.discard();
  }

  dispatch(type: ContextEventType, statusMessage: string): boolean {
    this.willChange();
    return this.canvas.dispatchEvent(new this.ContextEvent(type, { statusMessage, cancelable: true }));
  }

  /** The pixels, in a view that holds until the next call on any context; nothing if the canvas is blank, or lost. */
  private peek(alpha: Alpha): Uint8Array | undefined {
    if (this.isBlank) return undefined;
    return this.attempt(() => this.context.drawingBuffer.read(alpha === 'straight' && this.isPremultiplied));
  }

  /** For work that no call of the page's stands behind. If it fails, the context learns of that, and this gives nothing. */
  attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      return void this.report(error);
    }
  }

  /** Draws all that has been recorded, while the event loop goes on. Resolves to whether it got to the end. */
  async drawInBackground(): Promise<boolean> {
    const { queue, epoch, isLost } = this.context;
    try {
      if (!isLost) await queue.run(queue.submit(), { freesCaller: true });
      return !isLost && this.context.epoch === epoch;
    } catch (error) {
      if (this.context.epoch === epoch) this.report(error);
      return false;
    }
  }

  /**
   * A copy of the pixels. Throws if they are not what was drawn, unless the canvas is a browser's: pages expect a blank
   * picture of a lost context, and their users can see that it is.
   */
  readFrame(alpha: Alpha = 'straight'): CanvasFrame {
    const pixels = this.peek(alpha);
    if (!this.screen) this.checkIntact();
    const frame = this.createFrame(!pixels);
    if (pixels) frame.color.set(pixels);
    return frame;
  }

  /** Likewise, of what has been drawn so far. The signal ends the drawing, and with it the context. */
  async readFrameAsync(signal: AbortSignal | undefined): Promise<CanvasFrame> {
    const { context } = this;
    const { queue, epoch } = context;
    if (this.isBlank && !signal?.aborted) return this.readFrame();
    if (context.isLost) signal?.throwIfAborted();
    try {
      const frame = this.createFrame(false);
      this.checkIntact();
      context.drawingBuffer.recordRead(frame.color, this.isPremultiplied);
      await untilAborted(queue.run(queue.submit(), { freesCaller: true, signal }), signal);
      return frame;
    } catch (error) {
      const isAborted = signal?.aborted === true;
      if (context.epoch === epoch && (isAborted || error instanceof FaultError))
        context.lose(isAborted ? 'a frame was aborted' : (error as FaultError).message, true);
      if (isAborted) throw signal.reason;
      if (context.epoch !== epoch) throw this.lossError();
      throw error;
    }
  }

  private createFrame(isBlank: boolean): CanvasFrame {
    const { width, height } = this.context.drawingBuffer;
    const color = new Uint8Array(width * height * 4);
    if (isBlank && !this.attributes.alpha) new Uint32Array(color.buffer).fill(0xff000000);
    return { width, height, color };
  }

  private report(error: unknown): void {
    if (error instanceof FaultError) this.context.lose(error.message, true);
    else if (error instanceof OutOfMemoryError) this.context.recordError(GL.OUT_OF_MEMORY, error.message);
    else throw error;
  }

  private lossError(): Error {
    const reason = this.context.loss.reason || 'loseContext() was called';
    return new Error(`There is no picture, because the context is lost: ${reason}`);
  }

  private checkIntact(): void {
    const { isLost, errors } = this.context;
    if (isLost) throw this.lossError();
    const reason = errors.takeUnreportedOutOfMemory();
    if (reason) throw new OutOfMemoryError(`The picture is not whole: ${reason}`);
  }
}
