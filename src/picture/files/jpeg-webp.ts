import { ascii, concatenate } from '../../common/bytes.js';
import { lazyCodec } from '../../common/wasm-codec.js';
import { type Encoder, encodeJpeg, encodeWebp } from '../../output/lossy.js';
import type { Pixels } from '../../output/pixels.js';

const RIFF_HEADER_BYTES = 12;
/** A still file with alpha starts with this chunk, which has no place in a frame. */
const EXTENDED_HEADER = { type: 'VP8X', bytes: 18 };
const HAS_ALPHA = 0x10;
const IS_ANIMATED = 0x02;
const REPLACES_LAST_FRAME = 0x02;
const WHITE = 255;

const withJpegEncoder = lazyCodec<Encoder>(() => import('../../loaders/generated/jpeg-encoder.js'));
const withWebpEncoder = lazyCodec<Encoder>(() => import('../../loaders/generated/webp-encoder.js'));

export const writeJpeg = (frame: Pixels, quality: number): Promise<Uint8Array<ArrayBuffer>> =>
  withJpegEncoder((encoder) => encodeJpeg(encoder, frame, quality, WHITE));

export const writeWebp = (frame: Pixels, quality: number): Promise<Uint8Array<ArrayBuffer>> =>
  withWebpEncoder((encoder) => encodeWebp(encoder, frame, quality));

const littleEndian = (value: number, bytes: number): number[] =>
  Array.from({ length: bytes }, (_, i) => (value >>> (8 * i)) & 0xff);

/** Every content here has an even length, and so needs no padding. */
function chunk(type: string, content: ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const length = content.reduce((sum, piece) => sum + piece.length, 0);
  return concatenate([ascii(type), littleEndian(length, 4), ...content]);
}

function imageChunksOf(file: Uint8Array): Uint8Array {
  const chunks = file.subarray(RIFF_HEADER_BYTES);
  return String.fromCharCode(...chunks.subarray(0, 4)) === EXTENDED_HEADER.type
    ? chunks.subarray(EXTENDED_HEADER.bytes)
    : chunks;
}

export async function writeAnimatedWebp(frames: AsyncIterable<Pixels>, fps: number, quality: number) {
  const chunks: Uint8Array[] = [];
  // Rounding the moments, and not the durations, keeps the whole as long as it should be.
  const startOf = (frame: number) => Math.round((frame * 1000) / fps);
  let size: number[] = [];
  for await (const frame of frames) {
    size = [frame.width, frame.height].flatMap((side) => littleEndian(side - 1, 3));
    const [corner, duration] = [
      littleEndian(0, 3),
      littleEndian(startOf(chunks.length + 1) - startOf(chunks.length), 3),
    ];
    const image = imageChunksOf(await writeWebp(frame, quality));
    chunks.push(chunk('ANMF', [corner, corner, size, duration, [REPLACES_LAST_FRAME], image]));
  }
  const [transparent, loopForEver] = [littleEndian(0, 4), littleEndian(0, 2)];
  return chunk('RIFF', [
    ascii('WEBP'),
    chunk(EXTENDED_HEADER.type, [littleEndian(HAS_ALPHA | IS_ANIMATED, 4), size]),
    chunk('ANIM', [transparent, loopForEver]),
    ...chunks,
  ]);
}
