import { MAX_OUTPUTS } from '../../device/index.js';
import { GL } from '../api/constants.js';
import { invalidEnum } from '../api/errors.js';
import type { Context } from '../context/context.js';
import type { Subresource } from '../formats/subresource.js';
import { Texture } from '../textures/texture.js';
import type { Renderbuffer } from './renderbuffers.js';

/** A framebuffer's slots are its colour locations, and then these. Only WebGL 1 keeps the last apart. */
export const DEPTH_SLOT = MAX_OUTPUTS;
export const STENCIL_SLOT = MAX_OUTPUTS + 1;
export const DEPTH_STENCIL_SLOT = MAX_OUTPUTS + 2;

/** GL has names for this many colour attachments, whatever the limit. */
const NAMED_COLORS = 32;

/** For a renderbuffer, the numbers are 0. */
export interface Attachment {
  readonly object: Texture | Renderbuffer;
  readonly face: number;
  readonly level: number;
  readonly layer: number;
}

export function subresourceOf({ object, face, level }: Attachment): Subresource | undefined {
  return object instanceof Texture ? object.subresourceAt(face, level) : object.subresource;
}

export function isSameImage(first: Attachment | undefined, second: Attachment | undefined): boolean {
  if (!first || !second) return first === second;
  return (
    first.object === second.object &&
    first.face === second.face &&
    first.level === second.level &&
    first.layer === second.layer
  );
}

export function isColorAttachment(name: number): boolean {
  return name >= GL.COLOR_ATTACHMENT0 && name < GL.COLOR_ATTACHMENT0 + NAMED_COLORS;
}

export function checkSlot(context: Context, name: number): number {
  if (name === GL.DEPTH_ATTACHMENT) return DEPTH_SLOT;
  if (name === GL.STENCIL_ATTACHMENT) return STENCIL_SLOT;
  if (name === GL.DEPTH_STENCIL_ATTACHMENT) return DEPTH_STENCIL_SLOT;
  const location = name - GL.COLOR_ATTACHMENT0;
  const colors = context.version === 2 || context.has('WEBGL_draw_buffers') ? MAX_OUTPUTS : 1;
  if (location < 0 || location >= colors) invalidEnum('unknown attachment');
  return location;
}
