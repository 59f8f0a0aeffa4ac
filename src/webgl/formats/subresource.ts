import type { Image, Queue } from '../../device/index.js';
import type { Format } from './format.js';
import { STENCIL_TEXELS } from './table.js';

export interface Size {
  readonly width: number;
  readonly height: number;
  /** The layers of an array, the slices of a 3D texture, or 1. */
  readonly depth: number;
}

/** A region of a subresource. */
export interface Box extends Size {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export function isEmpty({ width, height, depth }: Size): boolean {
  return width === 0 || height === 0 || depth === 0;
}

export function isSameSize(first: Size, second: Size): boolean {
  return first.width === second.width && first.height === second.height && first.depth === second.depth;
}

/** The storage of a renderbuffer, or of one level of one face of a texture. An empty one has no images. */
export class Subresource implements Size {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  /** Its colour or depth. */
  readonly image: Image | undefined;
  readonly stencil: Image | undefined;

  constructor(
    queue: Queue,
    readonly format: Format,
    size: Size,
    use: 'texture' | 'target',
    readonly samples: 1 | 4 = 1,
  ) {
    ({ width: this.width, height: this.height, depth: this.depth } = size);
    if (isEmpty(size)) return;
    const shape = { width: size.width, height: size.height, layers: size.depth, samples };
    if (format.texels !== STENCIL_TEXELS)
      this.image = queue.createImage({ ...shape, format: format.texels, use }, this);
    try {
      if (format.stencilBits) this.stencil = queue.createImage({ ...shape, format: STENCIL_TEXELS, use }, this);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  dispose(): void {
    this.image?.dispose();
    this.stencil?.dispose();
  }
}
