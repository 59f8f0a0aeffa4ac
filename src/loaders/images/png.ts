// Of a PNG's ancillary chunks only transparency matters here, so a decoder sees no other, and trips on no fault in one.
import { concatenate } from '../../common/bytes.js';
import type { Steps } from '../../common/pace.js';
import { hasSignature, viewOf } from './bytes.js';
import { runCodec } from './codecs/run-codec.js';
import { cutShort, damaged, explainFailure } from './errors.js';
import type { Decode } from './types.js';

const [IDAT, IEND, PLTE, TRNS] = [0x49444154, 0x49454e44, 0x504c5445, 0x74524e53];
/** The signature and IHDR. */
const HEAD_LENGTH = 33;
const PALETTE = 3;
const DEPTHS_OF_COLOR_TYPE: Record<number, number[] | undefined> = {
  0: [1, 2, 4, 8, 16],
  2: [8, 16],
  3: [1, 2, 4, 8],
  4: [8, 16],
  6: [8, 16],
};
const KEY_LENGTH_OF_COLOR_TYPE: Record<number, number> = { 0: 2, 2: 6 };

interface Chunks {
  palette?: Uint8Array;
  transparency?: Uint8Array;
  stream: Uint8Array;
  hasEnd: boolean;
}

function* readChunks(bytes: Uint8Array): Steps<Chunks> {
  const file = viewOf(bytes);
  const chunks: Chunks = { stream: bytes.subarray(0, 0), hasEnd: false };
  let [streamLength, isCopy] = [0, false];
  for (let at = HEAD_LENGTH, count = 0; at + 8 <= bytes.length && !chunks.hasEnd; count++) {
    const [length, type] = [file.getUint32(at), file.getUint32(at + 4)];
    const content = bytes.subarray(at + 8, at + 8 + length);
    if (type === PLTE) chunks.palette ??= content;
    else if (type === TRNS) chunks.transparency ??= content;
    else if (type === IEND) chunks.hasEnd = true;
    else if (type === IDAT) {
      if (content.length < length) throw cutShort('PNG');
      if (streamLength === 0) chunks.stream = content;
      else {
        if (!isCopy) {
          const first = chunks.stream;
          (chunks.stream = new Uint8Array(streamLength + bytes.length - at)).set(first);
          isCopy = true;
        }
        chunks.stream.set(content, streamLength);
      }
      streamLength += length;
    }
    at += 12 + length;
    if (count % 16 === 0) yield;
  }
  return { ...chunks, stream: chunks.stream.subarray(0, streamLength) };
}

/** Alphas beyond the palette are dropped; so is a key of the wrong length, or in an image that has alpha. */
function usableTransparency(colorType: number, { transparency, palette }: Chunks): Uint8Array | undefined {
  if (colorType === PALETTE) return transparency?.length ? transparency.subarray(0, palette!.length / 3) : undefined;
  return transparency?.length === KEY_LENGTH_OF_COLOR_TYPE[colorType] ? transparency : undefined;
}

/** The decoder ignores checksums. */
function chunkOf(type: number, content: Uint8Array | undefined): Uint8Array[] {
  if (!content) return [];
  const head = new Uint8Array(8);
  viewOf(head).setUint32(0, content.length);
  viewOf(head).setUint32(4, type);
  return [head, content, new Uint8Array(4)];
}

export const decodePng: Decode = async (file) => {
  const { bytes, width, height, budget, purpose } = file;
  if (bytes.length < HEAD_LENGTH) throw cutShort('PNG');
  if (!hasSignature(bytes, 'IHDR', 12)) throw damaged('PNG', 'it does not start with its header');
  const [depth, colorType] = bytes.subarray(24, 26);
  if (!DEPTHS_OF_COLOR_TYPE[colorType]?.includes(depth))
    throw damaged('PNG', `there is no colour type ${colorType} with ${depth} bits`);

  // The stream may have to be joined.
  budget.take(bytes.length, purpose);
  try {
    const chunks = await budget.run(readChunks(bytes));
    const { stream, palette, hasEnd } = chunks;
    if (stream.length === 0) throw hasEnd ? damaged('PNG', 'it has no pixels') : cutShort('PNG');
    if (colorType === PALETTE && !palette) throw damaged('PNG', 'it has no palette');
    const transparency = usableTransparency(colorType, chunks);
    const essentials = concatenate([
      bytes.subarray(0, HEAD_LENGTH),
      ...chunkOf(PLTE, colorType === PALETTE ? palette : undefined),
      ...chunkOf(TRNS, transparency),
      ...chunkOf(IDAT, stream),
      ...chunkOf(IEND, new Uint8Array()),
    ]);
    const pixels = width * height;
    const cost = { scratch: pixels * (depth === 16 ? 8 : 4), effort: pixels };
    return await runCodec('png', { ...file, bytes: essentials }, cost).catch((cause: unknown) => {
      throw explainFailure('PNG', cause, !hasEnd);
    });
  } finally {
    budget.giveBack(bytes.length);
  }
};
