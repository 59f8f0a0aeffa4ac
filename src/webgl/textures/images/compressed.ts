import { type CallGroup, call } from '../../api/call.js';
import { GL } from '../../api/constants.js';
import { invalidEnum, invalidOperation, invalidValue } from '../../api/errors.js';
import {
  ArrayBufferView,
  GLenum,
  GLint,
  GLintptr,
  GLsizei,
  GLuint,
  GLuint64,
  bytesOf,
  elementBytes,
  optional,
} from '../../api/idl.js';
import type { Context } from '../../context/context.js';
import { COMPRESSED_FORMATS, COMPRESSION_EXTENSIONS } from '../../formats/compressed.js';
import type { Format } from '../../formats/format.js';
import type { Box, Size } from '../../formats/subresource.js';
import { findSized } from '../../formats/table.js';
import { compressedBytes, unpackBlocks } from '../../pixels/compressed/blocks.js';
import { checkNoPixelBuffer, copyOfBuffer, pixelBuffer } from '../../pixels/sources.js';
import { checkImageSize, checkNotNegative } from '../targets.js';
import {
  type ImageIndex,
  checkDefined,
  checkFormatFits,
  checkInside,
  checkMutable,
  checkImageIndex,
  storageToFill,
  wholeOf,
} from './image-index.js';

/** An array, its first element and their number (0 for all); or a number of bytes, and their offset in the unpack buffer. */
type Blocks = [source: ArrayBufferView | number, offset?: number, length?: number];

function checkFormat(context: Context, name: number): Format {
  const format = findSized(name);
  return format?.compression && format.textures(context) ? format : invalidEnum('unknown compressed format');
}

function checkBlocks(
  context: Context,
  [source, offset = 0, length = 0]: Blocks,
  format: Format,
  size: Size,
): Uint8Array {
  const needed = compressedBytes(format.compression!, size);
  if (typeof source === 'number') {
    if (source < 0) invalidValue('the size is negative');
    const buffer = pixelBuffer(context, GL.PIXEL_UNPACK_BUFFER, offset, source);
    if (source !== needed) invalidValue('the number of bytes does not fit the size');
    return copyOfBuffer(buffer, offset, needed);
  }
  checkNoPixelBuffer(context, GL.PIXEL_UNPACK_BUFFER);
  const start = offset * elementBytes(source);
  const end = length ? start + length * elementBytes(source) : source.byteLength;
  if (start > end || end > source.byteLength) invalidValue('the range is not inside the array');
  if (end - start !== needed) invalidValue('the number of bytes does not fit the size');
  return bytesOf(source).subarray(start, end);
}

export function checkWholeBlocks({ compression }: Format, level: number, { width, height }: Size): void {
  if (!compression?.needsWholeBlocks) return;
  if ((width << level) % compression.blockWidth || (height << level) % compression.blockHeight) {
    invalidOperation("level 0's sides must be multiples of 4");
  }
}

function compressedImage(
  context: Context,
  index: ImageIndex,
  name: number,
  size: Size,
  border: number,
  blocks: Blocks,
): void {
  const format = checkFormat(context, name);
  checkImageSize(context, index.target, index.level, size, border);
  checkFormatFits(index.target, format);
  const bytes = checkBlocks(context, blocks, format, size);
  checkWholeBlocks(format, index.level, size);
  checkMutable(index.texture);
  unpackBlocks(bytes, storageToFill(index, format, size), wholeOf(size));
}

function compressedSubImage(context: Context, index: ImageIndex, name: number, box: Box, blocks: Blocks): void {
  const format = checkFormat(context, name);
  const { takesSubImages, blockWidth, blockHeight } = format.compression!;
  if (!takesSubImages) invalidOperation('images of this format can only be given whole');
  checkNotNegative(box);
  const subresource = checkDefined(index);
  if (subresource.format !== format) invalidOperation("the format is not the texture's");
  const bytes = checkBlocks(context, blocks, format, box);
  checkInside(box, subresource);
  const cutsBlocks = (start: number, length: number, side: number, block: number) =>
    start % block !== 0 || (length % block !== 0 && start + length !== side);
  if (
    cutsBlocks(box.x, box.width, subresource.width, blockWidth) ||
    cutsBlocks(box.y, box.height, subresource.height, blockHeight)
  ) {
    invalidOperation('the region cuts through blocks');
  }
  unpackBlocks(bytes, subresource, box);
}

// prettier-ignore
function image2D(
  context: Context, target: number, level: number, format: number, width: number, height: number, border: number,
  ...blocks: Blocks
): void {
  const index = checkImageIndex(context, target, level, false);
  compressedImage(context, index, format, { width, height, depth: 1 }, border, blocks);
}

// prettier-ignore
function image3D(
  context: Context, target: number, level: number, format: number, width: number, height: number, depth: number,
  border: number, ...blocks: Blocks
): void {
  compressedImage(context, checkImageIndex(context, target, level, true), format, { width, height, depth }, border, blocks);
}

// prettier-ignore
function subImage2D(
  context: Context, target: number, level: number, x: number, y: number, width: number, height: number,
  format: number, ...blocks: Blocks
): void {
  const index = checkImageIndex(context, target, level, false);
  compressedSubImage(context, index, format, { x, y, z: 0, width, height, depth: 1 }, blocks);
}

// prettier-ignore
function subImage3D(
  context: Context, target: number, level: number, x: number, y: number, z: number, width: number, height: number,
  depth: number, format: number, ...blocks: Blocks
): void {
  const index = checkImageIndex(context, target, level, true);
  compressedSubImage(context, index, format, { x, y, z, width, height, depth }, blocks);
}

const IMAGE_2D = [GLenum, GLint, GLenum, GLsizei, GLsizei, GLint] as const;
const IMAGE_3D = [GLenum, GLint, GLenum, GLsizei, GLsizei, GLsizei, GLint] as const;
const SUB_IMAGE_2D = [GLenum, GLint, GLint, GLint, GLsizei, GLsizei, GLenum] as const;
const SUB_IMAGE_3D = [GLenum, GLint, GLint, GLint, GLint, GLsizei, GLsizei, GLsizei, GLenum] as const;
const ARRAY = [ArrayBufferView, optional(GLuint64, 0), optional(GLuint, 0)] as const;
const BUFFER = [GLsizei, GLintptr] as const;

export const COMPRESSED_UPLOADS: CallGroup = {
  webgl1: {
    compressedTexImage2D: call([...IMAGE_2D, ArrayBufferView], image2D),
    compressedTexSubImage2D: call([...SUB_IMAGE_2D, ArrayBufferView], subImage2D),
  },
  webgl2: {
    compressedTexImage2D: [call([...IMAGE_2D, ...ARRAY], image2D), call([...IMAGE_2D, ...BUFFER], image2D)],
    compressedTexImage3D: [call([...IMAGE_3D, ...ARRAY], image3D), call([...IMAGE_3D, ...BUFFER], image3D)],
    compressedTexSubImage2D: [
      call([...SUB_IMAGE_2D, ...ARRAY], subImage2D),
      call([...SUB_IMAGE_2D, ...BUFFER], subImage2D),
    ],
    compressedTexSubImage3D: [
      call([...SUB_IMAGE_3D, ...ARRAY], subImage3D),
      call([...SUB_IMAGE_3D, ...BUFFER], subImage3D),
    ],
  },
  parameters: {
    [GL.COMPRESSED_TEXTURE_FORMATS]: (context) =>
      Uint32Array.from(
        COMPRESSED_FORMATS.filter((format) => format.textures(context)),
        (format) => format.name,
      ),
  },
  extensions: COMPRESSION_EXTENSIONS,
};
