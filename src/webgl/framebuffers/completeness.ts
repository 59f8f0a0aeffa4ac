// Section 4.4.4 of OpenGL ES 3.0, and WebGL's further rules.
import { GL } from '../api/constants.js';
import type { Context } from '../context/context.js';
import { type Format, isColor } from '../formats/format.js';
import { isEmpty } from '../formats/subresource.js';
import { Texture } from '../textures/texture.js';
import {
  type Attachment,
  DEPTH_SLOT,
  DEPTH_STENCIL_SLOT,
  STENCIL_SLOT,
  isSameImage,
  subresourceOf,
} from './attachment.js';

function fitsSlot(context: Context, format: Format, slot: number): boolean {
  const hasDepth = format.depthBits > 0;
  const hasStencil = format.stencilBits > 0;
  // In WebGL 2, half of a format with both will do.
  if (slot === DEPTH_SLOT) return hasDepth && (context.version === 2 || !hasStencil);
  if (slot === STENCIL_SLOT) return hasStencil && (context.version === 2 || !hasDepth);
  if (slot === DEPTH_STENCIL_SLOT) return hasDepth && hasStencil;
  return isColor(format) && format.renders(context);
}

/** A mutable texture can be drawn to at its base level, and at the others once all of its mipmaps are there. */
function isUsableLevel({ immutableLevels, chain }: Texture, level: number): boolean {
  if (immutableLevels) return true;
  if (!chain || level < chain.base || level > chain.last) return false;
  return level === chain.base || chain.lastComplete === chain.last;
}

function isComplete(context: Context, attachment: Attachment, slot: number): boolean {
  const { object, level, layer } = attachment;
  const subresource = subresourceOf(attachment);
  if (
    !subresource ||
    isEmpty(subresource) ||
    layer >= subresource.depth ||
    !fitsSlot(context, subresource.format, slot)
  )
    return false;
  return !(object instanceof Texture) || isUsableLevel(object, level);
}

function isSupported(context: Context, slots: readonly (Attachment | undefined)[]): boolean {
  const colors = slots.slice(0, DEPTH_SLOT).filter((attachment) => attachment);
  if (colors.some((color, index) => colors.slice(0, index).some((other) => isSameImage(color, other)))) return false;
  const others = slots.slice(DEPTH_SLOT).filter((attachment) => attachment);
  return others.length < 2 || (context.version === 2 && isSameImage(others[0], others[1]));
}

export function statusOf(context: Context, slots: readonly (Attachment | undefined)[]): number {
  if (slots.some((attachment, slot) => attachment && !isComplete(context, attachment, slot))) {
    return GL.FRAMEBUFFER_INCOMPLETE_ATTACHMENT;
  }
  const [first, ...rest] = slots.flatMap((attachment) => (attachment ? subresourceOf(attachment)! : []));
  if (!first) return GL.FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT;
  if (rest.some(({ width, height }) => width !== first.width || height !== first.height)) {
    return GL.FRAMEBUFFER_INCOMPLETE_DIMENSIONS;
  }
  if (rest.some(({ samples }) => samples !== first.samples)) return GL.FRAMEBUFFER_INCOMPLETE_MULTISAMPLE;
  return isSupported(context, slots) ? GL.FRAMEBUFFER_COMPLETE : GL.FRAMEBUFFER_UNSUPPORTED;
}
