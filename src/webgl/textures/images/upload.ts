// texImage and texSubImage, in two and three dimensions, from every kind of source.
import { GL } from '../../api/constants.js';
import { invalidEnum, invalidOperation, invalidValue } from '../../api/errors.js';
import type { Context } from '../../context/context.js';
import { type Format, isColor } from '../../formats/format.js';
import type { Box, Size } from '../../formats/subresource.js';
import { textureFormats } from '../../formats/table.js';
import { type Packing, checkPacking } from '../../pixels/packing.js';
import { type Source, checkNoPixelBuffer, findPixels, isPicture } from '../../pixels/sources.js';
import { unpackPixels } from '../../pixels/unpack.js';
import { TEXTURE_2D, checkImageSize } from '../targets.js';
import {
  type ImageIndex,
  checkDefined,
  checkFormatFits,
  checkInside,
  checkMutable,
  storageToFill,
  wholeOf,
} from './image-index.js';

/** The arguments that say what is uploaded. */
interface Upload {
  readonly layout: number;
  readonly type: number;
  readonly source: Source;
  /** In elements, for an array. */
  readonly first?: number;
}

function accepts(format: Format, { layout, type }: Packing): boolean {
  return format.layout === layout && format.types.includes(type.name);
}

function checkSource(context: Context, { layout, type, source }: Upload): Packing {
  if (typeof source !== 'number') checkNoPixelBuffer(context, GL.PIXEL_UNPACK_BUFFER);
  return checkPacking(context, layout, type);
}

/** A picture's bytes have no clear meaning as depths, as signed numbers, or as wider integers. */
function checkTakesPicture(format: Format, { layout, type }: Packing): void {
  const isWideInteger = layout.isInteger && type.name !== GL.UNSIGNED_BYTE;
  if (!isColor(format) || isWideInteger || type.name === GL.BYTE || type.name === GL.UNSIGNED_INT_5_9_9_9_REV) {
    invalidEnum('a picture cannot be converted to this format and type');
  }
}

function checkNewFormat(context: Context, index: ImageIndex, name: number, packing: Packing, source: Source): Format {
  const named = textureFormats(context, name).filter((format) => !format.compression);
  if (named.length === 0) invalidValue('unknown internal format');
  const format = named.find((candidate) => accepts(candidate, packing));
  if (!format) invalidOperation('the internal format, the format and the type do not go together');
  checkFormatFits(index.target, format);
  if (
    context.version === 1 &&
    !isColor(format) &&
    (index.target !== TEXTURE_2D || index.level > 0 || source !== null)
  ) {
    invalidOperation('a depth texture is 2D, has one level, and can only be drawn to');
  }
  checkMutable(index.texture);
  return format;
}

export function texImage(
  context: Context,
  index: ImageIndex,
  formatName: number,
  size: Size,
  border: number,
  upload: Upload,
): void {
  const { source, first = 0 } = upload;
  const { texture, target, face, level } = index;
  const packing = checkSource(context, upload);
  checkImageSize(context, target, level, size, border);
  const format = checkNewFormat(context, index, formatName, packing, source);
  if (isPicture(source)) checkTakesPicture(format, packing);
  if (source === null) {
    texture.define(face, level, format, size);
  } else {
    const pixels = findPixels(context, source, first, packing, size, target.is3d);
    unpackPixels(pixels, storageToFill(index, format, size), wholeOf(size));
  }
}

function checkUpdates(context: Context, format: Format, packing: Packing): void {
  // WebGL 2 lets an unsized format take any of its types, and not just the one that it was made with.
  const alike = context.version === 2 && !format.isSized ? textureFormats(context, format.name) : [format];
  if (!alike.some((candidate) => accepts(candidate, packing))) {
    invalidOperation("the format and the type do not fit the texture's");
  }
  if (context.version === 1 && !isColor(format)) invalidOperation('a depth texture can only be drawn to');
}

export function texSubImage(context: Context, index: ImageIndex, box: Box, upload: Upload): void {
  const { source, first = 0 } = upload;
  const packing = checkSource(context, upload);
  if (packing.type.name === GL.FLOAT_32_UNSIGNED_INT_24_8_REV && typeof source !== 'number') {
    invalidEnum('pixels of this type can only come from a buffer');
  }
  if (source === null) invalidValue('there are no pixels');
  const subresource = checkDefined(index);
  checkInside(box, subresource);
  checkUpdates(context, subresource.format, packing);
  if (isPicture(source)) checkTakesPicture(subresource.format, packing);
  unpackPixels(findPixels(context, source, first, packing, box, index.target.is3d), subresource, box);
}
