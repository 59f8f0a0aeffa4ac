// The calls that make many levels at once.
import { type CallGroup, call } from '../../api/call.js';
import { invalidEnum, invalidOperation, invalidValue } from '../../api/errors.js';
import { GLenum, GLsizei } from '../../api/idl.js';
import type { Context } from '../../context/context.js';
import { type Format, isColor } from '../../formats/format.js';
import { type Size, isEmpty } from '../../formats/subresource.js';
import { findSized } from '../../formats/table.js';
import { checkImageSize, checkTarget, hasPowerOfTwoSides, levelCount, maxLevels, mipSize } from '../targets.js';
import { checkWholeBlocks } from './compressed.js';
import { checkFormatFits, checkMutable } from './image-index.js';

function texStorage(
  context: Context,
  targetName: number,
  is3d: boolean,
  levels: number,
  name: number,
  size: Size,
): void {
  const target = checkTarget(context, targetName);
  if (target.is3d !== is3d) invalidEnum('the target does not fit this call');
  const texture = context.textures.checkBound(target);
  const format = findSized(name);
  if (!format?.textures(context) || format.compression?.takesSubImages === false) invalidEnum('unknown sized format');
  if (levels < 1 || isEmpty(size)) invalidValue('the levels and the sides must be at least 1');
  checkImageSize(context, target, 0, size, 0);
  if (levels > levelCount(target, size)) invalidOperation('there are too many levels for this size');
  checkFormatFits(target, format);
  checkWholeBlocks(format, 0, size);
  checkMutable(texture);
  texture.makeImmutable(levels, format, size);
}

function canGenerateMipmaps(context: Context, format: Format): boolean {
  if (!isColor(format) || !format.filters(context)) return false;
  return format.isSized ? format.renders(context) : format.texels.kind !== 'srgb';
}

function generateMipmap(context: Context, targetName: number): void {
  const target = checkTarget(context, targetName);
  const texture = context.textures.checkBound(target);
  const { base, subresource, ...chain } =
    texture.chain ?? invalidOperation('the base level is missing, or its faces differ');
  if (!canGenerateMipmaps(context, subresource.format)) invalidOperation('mipmaps of this format cannot be generated');
  if (context.version === 1 && !hasPowerOfTwoSides(subresource)) invalidOperation('the sides are not powers of two');
  const last = Math.min(chain.last, maxLevels(target) - 1);
  texture.defineLevels(base + 1, last, subresource.format, mipSize(target, subresource, 1), true);
  for (let face = 0; face < target.faces; face++) {
    for (let level = base; level < last; level++) {
      context.queue.generateMipmap(
        texture.subresourceAt(face, level)!.image!,
        texture.subresourceAt(face, level + 1)!.image!,
      );
    }
  }
}

export const TEXTURE_STORAGE: CallGroup = {
  both: { generateMipmap: call([GLenum], generateMipmap) },
  webgl2: {
    texStorage2D: call([GLenum, GLsizei, GLenum, GLsizei, GLsizei], (context, target, levels, format, width, height) =>
      texStorage(context, target, false, levels, format, { width, height, depth: 1 }),
    ),
    texStorage3D: call(
      [GLenum, GLsizei, GLenum, GLsizei, GLsizei, GLsizei],
      (context, target, levels, format, width, height, depth) =>
        texStorage(context, target, true, levels, format, { width, height, depth }),
    ),
  },
};
