export type ImageFormat = 'PNG' | 'JPEG' | 'WebP' | 'KTX2';

export interface ImageHeader {
  format: ImageFormat;
  width: number;
  height: number;
}

const MAX_SIDE = 16384;

type Size = [width: number, height: number];

const SIGNATURES: [format: ImageFormat, offset: number, text: string, readSize: (file: DataView) => Size][] = [
  ['PNG', 0, '\x89PNG', (file) => [file.getUint32(16), file.getUint32(20)]],
  ['JPEG', 0, '\xff\xd8', readJpegSize],
  ['WebP', 8, 'WEBP', readWebpSize],
  ['KTX2', 0, '\xabKTX 20', (file) => [file.getUint32(20, true), file.getUint32(24, true)]],
];

export const hasSignature = (bytes: Uint8Array, text: string, offset = 0): boolean =>
  [...text].every((character, i) => bytes[offset + i] === character.charCodeAt(0));

const signatureOf = (bytes: Uint8Array) => SIGNATURES.find(([, offset, text]) => hasSignature(bytes, text, offset));

export const imageFormatOf = (bytes: Uint8Array): ImageFormat | undefined => signatureOf(bytes)?.[0];

export function checkImageSize(width: number, height: number): void {
  if (width > MAX_SIDE || height > MAX_SIDE)
    throw new RangeError(`the image is ${width}×${height}; the limit is ${MAX_SIDE} a side`);
}

/** Tells an image's format by its first bytes, and refuses one that is too large before anything is allocated. */
export function readImageHeader(bytes: Uint8Array): ImageHeader {
  const match = signatureOf(bytes);
  if (!match) throw new Error('not a PNG, JPEG, WebP or KTX2 image');
  const [format, , , readSize] = match;
  let width, height;
  try {
    [width, height] = readSize(new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength));
  } catch (cause) {
    throw damagedImage(format, cause);
  }
  if (width === 0 || height === 0) throw damagedImage(format);
  checkImageSize(width, height);
  return { format, width, height };
}

export const damagedImage = (format: string, cause?: unknown): Error =>
  new Error(`the ${format} image is cut short, damaged or of a kind that is not supported`, { cause });

function readJpegSize(file: DataView): Size {
  for (let at = 2; ;) {
    const marker = file.getUint8(at + 1);
    // Of the markers C0 to CF, all but three start a frame.
    const startsFrame = marker >> 4 === 0xc && marker !== 0xc4 && marker !== 0xc8 && marker !== 0xcc;
    const isPadding = file.getUint8(at) !== 0xff || marker === 0xff || marker === 0;
    const hasNoLength = marker === 1 || (marker >= 0xd0 && marker <= 0xd9);
    if (isPadding || hasNoLength) at++;
    else if (startsFrame) return [file.getUint16(at + 7), file.getUint16(at + 5)];
    else at += 2 + file.getUint16(at + 2);
  }
}

function readWebpSize(file: DataView): Size {
  // The first chunk is "VP8 " (lossy), "VP8L" (lossless) or "VP8X" (extended).
  const kind = String.fromCharCode(file.getUint8(15));
  if (kind === 'X') return [(file.getUint32(24, true) & 0xffffff) + 1, (file.getUint32(26, true) >>> 8) + 1];
  if (kind !== 'L') return [file.getUint16(26, true) & 0x3fff, file.getUint16(28, true) & 0x3fff];
  const bits = file.getUint32(21, true);
  return [(bits & 0x3fff) + 1, ((bits >> 14) & 0x3fff) + 1];
}
