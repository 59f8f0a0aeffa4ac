// The images behind a drawing buffer.
import {
  MAX_SIDE,
  OutOfMemoryError,
  type Image,
  type ImageShape,
  type Plane,
  type Queue,
  type Targets,
  type TexelFormat,
} from '../../device/index.js';
import { GL } from '../api/constants.js';
import type { Attributes } from './attributes.js';

const COLOR_FORMATS: Readonly<Record<number, TexelFormat>> = {
  [GL.RGB8]: { kind: 'unorm', bits: [8, 8, 8, 0] },
  [GL.RGBA8]: { kind: 'unorm', bits: [8, 8, 8, 8] },
  [GL.SRGB8_ALPHA8]: { kind: 'srgb', bits: [8, 8, 8, 8] },
  [GL.RGBA16F]: { kind: 'float', bits: [16, 16, 16, 16] },
};
const DEPTH: TexelFormat = { kind: 'depth', bits: [24, 0, 0, 0] };
const STENCIL: TexelFormat = { kind: 'stencil', bits: [8, 0, 0, 0] };

const ZEROS = [0, 0, 0, 0];
const FARTHEST = [1];

const MB = 2 ** 20;
/** Of the 4 GiB that WebAssembly can address. */
const MOST_BYTES = 3840 * MB;
/** A drawing buffer that is cut down anyway leaves more room for the rest. */
const FITTED_BYTES = 2048 * MB;

export interface CanvasShape {
  readonly width: number;
  readonly height: number;
  readonly format: number;
  readonly samples: 1 | 4;
  readonly attributes: Attributes;
}

/** With the resolved picture, and its copy with straight alpha. */
function pixelBytes({ format, samples, attributes }: CanvasShape): number {
  const colorBytes = format === GL.RGBA16F ? 16 : 4;
  const sampleBytes = colorBytes + (attributes.depth ? 4 : 0) + (attributes.stencil ? 4 : 0);
  return samples * sampleBytes + (samples > 1 ? colorBytes : 0) + (colorBytes > 4 ? 4 : 0) + 4;
}

/** The size that a drawing buffer gets when `shape` asks for nothing, or for too much and cannot be refused. */
export function fitSize(shape: CanvasShape): [number, number] {
  const [across, down] = [shape.width, shape.height].map((side) => Math.min(Math.max(side, 1), MAX_SIDE));
  const scale = Math.min(1, Math.sqrt(FITTED_BYTES / (across * down * pixelBytes(shape))));
  return [Math.floor(across * scale), Math.floor(down * scale)];
}

/** Likewise for one that can be refused. */
export function checkSize(shape: CanvasShape): [number, number] {
  const { width, height, samples } = shape;
  const bytes = width * height * pixelBytes(shape);
  if (bytes <= MOST_BYTES) return [Math.max(width, 1), Math.max(height, 1)];
  throw new OutOfMemoryError(
    `Out of memory: a ${width}×${height} canvas needs ${Math.ceil(bytes / MB)} MB with these attributes, and the limit is ` +
      `${MOST_BYTES / MB} MB${samples > 1 ? '. It needs far less with antialias: false' : ''}`,
  );
}

/** Draws go to `targets`. Its samples are resolved into one plane, which is shown through a picture of 8 bits. */
export class CanvasImages {
  readonly targets: Targets;
  private readonly all: Image[] = [];
  private readonly drawn: Plane;
  private readonly single: Plane;
  private readonly picture: Plane;
  private readonly corners: readonly number[];
  private isResolved = true;

  constructor(
    private readonly queue: Queue,
    { width, height, format, samples, attributes }: CanvasShape,
  ) {
    const make = (texels: TexelFormat, use: ImageShape['use'], count: 1 | 4): Plane => {
      const image = queue.createImage({ format: texels, width, height, samples: count, use });
      this.all.push(image);
      return image.plane();
    };
    const color = COLOR_FORMATS[format];
    const isFloat = color.kind === 'float';
    this.corners = [0, 0, width, height];
    try {
      this.picture = make(isFloat ? COLOR_FORMATS[GL.RGBA8] : color, 'picture', 1);
      this.single = isFloat ? make(color, 'target', 1) : this.picture;
      this.drawn = samples > 1 ? make(color, 'target', samples) : this.single;
      this.targets = {
        colors: [this.drawn],
        depth: attributes.depth ? make(DEPTH, 'target', samples) : undefined,
        stencil: attributes.stencil ? make(STENCIL, 'target', samples) : undefined,
      };
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  willChange(): void {
    this.isResolved = false;
  }

  clear(): void {
    const { queue, targets } = this;
    queue.clear(targets, this.drawn, ZEROS, 0b1111);
    if (targets.depth) queue.clear(targets, targets.depth, FARTHEST, 1);
    if (targets.stencil) queue.clear(targets, targets.stencil, ZEROS, 0xff);
    this.isResolved = false;
  }

  resolved(): Plane {
    if (!this.isResolved) this.copy(this.drawn, this.single);
    this.isResolved = true;
    return this.single;
  }

  /** See `Queue.readPicture`. */
  read(unpremultiply: boolean): Uint8Array {
    this.copy(this.resolved(), this.picture);
    return this.queue.readPicture(this.picture.image, unpremultiply);
  }

  dispose(): void {
    for (const image of this.all) image.dispose();
  }

  private copy(from: Plane, to: Plane): void {
    if (from !== to) this.queue.blit(from, this.corners, to, this.corners);
  }
}
