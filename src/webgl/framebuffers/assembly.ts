import type { Targets } from '../../device/index.js';
import { type Format, type NumberKind, numberKindOf } from '../formats/format.js';

/** The formats of a framebuffer's images, complete or not. */
export interface Formats {
  /** By location. */
  readonly colors: readonly (Format | undefined)[];
  readonly depth: Format | undefined;
  readonly stencil: Format | undefined;
}

/** A complete framebuffer, or the canvas, as draws, clears and blits need it. It is never changed, but replaced. */
export class Assembly {
  readonly width: number;
  readonly height: number;
  readonly samples: 1 | 4;
  /** A bit for each location that is drawn to and has an image. */
  readonly drawBuffers: number;
  private readonly kinds: readonly NumberKind[];

  constructor(
    readonly targets: Targets,
    readonly formats: Formats,
    readonly selectedBuffers: number,
  ) {
    const { image } = (targets.colors.find((plane) => plane) ?? targets.depth ?? targets.stencil)!;
    ({ width: this.width, height: this.height, samples: this.samples } = image);
    const attached = targets.colors.reduce((mask, plane, location) => (plane ? mask | (1 << location) : mask), 0);
    this.drawBuffers = selectedBuffers & attached;
    this.kinds = formats.colors.map((format) => (format ? numberKindOf(format) : 'float'));
  }

  kindOf(location: number): NumberKind {
    return this.kinds[location] ?? 'float';
  }
}
