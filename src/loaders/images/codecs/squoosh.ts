export interface SquooshCodec {
  decode(bytes: Uint8Array, ...options: boolean[]): { data: Uint8ClampedArray } | null;
}

export function decodeWithSquoosh(codec: SquooshCodec, bytes: Uint8Array, ...options: boolean[]): Uint8Array {
  const data = codec.decode(bytes, ...options)?.data;
  if (!data) throw new Error('decoding failed');
  return new Uint8Array(data.buffer, data.byteOffset, data.length);
}

/** Texture coordinates address the pixels as they are stored. */
const APPLY_EXIF_ORIENTATION = false;

export const decodeWithMozjpeg = (codec: SquooshCodec, bytes: Uint8Array): Uint8Array =>
  decodeWithSquoosh(codec, bytes, APPLY_EXIF_ORIENTATION);
