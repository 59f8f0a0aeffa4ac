// A context's default framebuffer. It takes no memory until it is drawn to or read.
import {
  type FrameImages,
  MAX_SIDE,
  OutOfMemoryError,
  type Plane,
  type ScreenPicture,
  type Targets,
  type TexelFormat,
} from '../../device/index.js';
import { GL } from '../api/constants.js';
import type { Context } from '../context/context.js';
import type { Attributes } from './attributes.js';
import type { CanvasLike, ContextEventType, Drawable } from './drawable.js';

const COLOR_FORMATS: Readonly<Record<number, TexelFormat>> = {
  [GL.RGB8]: { kind: 'unorm', bits: [8, 8, 8, 0] },
  [GL.RGBA8]: { kind: 'unorm', bits: [8, 8, 8, 8] },
  [GL.SRGB8_ALPHA8]: { kind: 'srgb', bits: [8, 8, 8, 8] },
  [GL.RGBA16F]: { kind: 'float', bits: [16, 16, 16, 16] },
};
const DEPTH: TexelFormat = { kind: 'depth', bits: [24, 0, 0, 0] };
const STENCIL: TexelFormat = { kind: 'stencil', bits: [8, 0, 0, 0] };

const TRANSPARENT = [0, 0, 0, 0];

const MB = 2 ** 20;
/** Of the 4 GiB that WebAssembly can address. */
const MOST_BYTES = 3840 * MB;
/** A drawing buffer that is cut down anyway leaves more room for the rest. */
const FITTED_BYTES = 2048 * MB;

interface CanvasShape {
  readonly width: number;
  readonly height: number;
  readonly format: number;
  readonly samples: 1 | 4;
  readonly attributes: Attributes;
}

/** At most: with the resolved picture, and its copy with straight alpha. */
function pixelBytes({ format, samples, attributes }: CanvasShape): number {
  const colorBytes = format === GL.RGBA16F ? 16 : 4;
  const sampleBytes = colorBytes + (attributes.depth ? 4 : 0) + (attributes.stencil ? 4 : 0);
  return samples * sampleBytes + (samples > 1 ? colorBytes : 0) + (colorBytes > 4 ? 4 : 0) + 4;
}

/** The size that a drawing buffer gets when `shape` asks for nothing, or for too much and cannot be refused. */
function fitSize(shape: CanvasShape): [number, number] {
  const [across, down] = [shape.width, shape.height].map((side) => Math.min(Math.max(side, 1), MAX_SIDE));
  const scale = Math.min(1, Math.sqrt(FITTED_BYTES / (across * down * pixelBytes(shape))));
  return [Math.floor(across * scale), Math.floor(down * scale)];
}

/** Likewise for one that can be refused. */
function checkSize(shape: CanvasShape): [number, number] {
  const { width, height, samples } = shape;
  const bytes = width * height * pixelBytes(shape);
  if (bytes <= MOST_BYTES) return [Math.max(width, 1), Math.max(height, 1)];
  throw new OutOfMemoryError(
    `Out of memory: a ${width}×${height} canvas needs ${Math.ceil(bytes / MB)} MB with these attributes, and the limit is ` +
      `${MOST_BYTES / MB} MB${samples > 1 ? '. It needs far less with antialias: false' : ''}`,
  );
}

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

  private images: FrameImages | undefined;
  /** Whether the images hold a frame that has been discarded. They are cleared only when next used. */
  private isDiscarded = false;
  private space: PredefinedColorSpace = 'srgb';
  private unpackSpace: PredefinedColorSpace = 'srgb';

  constructor(
    private readonly context: Context,
    private readonly drawable: Drawable,
  ) {
    this.canvas = drawable.canvas;
    this.attributes = drawable.attributes;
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
    this.drawable.discard();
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
    this.drawable.willChange();
  }

  /** The colours, up to date and with one sample. */
  resolved(): Plane {
    return this.current().resolve();
  }

  /** RGBA8, top row first: a view that holds until the next call on any context. */
  read(unpremultiply: boolean): Uint8Array {
    const picture = this.current().present(unpremultiply);
    this.context.queue.finish();
    return picture.contents;
  }

  /** Likewise into `pixels`, as a command. Returns a way to call that off. */
  recordRead(pixels: Uint8Array | Uint8ClampedArray, unpremultiply: boolean): () => void {
    return this.current().presentInto(pixels, unpremultiply);
  }

  /** Likewise for a screen. */
  recordShowing(picture: ScreenPicture): () => void {
    const images = this.current();
    return this.drawable.isPremultiplied ? images.presentOnScreen(picture) : images.presentInto(picture.data, false);
  }

  /** Takes the size of the canvas, or throws and stays as it is. Returns whether that is a change, which leaves it blank. */
  reshape(format: number): boolean {
    const { canvas, samples, attributes } = this;
    const shape = { width: canvas.width, height: canvas.height, format, samples, attributes };
    const [width, height] = this.drawable.refusesSize ? checkSize(shape) : fitSize(shape);
    if (width === this.width && height === this.height && format === this.format) return false;
    if (width < shape.width || height < shape.height)
      console.warn(
        `WebGL: a ${shape.width}×${shape.height} canvas is too large, and has a ${width}×${height} drawing buffer`,
      );
    this.images?.dispose();
    this.images = undefined;
    this.isBlank = true;
    Object.assign(this, { width, height, format });
    return true;
  }

  discard(): void {
    this.isBlank = this.isDiscarded = true;
  }

  /** False if a listener prevented the default. */
  dispatch(type: ContextEventType, statusMessage: string): boolean {
    return this.drawable.dispatch(type, statusMessage);
  }

  private current(): FrameImages {
    if (!this.images) {
      const { width, height, samples, format, attributes } = this;
      const [depth, stencil] = [attributes.depth ? DEPTH : undefined, attributes.stencil ? STENCIL : undefined];
      this.images = this.context.queue.createFrame({
        width,
        height,
        samples,
        color: COLOR_FORMATS[format],
        depth,
        stencil,
      });
    } else if (this.isDiscarded) {
      this.images.clear(TRANSPARENT, 1);
    }
    this.isDiscarded = false;
    return this.images;
  }
}
