import { type CallGroup, call } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidEnum, invalidOperation, invalidValue } from '../api/errors.js';
import { ArrayBufferView, GLenum, GLint, GLintptr, GLsizei, GLuint64, elementBytes, nullable } from '../api/idl.js';
import type { Context } from '../context/context.js';
import { COLOR_BUFFER_FLOAT, type Format, findLayout } from '../formats/format.js';
import { HALF_FLOAT_OES } from '../formats/table.js';
import { packPixels } from '../pixels/pack.js';
import { type Packing, findType, packingOf } from '../pixels/packing.js';
import { place } from '../pixels/pixel-store.js';
import { bytesOfPixels, checkAligned, checkNoPixelBuffer, copyOfBuffer, pixelBuffer } from '../pixels/sources.js';

const COLOR_LAYOUTS: number[] = [GL.ALPHA, GL.RED, GL.RG, GL.RGB, GL.RGBA];
const DEPTH_TYPES: number[] = [GL.UNSIGNED_INT_24_8, GL.FLOAT_32_UNSIGNED_INT_24_8_REV];

type FormatAndType = [layout: number, type: number];

/** What every implementation must be able to read a format as. */
function commonPair({ texels: { kind } }: Format): FormatAndType {
  if (kind === 'int') return [GL.RGBA_INTEGER, GL.INT];
  if (kind === 'uint') return [GL.RGBA_INTEGER, GL.UNSIGNED_INT];
  return [GL.RGBA, kind === 'float' ? GL.FLOAT : GL.UNSIGNED_BYTE];
}

/** The implementation's choice: the format's own. */
function ownPair(context: Context, { layout, texels, types: [type] }: Format): FormatAndType {
  return [
    texels.kind === 'srgb' ? GL.RGBA : layout.name,
    context.version === 1 && type === GL.HALF_FLOAT ? HALF_FLOAT_OES : type,
  ];
}

function checkReadPacking(context: Context, layoutName: number, typeName: number): Packing {
  const layout = findLayout(layoutName);
  const type = findType(typeName);
  if (!layout?.exists(context) || !(layout.isInteger || COLOR_LAYOUTS.includes(layoutName)))
    invalidEnum('unknown format');
  // In WebGL 1, an extension for float targets may be enabled without those for float textures.
  const isFloat = typeName === GL.FLOAT || (typeName === HALF_FLOAT_OES && context.version === 1);
  if (!type || DEPTH_TYPES.includes(typeName) || !(type.exists(context) || (isFloat && COLOR_BUFFER_FLOAT(context)))) {
    invalidEnum('unknown type');
  }
  return packingOf(layout, type);
}

// prettier-ignore
function readPixels(
  context: Context, x: number, y: number, width: number, height: number, layout: number, type: number,
  destination: ArrayBufferView | number | null, first = 0,
): void {
  if (typeof destination !== 'number') checkNoPixelBuffer(context, GL.PIXEL_PACK_BUFFER);
  if (destination === null) invalidValue('there is no array to read into');
  if (width < 0 || height < 0) invalidValue('the size is negative');
  const packing = checkReadPacking(context, layout, type);
  const from = context.framebuffers.forReading();
  const pairs = [commonPair(from.format), ownPair(context, from.format)];
  if (!pairs.some((pair) => pair[0] === layout && pair[1] === type)) {
    invalidOperation('the read buffer cannot be read in this format and type');
  }
  const area = { x, y, width, height };
  const placement = place(context.textures.pixelStore.pack, packing.pixelBytes, { width, height, depth: 1 }, false);
  if (typeof destination === 'number') {
    const buffer = pixelBuffer(context, GL.PIXEL_PACK_BUFFER, destination, placement.end);
    checkAligned(destination, packing.type);
    const bytes = copyOfBuffer(buffer, destination, placement.end);
    packPixels(from, area, packing, bytes, placement);
    if (bytes.length > 0) buffer.write(destination, bytes);
  } else {
    if (first * elementBytes(destination) > destination.byteLength) invalidValue('the offset is beyond the array');
    const bytes = bytesOfPixels(destination, first, packing.type);
    if (placement.end > bytes.length) invalidOperation('the array is too small');
    packPixels(from, area, packing, bytes, placement);
  }
}

function getOwnPair(context: Context): FormatAndType {
  const { framebuffers } = context;
  const { readBinding } = framebuffers;
  if (readBinding && !readBinding.complete) invalidOperation('the framebuffer is incomplete');
  const location = framebuffers.selectionOf(readBinding).readLocation ?? invalidOperation('the read buffer is NONE');
  return ownPair(
    context,
    framebuffers.formatsOf(readBinding).colors[location] ?? invalidOperation('the read buffer has no image'),
  );
}

const AREA = [GLint, GLint, GLsizei, GLsizei, GLenum, GLenum] as const;
const MaybeArray = nullable(ArrayBufferView);
const intoArray = call([...AREA, MaybeArray], readPixels);

export const READ_PIXELS: CallGroup = {
  webgl1: { readPixels: intoArray },
  webgl2: {
    readPixels: [
      intoArray,
      call([...AREA, GLintptr], readPixels),
      call([...AREA, ArrayBufferView, GLuint64], readPixels),
    ],
  },
  parameters: {
    [GL.IMPLEMENTATION_COLOR_READ_FORMAT]: (context) => getOwnPair(context)[0],
    [GL.IMPLEMENTATION_COLOR_READ_TYPE]: (context) => getOwnPair(context)[1],
  },
};
