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
