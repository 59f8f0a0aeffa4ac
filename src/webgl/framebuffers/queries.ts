// What can be asked about a framebuffer's images.
import { type CallGroup, call } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidEnum, invalidOperation } from '../api/errors.js';
import { GLenum } from '../api/idl.js';
import type { Context } from '../context/context.js';
import { COLOR_BUFFER_FLOAT, type Format, channelBits } from '../formats/format.js';
import { TEXTURE_CUBE } from '../textures/targets.js';
import { Texture } from '../textures/texture.js';
import {
  type Attachment,
  DEPTH_SLOT,
  DEPTH_STENCIL_SLOT,
  STENCIL_SLOT,
  checkSlot,
  subresourceOf,
} from './attachment.js';
import type { Framebuffer } from './framebuffer.js';

const COMPONENT_TYPES = {
  unorm: GL.UNSIGNED_NORMALIZED,
  srgb: GL.UNSIGNED_NORMALIZED,
  depth: GL.UNSIGNED_NORMALIZED,
  snorm: GL.SIGNED_NORMALIZED,
  float: GL.FLOAT,
  int: GL.INT,
  uint: GL.UNSIGNED_INT,
  stencil: GL.UNSIGNED_INT,
};

function componentType(format: Format | undefined, slot: number): number {
  if (slot === DEPTH_STENCIL_SLOT) invalidOperation('depth and stencil have different types');
  if (!format) return GL.NONE;
  if (slot === STENCIL_SLOT) return COMPONENT_TYPES.stencil;
  return format.depthBits === 32 ? GL.FLOAT : COMPONENT_TYPES[format.texels.kind];
}

function describeFormat(context: Context, format: Format | undefined, slot: number, name: number): number {
  const isWebGL2 = context.version === 2;
  if (name === GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE && (isWebGL2 || COLOR_BUFFER_FLOAT(context)))
    return componentType(format, slot);
  if (name === GL.FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING && (isWebGL2 || context.has('EXT_sRGB'))) {
    return format?.texels.kind === 'srgb' ? GL.SRGB : GL.LINEAR;
  }
  const isSize = name >= GL.FRAMEBUFFER_ATTACHMENT_RED_SIZE && name <= GL.FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE;
  if (!isWebGL2 || !isSize) invalidEnum('the attachment has no such parameter');
  return channelBits(format, name - GL.FRAMEBUFFER_ATTACHMENT_RED_SIZE);
}

function describeAttachment(context: Context, attachment: Attachment, slot: number, name: number): unknown {
  const { object, face, level, layer } = attachment;
  const isTexture = object instanceof Texture;
  if (name === GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) return isTexture ? GL.TEXTURE : GL.RENDERBUFFER;
  if (name === GL.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME) return object.handle;
  if (isTexture) {
    if (name === GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL) return level;
    if (name === GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER && context.version === 2) return layer;
    if (name === GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE) {
      return object.target === TEXTURE_CUBE ? GL.TEXTURE_CUBE_MAP_POSITIVE_X + face : 0;
    }
  }
  return describeFormat(context, subresourceOf(attachment)?.format, slot, name);
}

function describeNothing(context: Context, name: number): number | null {
  if (name === GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) return GL.NONE;
  if (context.version === 1) invalidEnum('nothing is attached');
  return name === GL.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME ? null : invalidOperation('nothing is attached');
}

function describeCanvas(context: Context, buffer: number, name: number): unknown {
  if (context.version === 1) invalidOperation('no framebuffer is bound');
  if (buffer !== GL.BACK && buffer !== GL.DEPTH && buffer !== GL.STENCIL) invalidEnum('the canvas has no such buffer');
  const { colors, depth, stencil } = context.framebuffers.formatsOf(null);
  const format = buffer === GL.BACK ? colors[0] : buffer === GL.DEPTH ? depth : stencil;
  if (!format) return describeNothing(context, name);
  if (name === GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) return GL.FRAMEBUFFER_DEFAULT;
  return describeFormat(context, format, buffer === GL.STENCIL ? STENCIL_SLOT : 0, name);
}

function attachmentAt({ context, slots }: Framebuffer, slot: number): Attachment | undefined {
  if (slot !== DEPTH_STENCIL_SLOT || context.version === 1) return slots[slot];
  if (slots[DEPTH_SLOT]?.object !== slots[STENCIL_SLOT]?.object)
    invalidOperation('depth and stencil are different objects');
  return slots[DEPTH_SLOT];
}

function getFramebufferAttachmentParameter(context: Context, target: number, buffer: number, name: number): unknown {
  const framebuffer = context.framebuffers.checkTarget(target);
  if (!framebuffer) return describeCanvas(context, buffer, name);
  const slot = checkSlot(context, buffer);
  const attachment = attachmentAt(framebuffer, slot);
  return attachment ? describeAttachment(context, attachment, slot, name) : describeNothing(context, name);
}

function bitsOf(channel: number) {
  return ({ framebuffers }: Context): number => {
    const { colors, depth, stencil } = framebuffers.formatsOf(framebuffers.drawBinding);
    return channelBits(channel < 4 ? colors.find((format) => format) : channel === 4 ? depth : stencil, channel);
  };
}

function getSamples({ framebuffers: { drawBinding }, drawingBuffer }: Context): number {
  const samples = drawBinding ? (drawBinding.complete?.samples ?? 1) : drawingBuffer.samples;
  return samples > 1 ? samples : 0;
}

export const FRAMEBUFFER_QUERIES: CallGroup = {
  both: { getFramebufferAttachmentParameter: call([GLenum, GLenum, GLenum], getFramebufferAttachmentParameter, null) },
  parameters: {
    [GL.RED_BITS]: bitsOf(0),
    [GL.GREEN_BITS]: bitsOf(1),
    [GL.BLUE_BITS]: bitsOf(2),
    [GL.ALPHA_BITS]: bitsOf(3),
    [GL.DEPTH_BITS]: bitsOf(4),
    [GL.STENCIL_BITS]: bitsOf(5),
    [GL.SAMPLES]: getSamples,
    [GL.SAMPLE_BUFFERS]: (context) => Math.sign(getSamples(context)),
  },
};
