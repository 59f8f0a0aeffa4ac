// The general path of pixel transfer: a row of pixels as four doubles each, between an application's packing and the device's storage.
import { Storage, type TexelFormat, type Texels, storageOf } from '../../device/index.js';
import { GL } from '../api/constants.js';
import { ZERO } from '../formats/format.js';
import { type Coding, PLAIN, applySharedExponents, smallFloat, snorm, unorm } from './codings.js';
import type { Packing } from './packing.js';

const BYTE = unorm(8);

/** How finely a format keeps one channel. */
export function codingOf({ kind, bits }: TexelFormat, channel: number): Coding {
  const size = bits[channel];
  if (size === 0 || size === 32 || kind === 'int' || kind === 'uint' || kind === 'stencil') return PLAIN;
  return kind === 'float' ? smallFloat(size) : kind === 'snorm' ? snorm(size) : unorm(size);
}

/** Whether the pixels of a colour format lie in an application's memory just as they do in the device's. */
export function isStoredAs({ fields, type }: Packing, format: TexelFormat): boolean {
  const storage = storageOf(format);
  const [elementBytes, stored] = storage === Storage.Bytes ? [1, BYTE] : [4, PLAIN];
  return (
    fields.length === (storage === Storage.Word ? 1 : 4) &&
    type.Elements.BYTES_PER_ELEMENT === elementBytes &&
    fields.every(({ mask, coding }) => mask === 0 && coding === stored)
  );
}

export class Row {
  readonly rgba: Float64Array;
  /** Copying to and from this converts any kind of element at native speed. */
  private readonly elements: Float64Array;

  constructor(
    private readonly width: number,
    private readonly packing: Packing,
  ) {
    this.rgba = new Float64Array(4 * width);
    this.elements = new Float64Array(packing.pixelElements * width);
  }

  private elementsAt(bytes: Uint8Array, at: number) {
    return new this.packing.type.Elements(bytes.buffer, bytes.byteOffset + at, this.elements.length);
  }

  /** Takes pixels from an application. Channels that they lack are left as they were. */
  unpack(bytes: Uint8Array, at: number): void {
    const { rgba, elements } = this;
    const { fields, pixelElements, type } = this.packing;
    elements.set(this.elementsAt(bytes, at));
    for (const { channel, element, shift, mask, coding } of fields) {
      for (let to = channel, from = element; to < rgba.length; to += 4, from += pixelElements) {
        rgba[to] = mask ? (elements[from] >>> shift) & mask : elements[from];
      }
      coding.decode(rgba, channel);
    }
    if (type.name === GL.UNSIGNED_INT_5_9_9_9_REV) applySharedExponents(rgba);
  }

  /** Gives pixels to an application. */
  pack(bytes: Uint8Array, at: number): void {
    const { rgba, elements } = this;
    const { fields, pixelElements } = this.packing;
    elements.fill(0);
    for (const { channel, element, shift, mask, coding } of fields) {
      coding.encode(rgba, channel);
      for (let from = channel, to = element; from < rgba.length; from += 4, to += pixelElements) {
        elements[to] = mask ? elements[to] | ((rgba[from] & mask) << shift) : rgba[from];
      }
    }
    this.elementsAt(bytes, at).set(elements);
  }

  /** In place, from red to alpha, so no channel can take an earlier one that has changed. */
  swizzle(sources: readonly number[]): void {
    const { rgba } = this;
    sources.forEach((source, channel) => {
      if (source === channel) return;
      for (let at = 0; at < rgba.length; at += 4)
        rgba[at + channel] = source < ZERO ? rgba[at + source] : source - ZERO;
    });
  }

  /** Writes the texels that start at `word`. */
  store(texels: Texels, word: number, format: TexelFormat): void {
    const { rgba, width } = this;
    const storage = storageOf(format);
    if (storage === Storage.Bytes) {
      for (let channel = 0; channel < 4; channel++) BYTE.encode(rgba, channel);
      texels.u8.set(rgba, 4 * word);
    } else if (storage === Storage.Vector) {
      wordsOf(texels, format).set(rgba, word);
    } else {
      for (let x = 1; x < width; x++) rgba[x] = rgba[4 * x];
      wordsOf(texels, format).set(rgba.subarray(0, width), word);
    }
  }

  /** Reads the texels that start at `word`. sRGB is not decoded. */
  load(texels: Texels, word: number, format: TexelFormat): void {
    const { rgba, width } = this;
    const storage = storageOf(format);
    if (storage === Storage.Bytes) {
      rgba.set(texels.u8.subarray(4 * word, 4 * (word + width)));
      for (let channel = 0; channel < 4; channel++) BYTE.decode(rgba, channel);
    } else {
      rgba.set(wordsOf(texels, format).subarray(word, word + width * texels.texelWords));
      if (storage === Storage.Word) for (let x = width - 1; x > 0; x--) rgba[4 * x] = rgba[x];
    }
  }
}

function wordsOf({ f32, i32, u32 }: Texels, { kind }: TexelFormat) {
  return kind === 'int' ? i32 : kind === 'uint' || kind === 'stencil' ? u32 : f32;
}
