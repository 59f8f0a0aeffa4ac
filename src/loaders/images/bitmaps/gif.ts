// A GIF's first frame. What the frame does not cover is transparent.
import type { Steps } from '../../../common/pace.js';
import { viewOf } from '../bytes.js';
import { cutShort, damaged } from '../errors.js';
import type { Decode, ImageFile } from '../types.js';
import { expandLzw } from './lzw.js';
import { OPAQUE, bytesOfTexels, texelOf } from './texels.js';

const [EXTENSION, FRAME, GRAPHIC_CONTROL] = [0x21, 0x2c, 0xf9];
const [HAS_PALETTE, IS_INTERLACED] = [0x80, 0x40];
/** The first row and the step of each pass. */
const INTERLACED_PASSES = [
  [0, 8],
  [4, 8],
  [2, 4],
  [1, 2],
];

interface Frame {
  /** Left, top, width, height. */
  box: number[];
  isInterlaced: boolean;
  palette: Uint32Array;
  /** Where its compressed data starts. */
  start: number;
}

function* findFrame(bytes: Uint8Array): Steps<Frame> {
  const palette = new Uint32Array(256).fill(OPAQUE);
  let at = 13;
  const readPalette = (flags: number): void => {
    const count = flags & HAS_PALETTE ? 2 << (flags & 7) : 0;
    for (let i = 0; i < count; i++) palette[i] = texelOf(bytes[at++], bytes[at++], bytes[at++]);
  };
  readPalette(bytes[10]);

  let transparent: number | undefined;
  while (bytes[at] === EXTENSION) {
    if (bytes[at + 1] === GRAPHIC_CONTROL) transparent = bytes[at + 3] & 1 ? bytes[at + 6] : undefined;
    for (at += 2; bytes[at] > 0; at += 1 + bytes[at]) yield;
    at++;
    yield;
  }
  if (at < bytes.length && bytes[at] !== FRAME) throw damaged('GIF', 'it has no frame');
  if (at + 10 > bytes.length) throw cutShort('GIF');
  const box = [1, 3, 5, 7].map((offset) => viewOf(bytes).getUint16(at + offset, true));
  const flags = bytes[at + 9];
  at += 10;
  readPalette(flags);
  if (at >= bytes.length) throw cutShort('GIF');
  if (transparent !== undefined) palette[transparent] &= ~OPAQUE;
  return { box, isInterlaced: (flags & IS_INTERLACED) !== 0, palette, start: at };
}

/** The data lies in blocks, each after a byte with its length. */
function* readIndices(bytes: Uint8Array, start: number, count: number): Steps<Uint8Array> {
  const symbolBits = bytes[start];
  if (symbolBits < 1 || symbolBits > 8) throw damaged('GIF', `its symbols have ${symbolBits} bits`);
  const stream = new Uint8Array(bytes.length - start);
  let [at, length] = [start + 1, 0];
  for (let blocks = 0; bytes[at] > 0; at += 1 + bytes[at]) {
    const block = bytes.subarray(at + 1, at + 1 + bytes[at]);
    stream.set(block, length);
    length += block.length;
    if (++blocks % 256 === 0) yield;
  }
  const indices = new Uint8Array(count);
  if ((yield* expandLzw('GIF', stream.subarray(0, length), indices, symbolBits)) === count) return indices;
  throw at >= bytes.length ? cutShort('GIF') : damaged('GIF', 'it has too few pixels');
}

function* paint({ bytes, width, height }: ImageFile, { box, isInterlaced, palette, start }: Frame): Steps<Uint8Array> {
  const [left, top, frameWidth, frameHeight] = box;
  const indices = yield* readIndices(bytes, start, frameWidth * frameHeight);
  const texels = new Uint32Array(width * height);
  const shown = Math.min(frameWidth, width - left);
  let from = 0;
  for (const [first, step] of isInterlaced ? INTERLACED_PASSES : [[0, 1]]) {
    for (let y = top + first; y < top + frameHeight; y += step, from += frameWidth) {
      if (y < height) for (let x = 0; x < shown; x++) texels[y * width + left + x] = palette[indices[from + x]];
      yield;
    }
  }
  return bytesOfTexels(texels);
}

export const decodeGif: Decode = async (file) => {
  const { bytes, budget, purpose } = file;
  const frame = await budget.run(findFrame(bytes));
  const [, , width, height] = frame.box;
  if (width * height > file.width * file.height * 4) throw damaged('GIF', 'its frame is far larger than the image');
  return budget.borrow(bytes.length + width * height, `decoding ${purpose}`, () => budget.run(paint(file, frame)));
};
