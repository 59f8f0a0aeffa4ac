import { defaultOptions as webpDefaults } from '@jsquash/webp/meta.js';
import { defaultOptions as jpegDefaults } from '@jsquash/jpeg/meta.js';
import { ascii, concatenate } from '../../common/bytes.js';
import { type CodecLender, lazyCodec } from '../../common/wasm-codec.js';
import type { Pixels } from '../../output/pixels.js';

const MAX_WEBP_SIDE = 16383;
const RIFF_HEADER_BYTES = 12;
/** A still file with alpha starts with this chunk, which has no place in a frame. */
const EXTENDED_HEADER = { type: 'VP8X', bytes: 18 };
const HAS_ALPHA = 0x10;
const IS_ANIMATED = 0x02;
const REPLACES_LAST_FRAME = 0x02;

interface Encoder {
  encode(rgba: Pixels['color'], width: number, height: number, options: object): Uint8Array<ArrayBuffer> | null;
}

async function encodeWith(lend: CodecLender<Encoder>, format: string, frame: Pixels, options: object) {
  const { width, height, color } = frame;
  try {
    return await lend((encoder) => {
      const file = encoder.encode(color, width, height, options);
      if (!file) throw new Error('encoding failed');
      return file;
    });
  } catch (cause) {
    throw new Error(`a picture of ${width}×${height} could not be encoded as ${format}: try a smaller one, or PNG`, {
      cause,
    });
  }
}

const withJpegEncoder = lazyCodec<Encoder>(() => import('../../loaders/generated/jpeg-encoder.js'));

/** As a page shows a transparent picture: by mixing sRGB values. */
function overWhite({ width, height, color }: Pixels): Pixels {
  const mixed = new Uint8Array(color.length);
  for (let at = 0; at < color.length; at++) mixed[at] = 255 - Math.round(((255 - color[at]) * color[at | 3]) / 255);
  return { width, height, color: mixed };
}

export const writeJpeg = (frame: Pixels, quality: number): Promise<Uint8Array<ArrayBuffer>> =>
  encodeWith(withJpegEncoder, 'JPEG', overWhite(frame), { ...jpegDefaults, quality, chroma_quality: quality });

const withWebpEncoder = lazyCodec<Encoder>(() => import('../../loaders/generated/webp-encoder.js'));

export async function writeWebp(frame: Pixels, quality: number): Promise<Uint8Array<ArrayBuffer>> {
  if (Math.max(frame.width, frame.height) > MAX_WEBP_SIDE)
    throw new RangeError(`the limit of WebP is ${MAX_WEBP_SIDE} a side`);
  // Without loss, the library's `quality` is the effort, whose default serves.
  const options = quality === 100 ? { lossless: 1 } : { quality };
  return encodeWith(withWebpEncoder, 'WebP', frame, { ...webpDefaults, ...options });
}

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
