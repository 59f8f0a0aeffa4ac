// Writes an application's pixels into a subresource, by the quickest way that fits.
import { type Image, Storage, type TexelFormat, type Texels, storageOf, writeTexels } from '../../device/index.js';
import { GL } from '../api/constants.js';
import { type Format, ZERO, isColor } from '../formats/format.js';
import { type Box, type Subresource, isEmpty } from '../formats/subresource.js';
import { STENCIL_TEXELS } from '../formats/table.js';
import { roundToSharedExponents, unorm } from './codings.js';
import type { Packing } from './packing.js';
import type { Placement } from './pixel-store.js';
import { Row, codingOf, isStoredAs } from './rows.js';

export type AlphaStep = 'keep' | 'multiply' | 'divide';

export interface Pixels extends Placement {
  readonly bytes: Uint8Array;
  readonly packing: Packing;
  readonly alpha: AlphaStep;
}

/** Moves the row at byte `from` of the pixels to word `to` of the texels. */
type MoveRow = (from: number, texels: Texels, to: number) => void;

function copyRow({ bytes, packing }: Pixels, width: number): MoveRow {
  return (from, { u8 }, to) => u8.set(bytes.subarray(from, from + width * packing.pixelBytes), 4 * to);
}

function premultiplyBytes({ bytes }: Pixels, width: number): MoveRow {
  return (from, { i32 }, to) => {
    for (const end = to + width; to < end; to++, from += 4) {
      // Red and blue share a product. Adding its high byte to it makes the shift a rounded division by 255.
      const alpha = bytes[from + 3];
      const outer = (Math.imul(bytes[from] | (bytes[from + 2] << 16), alpha) + 0x800080) | 0;
      const green = bytes[from + 1] * alpha + 0x80;
      const redAndBlue = ((outer + ((outer >>> 8) & 0xff00ff)) >>> 8) & 0xff00ff;
      i32[to] = redAndBlue | ((green + (green >> 8)) & 0xff00) | (alpha << 24);
    }
  };
}

function shuffleBytes({ bytes, packing }: Pixels, width: number, swizzle: readonly number[]): MoveRow {
  const { pixelBytes, layout } = packing;
  const [red, green, blue, alpha] = swizzle.map((source) => Math.max(layout.channels.indexOf(source), 0));
  const taken = swizzle.reduce((mask, source, channel) => (source < ZERO ? mask | (255 << (8 * channel)) : mask), 0);
  const opaque = swizzle[3] < ZERO ? 0 : 255 << 24;
  return (from, { i32 }, to) => {
    for (const end = to + width; to < end; to++, from += pixelBytes) {
      const color = bytes[from + red] | (bytes[from + green] << 8) | (bytes[from + blue] << 16);
      i32[to] = ((color | (bytes[from + alpha] << 24)) & taken) | opaque;
    }
  };
}

function applyAlpha(rgba: Float64Array, step: AlphaStep): void {
  for (let at = 0; at < rgba.length; at += 4) {
    const alpha = rgba[at + 3];
    for (let channel = at; channel < at + 3; channel++) {
      if (step === 'multiply') rgba[channel] *= alpha;
      else if (alpha > 0) rgba[channel] = Math.min(rgba[channel] / alpha, 1);
    }
  }
}

function convertRow({ bytes, packing, alpha }: Pixels, width: number, format: Format): MoveRow {
  const row = new Row(width, packing);
  const { rgba } = row;
  const { texels: stored, layout } = format;
  const roundings = packing.fields
    .map(({ channel, coding }) => ({ channel, from: coding, to: codingOf(stored, channel) }))
    .filter(({ from, to }) => from !== to || alpha !== 'keep');
  return (from, texels, to) => {
    row.unpack(bytes, from);
    if (alpha !== 'keep') applyAlpha(rgba, alpha);
    if (format.name === GL.RGB9_E5) {
      roundToSharedExponents(rgba);
    } else if (layout.isInteger && !packing.layout.isInteger) {
      // The bytes of a picture are taken as they are.
      for (const channel of layout.channels) unorm(8).encode(rgba, channel);
    } else if (format.depthBits === 32) {
      for (let at = 0; at < rgba.length; at += 4) rgba[at] = rgba[at] > 0 ? Math.min(rgba[at], 1) : 0;
    } else {
      for (const { channel, to } of roundings) {
        to.encode(rgba, channel);
        to.decode(rgba, channel);
      }
    }
    row.swizzle(layout.swizzle);
    row.store(texels, to, stored);
  };
}

function stencilRow({ bytes, packing }: Pixels, width: number): MoveRow {
  const row = new Row(width, packing);
  return (from, texels, to) => {
    row.unpack(bytes, from);
    row.swizzle([1]);
    row.store(texels, to, STENCIL_TEXELS);
  };
}

function hasWholeBytes(format: TexelFormat): boolean {
  return storageOf(format) === Storage.Bytes && format.bits[0] === 8;
}

function chooseMove(pixels: Pixels, width: number, format: Format): MoveRow {
  const { packing, alpha } = pixels;
  const { texels, layout } = format;
  const keepsEveryBit = packing.fields.every(
    ({ channel }) => texels.bits[channel] === 8 * packing.type.Elements.BYTES_PER_ELEMENT,
  );
  const fits =
    isColor(format) && keepsEveryBit && layout.channels.length === packing.fields.length && isStoredAs(packing, texels);
  if (fits && alpha === 'keep') return copyRow(pixels, width);
  if (packing.type.name === GL.UNSIGNED_BYTE && hasWholeBytes(texels)) {
    if (alpha === 'keep') return shuffleBytes(pixels, width, layout.swizzle);
    if (alpha === 'multiply' && fits) return premultiplyBytes(pixels, width);
  }
  return convertRow(pixels, width, format);
}

function writeRows(pixels: Pixels, image: Image, box: Box, move: MoveRow): void {
  for (let z = 0; z < box.depth; z++) {
    writeTexels(image.plane(box.z + z), box, (texels) => {
      const from = pixels.start + z * pixels.imageBytes;
      const to = texels.origin + box.y * texels.rowWords + box.x * texels.texelWords;
      for (let y = 0; y < box.height; y++) move(from + y * pixels.rowBytes, texels, to + y * texels.rowWords);
    });
  }
}

export function unpackPixels(pixels: Pixels, { format, image, stencil }: Subresource, box: Box): void {
  if (isEmpty(box)) return;
  writeRows(pixels, image!, box, chooseMove(pixels, box.width, format));
  if (stencil) writeRows(pixels, stencil, box, stencilRow(pixels, box.width));
}
