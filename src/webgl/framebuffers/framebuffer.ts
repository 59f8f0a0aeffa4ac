import type { Targets } from '../../device/index.js';
import { GL } from '../api/constants.js';
import { nullable } from '../api/idl.js';
import { GlObject, WebGLFramebuffer, exchange, objectOf } from '../api/objects.js';
import { type Format, type NumberKind, numberKindOf } from '../formats/format.js';
import {
  type Attachment,
  DEPTH_SLOT,
  DEPTH_STENCIL_SLOT,
  STENCIL_SLOT,
  isSameImage,
  subresourceOf,
} from './attachment.js';
import { statusOf } from './completeness.js';

/** What `drawBuffers` and `readBuffer` have chosen. The canvas has one too. */
export interface Selection {
  /** A bit for each location. */
  drawBuffers: number;
  readLocation: number | undefined;
}

export class Framebuffer extends GlObject implements Selection {
  wasBound = false;
  drawBuffers = 1;
  readLocation: number | undefined = 0;
  readonly slots = new Array<Attachment | undefined>(DEPTH_STENCIL_SLOT + 1).fill(undefined);
  /** The slots that are filled, for the loops of every draw. */
  private attachments: Attachment[] = [];
  private cached: CompleteFramebuffer | undefined;
  /** The sum of the attached objects' revisions when `cached` was made. They only go up. */
  private cachedRevisions = 0;

  attach(slot: number, attachment: Attachment | undefined): void {
    if (slot === DEPTH_STENCIL_SLOT && this.context.version === 2) {
      this.attach(DEPTH_SLOT, attachment);
      this.attach(STENCIL_SLOT, attachment);
    } else if (!isSameImage(this.slots[slot], attachment)) {
      exchange(this.slots[slot]?.object, attachment?.object);
      this.slots[slot] = attachment;
      this.attachments = this.slots.filter((filled) => filled !== undefined);
      this.cached = undefined;
    }
  }

  detach(object: GlObject): void {
    this.slots.forEach((attachment, slot) => {
      if (attachment?.object === object) this.attach(slot, undefined);
    });
  }

  /** A bit for each of a texture's levels. */
  attachedLevels(texture: GlObject): number {
    let levels = 0;
    for (const { object, level } of this.attachments) if (object === texture) levels |= 1 << level;
    return levels;
  }

  get depth(): Attachment | undefined {
    return this.slots[DEPTH_SLOT] ?? this.slots[DEPTH_STENCIL_SLOT];
  }

  get stencil(): Attachment | undefined {
    return this.slots[STENCIL_SLOT] ?? this.slots[DEPTH_STENCIL_SLOT];
  }

  get formats(): Formats {
    const formatOf = (attachment: Attachment | undefined) => attachment && subresourceOf(attachment)?.format;
    const colors = this.slots.slice(0, DEPTH_SLOT).map(formatOf);
    return { colors, depth: formatOf(this.depth), stencil: formatOf(this.stencil) };
  }

  get status(): number {
    return this.complete ? GL.FRAMEBUFFER_COMPLETE : statusOf(this.context, this.slots);
  }

  /** Undefined if it is incomplete. That is not cached, since enabling an extension may change it. */
  get complete(): CompleteFramebuffer | undefined {
    let revisions = 0;
    for (const { object } of this.attachments) revisions += object.revision;
    if (this.cached?.selectedBuffers !== this.drawBuffers || revisions !== this.cachedRevisions) {
      this.cached = statusOf(this.context, this.slots) === GL.FRAMEBUFFER_COMPLETE ? this.assemble() : undefined;
      this.cachedRevisions = revisions;
    }
    return this.cached;
  }

  protected override free(): void {
    for (const { object } of this.attachments) this.detach(object);
  }

  private assemble(): CompleteFramebuffer {
    const planeOf = (attachment: Attachment | undefined, part: 'image' | 'stencil') =>
      attachment && subresourceOf(attachment)![part]!.plane(attachment.layer);
    const colors = this.slots.slice(0, DEPTH_SLOT).map((attachment) => planeOf(attachment, 'image'));
    colors.length = colors.findLastIndex((plane) => plane) + 1;
    const targets = { colors, depth: planeOf(this.depth, 'image'), stencil: planeOf(this.stencil, 'stencil') };
    return new CompleteFramebuffer(targets, this.formats, this.drawBuffers);
  }
}

export const MaybeFramebuffer = nullable(objectOf<Framebuffer>(WebGLFramebuffer));

/** The formats of a framebuffer's images, complete or not. */
export interface Formats {
  /** By location. */
  readonly colors: readonly (Format | undefined)[];
  readonly depth: Format | undefined;
  readonly stencil: Format | undefined;
}

/** A complete framebuffer, or the canvas, as draws, clears and blits need it. It is never changed, but replaced. */
export class CompleteFramebuffer {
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
