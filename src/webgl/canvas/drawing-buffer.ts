// A context's default framebuffer. It takes no memory until it is drawn to or read.
import type { Plane, Targets } from '../../device/index.js';
import { GL } from '../api/constants.js';
import type { Context } from '../context/context.js';
import type { Attributes } from './attributes.js';
import { CanvasImages, checkSize, fitSize } from './canvas-images.js';
import type { CanvasLike, ContextEventType, Surface } from './surface.js';

const isColorSpace = (name: string): name is PredefinedColorSpace => name === 'srgb' || name === 'display-p3';

export class DrawingBuffer {
  readonly canvas: CanvasLike;
  readonly attributes: Attributes;
  readonly samples: 1 | 4;
  width = 1;
  height = 1;
  /** The sized format of the colours. */
  format: number;
  /** Whether nothing has been drawn since the buffer was made or discarded. */
  isBlank = true;

  private images: CanvasImages | undefined;
  /** Whether the images hold a frame that has been discarded. They are cleared only when next used. */
  private isDiscarded = false;
  private space: PredefinedColorSpace = 'srgb';
  private unpackSpace: PredefinedColorSpace = 'srgb';

  constructor(
    private readonly context: Context,
    private readonly surface: Surface,
  ) {
    this.canvas = surface.canvas;
    this.attributes = surface.attributes;
    this.samples = this.attributes.antialias ? 4 : 1;
    this.format = this.attributes.alpha ? GL.RGBA8 : GL.RGB8;
    this.reshape(this.format);
  }

  get targets(): Targets {
    return this.current().targets;
  }

  get colorSpace(): PredefinedColorSpace {
    return this.space;
  }

  set colorSpace(value: string) {
    const name = `${value}`;
    if (!isColorSpace(name) || name === this.space) return;
    this.space = name;
    this.surface.discard();
  }

  get unpackColorSpace(): PredefinedColorSpace {
    return this.unpackSpace;
  }

  set unpackColorSpace(value: string) {
    const name = `${value}`;
    if (isColorSpace(name)) this.unpackSpace = name;
  }

  /** Comes before every draw, clear or blit to the canvas. */
  willChange(): void {
    // If there is no memory for the images, a later read must find that out too.
    this.isBlank = false;
    this.current().willChange();
    this.surface.willChange();
  }

  /** The colours, up to date and with one sample. */
  resolved(): Plane {
    return this.current().resolved();
  }

  /** RGBA8, top row first: a view that holds until the next call on any context. */
  read(unpremultiply: boolean): Uint8Array {
    return this.current().read(unpremultiply);
  }

  /** Takes the size of the canvas, or throws and stays as it is. It starts blank if that is a change. */
  reshape(format: number): void {
    const { canvas, samples, attributes } = this;
    const shape = { width: canvas.width, height: canvas.height, format, samples, attributes };
    const [width, height] = this.surface.refusesSize ? checkSize(shape) : fitSize(shape);
    if (width === this.width && height === this.height && format === this.format) return;
    if (width < shape.width || height < shape.height)
      console.warn(
        `WebGL: a ${shape.width}×${shape.height} canvas is too large, and has a ${width}×${height} drawing buffer`,
      );
    this.images?.dispose();
    this.images = undefined;
    this.isBlank = true;
    Object.assign(this, { width, height, format });
  }

  discard(): void {
    this.isBlank = this.isDiscarded = true;
  }

  /** False if a listener prevented the default. */
  dispatch(type: ContextEventType, statusMessage: string): boolean {
    return this.surface.dispatch(type, statusMessage);
  }

  private current(): CanvasImages {
    if (!this.images) this.images = new CanvasImages(this.context.queue, this);
    else if (this.isDiscarded) this.images.clear();
    this.isDiscarded = false;
    return this.images;
  }
}
