// The calls into the image libraries, the same on the calling thread and in a worker.
/** What each library gives for a file: RGBA8, or linear rgb. */
export interface CodecResults {
  png: Uint8Array;
  jpeg: Uint8Array;
  webp: Uint8Array;
  basis: Uint8Array;
  cmyk: Uint8Array;
  tga: Uint8Array;
  bmp: Uint8Array;
  gif: Uint8Array;
  exr: Float32Array;
  radiance: Float32Array;
}

export type CodecName = keyof CodecResults;

export type DecodeCall<Result> = (bytes: Uint8Array) => Result | Promise<Result>;

export interface Job {
  codec: CodecName;
  bytes: Uint8Array;
  compiled: WebAssembly.Module | undefined;
}

export type Reply = 'started' | { result: CodecResults[CodecName] } | { failure: string };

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

interface Ktx2File {
  isValid(): boolean;
  startTranscoding(): number;
  getImageTranscodedSizeInBytes(level: number, layer: number, face: number, format: number): number;
  transcodeImage(
    into: Uint8Array,
    level: number,
    layer: number,
    face: number,
    format: number,
    alphaOnly: number,
    firstChannel: number,
    secondChannel: number,
  ): number;
  close(): void;
  delete(): void;
}

export interface Transcoder {
  initializeBasis(): void;
  KTX2File: new (bytes: Uint8Array) => Ktx2File;
}

/** Basis Universal's number for plain RGBA8. */
const RGBA32 = 13;

/** The largest level of an ETC1S or UASTC texture. */
export function transcode(basis: Transcoder, bytes: Uint8Array): Uint8Array {
  basis.initializeBasis();
  // It calls its argument's constructor, which for a Node Buffer prints a deprecation notice.
  const file = new basis.KTX2File(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length));
  if (!file.isValid() || !file.startTranscoding()) throw new Error('not Basis Universal data');
  const texels = new Uint8Array(file.getImageTranscodedSizeInBytes(0, 0, 0, RGBA32));
  if (!file.transcodeImage(texels, 0, 0, 0, RGBA32, 0, -1, -1)) throw new Error('transcoding failed');
  file.close();
  file.delete();
  return texels;
}
