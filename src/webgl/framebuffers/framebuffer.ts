import { GL } from '../api/constants.js';
import { nullable } from '../api/idl.js';
import { GlObject, WebGLFramebuffer, exchange, objectOf } from '../api/objects.js';
import { Assembly, type Formats } from './assembly.js';
import { type Attachment, DEPTH_SLOT, DEPTH_STENCIL_SLOT, STENCIL_SLOT, isSameImage, surfaceOf } from './attachment.js';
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
  private known: Assembly | undefined;
  /** The sum of the attached objects' revisions when `known` was made. They only go up. */
  private knownRevisions = 0;

  attach(slot: number, attachment: Attachment | undefined): void {
    if (slot === DEPTH_STENCIL_SLOT && this.context.version === 2) {
      this.attach(DEPTH_SLOT, attachment);
      this.attach(STENCIL_SLOT, attachment);
    } else if (!isSameImage(this.slots[slot], attachment)) {
      exchange(this.slots[slot]?.object, attachment?.object);
      this.slots[slot] = attachment;
      this.attachments = this.slots.filter((filled) => filled !== undefined);
      this.known = undefined;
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
    const formatOf = (attachment: Attachment | undefined) => attachment && surfaceOf(attachment)?.format;
    const colors = this.slots.slice(0, DEPTH_SLOT).map(formatOf);
    return { colors, depth: formatOf(this.depth), stencil: formatOf(this.stencil) };
  }

  get status(): number {
    return this.assembly ? GL.FRAMEBUFFER_COMPLETE : statusOf(this.context, this.slots);
  }

  /** Undefined if it is incomplete. That is not cached, since enabling an extension may change it. */
  get assembly(): Assembly | undefined {
    let revisions = 0;
    for (const { object } of this.attachments) revisions += object.revision;
    if (this.known?.selectedBuffers !== this.drawBuffers || revisions !== this.knownRevisions) {
      this.known = statusOf(this.context, this.slots) === GL.FRAMEBUFFER_COMPLETE ? this.assemble() : undefined;
      this.knownRevisions = revisions;
    }
    return this.known;
  }

  protected override free(): void {
    for (const { object } of this.attachments) this.detach(object);
  }

  private assemble(): Assembly {
    const planeOf = (attachment: Attachment | undefined, part: 'image' | 'stencil') =>
      attachment && surfaceOf(attachment)![part]!.plane(attachment.layer);
    const colors = this.slots.slice(0, DEPTH_SLOT).map((attachment) => planeOf(attachment, 'image'));
    colors.length = colors.findLastIndex((plane) => plane) + 1;
    const targets = { colors, depth: planeOf(this.depth, 'image'), stencil: planeOf(this.stencil, 'stencil') };
    return new Assembly(targets, this.formats, this.drawBuffers);
  }
}

export const MaybeFramebuffer = nullable(objectOf<Framebuffer>(WebGLFramebuffer));
