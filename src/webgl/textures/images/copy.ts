// Copies from the read buffer into a texture.
import { type CallGroup, call } from '../../api/call.js';
import { GL } from '../../api/constants.js';
import { invalidEnum, invalidOperation } from '../../api/errors.js';
import { GLenum, GLint, GLsizei } from '../../api/idl.js';
import type { Context } from '../../context/context.js';
import { type Format, isColor } from '../../formats/format.js';
import type { Box, Subresource } from '../../formats/subresource.js';
import { textureFormats } from '../../formats/table.js';
import type { ReadBuffer } from '../../framebuffers/framebuffer-state.js';
import { clip } from '../../pixels/pack.js';
import { checkImageSize } from '../targets.js';
import {
  type ImageIndex,
  checkDefined,
  checkInside,
  checkMutable,
  checkImageIndex,
  storageToFill,
  wholeOf,
} from './image-index.js';

/** Channels may be dropped but not added, and in WebGL 2 the kind of number must stay. */
function checkConverts(context: Context, from: Format, to: Format): void {
  if (!isColor(to) || to.compression || to.name === GL.RGB9_E5) invalidOperation('this format cannot be copied to');
  if (to.layout.channels.some((channel) => !from.layout.channels.includes(channel))) {
    invalidOperation('the read buffer lacks a channel of the texture');
  }
  if (context.version === 2 && from.texels.kind !== to.texels.kind) {
    invalidOperation('the read buffer and the texture hold different kinds of number');
  }
}

function checkNoFeedback({ plane }: ReadBuffer, { texture, face, level }: ImageIndex, layer: number): void {
  if (plane.image === texture.subresourceAt(face, level)?.image && plane.layer === layer) {
    invalidOperation('the image is both read and copied to');
  }
}

/** Of an unsized format's records, the one with the read buffer's kind of number, or else that of bytes. */
function chooseFormat(context: Context, named: Format[], from: Format): Format {
  const { kind, bits } = from.texels;
  const to = named.find(({ texels }) => kind === 'float' && texels.bits[0] === bits[0]) ?? named[0];
  checkConverts(context, from, to);
  const fits = to.isSized
    ? to.layout.channels.every((channel) => to.texels.bits[channel] === bits[channel])
    : from.name !== GL.RGB10_A2;
  if (!fits) invalidOperation("the sizes of the channels are not the read buffer's");
  return to;
}

/** Texels whose source lies outside the read buffer stay as they are. */
function copy(context: Context, { plane }: ReadBuffer, x: number, y: number, subresource: Subresource, box: Box): void {
  const inside = clip({ x, y, width: box.width, height: box.height }, plane);
  if (!inside) return;
  const corners = (left: number, bottom: number) => [left, bottom, left + inside.width, bottom + inside.height];
  const destination = corners(box.x + inside.x - x, box.y + inside.y - y);
  const { format, image } = subresource;
  const swizzle = format.layout.channels.length === 4 ? undefined : format.layout.swizzle;
  context.queue.blit(plane, corners(inside.x, inside.y), image!.plane(box.z), destination, { swizzle });
}

// prettier-ignore
function copyTexImage2D(
  context: Context, target: number, level: number, name: number, x: number, y: number, width: number, height: number,
  border: number,
): void {
  const index = checkImageIndex(context, target, level, false);
  const size = { width, height, depth: 1 };
  checkImageSize(context, index.target, level, size, border);
  const named = textureFormats(context, name);
  if (named.length === 0) invalidEnum('unknown internal format');
  checkMutable(index.texture);
  const from = context.framebuffers.forReading();
  const format = chooseFormat(context, named, from.format);
  checkNoFeedback(from, index, 0);
  const { image } = from.plane;
  const isInside = x >= 0 && y >= 0 && x + width <= image.width && y + height <= image.height;
  const subresource = isInside ? storageToFill(index, format, size) : index.texture.define(index.face, level, format, size);
  copy(context, from, x, y, subresource, wholeOf(size));
}

function copyTexSubImage(context: Context, index: ImageIndex, box: Box, x: number, y: number): void {
  const subresource = checkDefined(index);
  checkInside(box, subresource);
  const from = context.framebuffers.forReading();
  checkConverts(context, from.format, subresource.format);
  checkNoFeedback(from, index, box.z);
  copy(context, from, x, y, subresource, box);
}

export const COPIES: CallGroup = {
  both: {
    copyTexImage2D: call([GLenum, GLint, GLenum, GLint, GLint, GLsizei, GLsizei, GLint], copyTexImage2D),
    copyTexSubImage2D: call(
      [GLenum, GLint, GLint, GLint, GLint, GLint, GLsizei, GLsizei],
      (context, target, level, x, y, fromX, fromY, width, height) => {
        const index = checkImageIndex(context, target, level, false);
        copyTexSubImage(context, index, { x, y, z: 0, width, height, depth: 1 }, fromX, fromY);
      },
    ),
  },
  webgl2: {
    copyTexSubImage3D: call(
      [GLenum, GLint, GLint, GLint, GLint, GLint, GLint, GLsizei, GLsizei],
      (context, target, level, x, y, z, fromX, fromY, width, height) => {
        const index = checkImageIndex(context, target, level, true);
        copyTexSubImage(context, index, { x, y, z, width, height, depth: 1 }, fromX, fromY);
      },
    ),
  },
};
