// The images behind a canvas or a rasterizer.
import type { Access, Dispatches } from '../commands/command-list.js';
import type { Recorder } from '../commands/recorder.js';
import { recordClear } from '../draws/clear.js';
import { Translucency } from '../generated/layout.js';
import type { Targets } from '../passes/render-pass.js';
import { type Image, type Plane, createImage } from '../resources/image.js';
import { RGBA8, type TexelFormat } from './format.js';
import { resolveFastClear, unpremultiply } from './jobs.js';
import { type ImageShape, countTiles } from './layout.js';
import { blit, recordResolve, recordTransfer } from './transfers.js';

/** Some 2 ms of copying into fresh memory. */
const COPIED_IN_A_STEP = 2 ** 20;

export interface FrameShape {
  width: number;
  height: number;
  samples: 1 | 4;
  color: TexelFormat;
  depth?: TexelFormat;
  stencil?: TexelFormat;
}

/** RGBA8, top row first. */
export interface ScreenPicture {
  readonly data: Uint8ClampedArray;
  isPremultiplied?: boolean;
}

function* copyOut(image: Image, pixels: Uint8Array | Uint8ClampedArray): Dispatches {
  for (let at = 0; at < pixels.length; at += COPIED_IN_A_STEP)
    yield pixels.set(image.contents.subarray(at, at + COPIED_IN_A_STEP), at);
}

/** A command that takes an image out of the device, perhaps by way of `scratch`. Returns a way to call it off. */
function recordCopy(image: Image, scratch: Image, run: () => Dispatches): () => void {
  const access: Access = { reads: [image], writes: undefined };
  image.storage.record({ run, access, pixels: 0 }, scratch.storage);
  return () => void (access.writes = []);
}

/** Draws go to `targets`. Its samples are resolved into one plane, which is shown through a picture of 8 bits. */
export class FrameImages {
  readonly targets: Targets;
  /** RGBA8, top row first. */
  private readonly picture: Plane;
  private readonly all: Image[] = [];
  private readonly drawn: Plane;
  private readonly single: Plane;
  private straight: Plane | undefined;
  private isResolved = true;

  constructor(
    private readonly recorder: Recorder,
    readonly shape: FrameShape,
  ) {
    const { width, height, samples, color, depth, stencil } = shape;
    const isFloat = color.kind === 'float';
    try {
      this.picture = this.create(isFloat ? RGBA8 : color, 'picture');
      this.single = isFloat ? this.create(color, 'target') : this.picture;
      this.drawn = samples > 1 ? this.create(color, 'target', samples) : this.single;
      this.targets = {
        colors: [this.drawn],
        depth: depth && this.create(depth, 'target', samples),
        stencil: stencil && this.create(stencil, 'target', samples),
      };
      recorder.device.bins.reserve(countTiles(width, height), this.purpose);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** Comes before the targets are drawn to. */
  willChange(): void {
    this.isResolved = false;
  }

  clear(color: ArrayLike<number>, depth: number): void {
    const { targets } = this;
    recordClear(targets, this.drawn, color, 0b1111);
    if (targets.depth) recordClear(targets, targets.depth, [depth], 1);
    if (targets.stencil) recordClear(targets, targets.stencil, [0], 0xff);
    this.willChange();
  }

  /** Takes effect at once, for commands that were cut short: any of its images may be half written. */
  wipe(color: ArrayLike<number>, depth: number): void {
    for (const plane of [this.drawn, this.single, this.picture, this.straight]) plane?.fastClear(color);
    this.targets.depth?.fastClear([depth]);
  }

  /** The colours with one sample. */
  resolve(): Plane {
    if (!this.isResolved) this.copy(this.drawn, this.single);
    this.isResolved = true;
    return this.single;
  }

  /** Records what makes the picture. The result holds it once that has run. */
  present(unpremultiplies: boolean): Image {
    const { picture } = this;
    if (unpremultiplies && picture === this.single && picture !== this.drawn) {
      recordResolve(this.drawn, picture, true);
      this.isResolved = false;
      return picture.image;
    }
    // Only these frames need a second picture.
    const shown = unpremultiplies ? (this.straight ??= this.create(RGBA8, 'picture')) : picture;
    this.copy(this.resolve(), picture);
    recordTransfer(picture, shown, () => (unpremultiplies ? unpremultiply(picture, shown) : resolveFastClear(picture)));
    return shown.image;
  }

  /** Likewise, and a copy of the picture, which later commands leave as it is. Returns a way to call the copy off. */
  presentInto(pixels: Uint8Array | Uint8ClampedArray, unpremultiplies: boolean): () => void {
    const image = this.present(unpremultiplies);
    return recordCopy(image, image, () => copyOut(image, pixels));
  }

  /** Likewise for premultiplied colours on their way to a screen. They are divided by alpha, unless that would cut one. */
  presentOnScreen(shown: ScreenPicture): () => void {
    const { picture } = this;
    const { core } = this.recorder.device;
    const stored = this.present(false);
    const straight = (this.straight ??= this.create(RGBA8, 'picture'));
    return recordCopy(stored, straight.image, function* () {
      const translucency: Translucency = core.findTranslucency(stored.address, shown.data.length);
      shown.isPremultiplied = translucency === Translucency.Excess;
      if (translucency === Translucency.Some) yield* unpremultiply(picture, straight);
      yield* copyOut(translucency === Translucency.Some ? straight.image : stored, shown.data);
    });
  }

  dispose(): void {
    for (const image of this.all) image.dispose();
  }

  private get purpose(): string {
    return `a ${this.shape.width}×${this.shape.height} frame`;
  }

  private create(format: TexelFormat, use: ImageShape['use'], samples: 1 | 4 = 1): Plane {
    const { width, height } = this.shape;
    const image = createImage(this.recorder, { format, width, height, samples, use }, undefined, this.purpose);
    this.all.push(image);
    return image.plane();
  }

  private copy(from: Plane, to: Plane): void {
    const corners = [0, 0, this.shape.width, this.shape.height];
    if (from !== to) blit(from, corners, to, corners);
  }
}
