// Finds the pixels of an upload: in an array, in the unpack buffer, or in a picture of the DOM.
import { GL } from '../api/constants.js';
import { invalidOperation, invalidValue } from '../api/errors.js';
import { bytesOf, elementBytes, typedArrayName } from '../api/idl.js';
import type { BufferObject } from '../buffers/buffer-object.js';
import { type ImageSource, readImageSource } from '../canvas/image-source.js';
import type { Context } from '../context/context.js';
import { layoutOf } from '../formats/format.js';
import { type Size, isEmpty } from '../formats/subresource.js';
import { type Packing, type PixelType, findType, packingOf } from './packing.js';
import { place } from './pixel-store.js';
import type { AlphaStep, Pixels } from './unpack.js';

export type Picture = ReturnType<typeof readImageSource>;
/** A number is an offset into the unpack buffer. */
export type Source = ArrayBufferView | Picture | number | null;
export type SourceArgument = ArrayBufferView | ImageSource | number | null;

export function isPicture<Image extends Picture | ImageSource>(
  source: ArrayBufferView | Image | number | null,
): source is Image {
  return typeof source === 'object' && source !== null && !ArrayBuffer.isView(source);
}

/** Reading may run the application's code, so it comes before a call looks at any texture. */
export function readPicture(context: Context, source: ImageSource): Picture {
  const { epoch } = context;
  const { convertsColorSpace, premultipliesAlpha } = context.textures.pixelStore;
  const picture = readImageSource(context, source, {
    keepsColorSpace: !convertsColorSpace,
    premultiplies: premultipliesAlpha,
  });
  if (context.epoch !== epoch) invalidOperation('the context was lost while the picture was read');
  return picture;
}

export function readSource(context: Context, source: SourceArgument): Source {
  return isPicture(source) ? readPicture(context, source) : source;
}

export function checkNoPixelBuffer(context: Context, target: number): void {
  if (context.version === 2 && context.buffers.bound(target)) invalidOperation('a pixel buffer is bound');
}

/** The pixel buffer, which must hold `length` bytes from `offset` on. */
export function pixelBuffer(context: Context, target: number, offset: number, length: number): BufferObject {
  const buffer = context.buffers.bound(target) ?? invalidOperation('no pixel buffer is bound');
  context.buffers.checkUsable(buffer);
  if (offset < 0) invalidValue('the offset is negative');
  if (offset + length > buffer.bytes) invalidOperation('the pixel buffer is too small');
  return buffer;
}

/** A copy, since a view of the device's memory would not outlive the next call on it. */
export function copyOfBuffer(buffer: BufferObject, offset: number, length: number): Uint8Array {
  return length === 0 ? new Uint8Array(0) : buffer.read(offset, length).slice();
}

export function checkAligned(offset: number, { Elements }: PixelType): void {
  if (offset % Elements.BYTES_PER_ELEMENT !== 0) invalidOperation("the offset is no multiple of the type's size");
}

/** The bytes of an array of pixels, from element `first` on. */
export function bytesOfPixels(view: ArrayBufferView, first: number, type: PixelType): Uint8Array {
  const name = typedArrayName(view)?.replace('Clamped', '');
  if (name !== type.Elements.name || type.name === GL.FLOAT_32_UNSIGNED_INT_24_8_REV) {
    invalidOperation('the array does not fit the type');
  }
  const start = first * elementBytes(view);
  if (start > view.byteLength) invalidOperation('the offset is beyond the array');
  return bytesOf(view).subarray(start);
}

function arrayPixels(
  context: Context,
  view: ArrayBufferView,
  first: number,
  packing: Packing,
  size: Size,
  is3d: boolean,
): Pixels {
  const { unpack, flipsY, premultipliesAlpha } = context.textures.pixelStore;
  if (is3d && (flipsY || premultipliesAlpha))
    invalidOperation('arrays for 3D textures cannot be flipped or premultiplied');
  const bytes = bytesOfPixels(view, first, packing.type);
  const { start, rowBytes, imageBytes, end } = place(unpack, packing.pixelBytes, size, is3d);
  if (end > bytes.length) invalidOperation('the array is too small');
  const { channels, isInteger } = packing.layout;
  const alpha = premultipliesAlpha && !isInteger && channels.includes(3) ? 'multiply' : 'keep';
  if (!flipsY) return { bytes, packing, alpha, start, rowBytes, imageBytes };
  return { bytes, packing, alpha, start: start + (size.height - 1) * rowBytes, rowBytes: -rowBytes, imageBytes };
}

function bufferPixels(context: Context, offset: number, packing: Packing, size: Size, is3d: boolean): Pixels {
  const { unpack, flipsY, premultipliesAlpha } = context.textures.pixelStore;
  const { start, rowBytes, imageBytes, end } = place(unpack, packing.pixelBytes, size, is3d);
  const buffer = pixelBuffer(context, GL.PIXEL_UNPACK_BUFFER, offset, end);
  if (flipsY || premultipliesAlpha) invalidOperation('the pixels of a buffer cannot be flipped or premultiplied');
  checkAligned(offset, packing.type);
  return { bytes: copyOfBuffer(buffer, offset, end), packing, alpha: 'keep', start, rowBytes, imageBytes };
}

const RGBA8 = packingOf(layoutOf(GL.RGBA), findType(GL.UNSIGNED_BYTE)!);

/** The picture is flipped as a whole, and then the skips select a part. An ImageBitmap ignores the flip and premultiply flags. */
function picturePixels(context: Context, picture: Picture, size: Size, is3d: boolean): Pixels {
  const { unpack, flipsY, premultipliesAlpha } = context.textures.pixelStore;
  const imageHeight = (is3d && unpack.imageHeight) || size.height;
  const top = (is3d ? unpack.skipImages * imageHeight : 0) + unpack.skipRows;
  const bottom = top + (size.depth - 1) * imageHeight + size.height;
  if (size.height > imageHeight) invalidOperation('the height exceeds the image height');
  if (!isEmpty(size) && (unpack.skipPixels + size.width > picture.width || bottom > picture.height)) {
    invalidOperation('the selected part is not inside the picture');
  }
  let alpha: AlphaStep = 'keep';
  if (!picture.isBitmap && premultipliesAlpha !== picture.isPremultiplied)
    alpha = premultipliesAlpha ? 'multiply' : 'divide';
  const isFlipped = flipsY && !picture.isBitmap;
  const rowBytes = (isFlipped ? -4 : 4) * picture.width;
  const start = 4 * ((isFlipped ? picture.height - 1 - top : top) * picture.width + unpack.skipPixels);
  return { bytes: picture.rgba, packing: RGBA8, alpha, start, rowBytes, imageBytes: imageHeight * rowBytes };
}

/** `first` is an array's first element. */
export function findPixels(
  context: Context,
  source: NonNullable<Source>,
  first: number,
  packing: Packing,
  size: Size,
  is3d: boolean,
): Pixels {
  if (typeof source === 'number') return bufferPixels(context, source, packing, size, is3d);
  return isPicture(source)
    ? picturePixels(context, source, size, is3d)
    : arrayPixels(context, source, first, packing, size, is3d);
}
