// TGA, BMP and GIF, each through its library.
import { decodeTga } from '@lunapaint/tga-codec';
import { Buffer, decodeBmp } from '../../generated/bmp.js';
import { GifReader } from '../../generated/gif.js';

/** Many programs write an alpha channel that they never fill. */
function dropEmptyAlpha(rgba: Uint8Array): Uint8Array {
  for (let at = 3; at < rgba.length; at += 4) if (rgba[at]) return rgba;
  for (let at = 3; at < rgba.length; at += 4) rgba[at] = 255;
  return rgba;
}

export const readTga = async (bytes: Uint8Array): Promise<Uint8Array> =>
  dropEmptyAlpha((await decodeTga(new Uint8Array(bytes))).image.data);

export function readBmp(bytes: Uint8Array): Uint8Array {
  const bmp = decodeBmp(Buffer.from(bytes) as never, { toRGBA: true, maxResolutionInMP: Infinity });
  const rgba = new Uint8Array(bmp.data.buffer, bmp.data.byteOffset, bmp.data.length);
  if (bmp.bitPP === 16) {
    // The library pads a narrow channel with zeros, so that its white is grey.
    const masks = [bmp['maskRed'], bmp['maskGreen'], bmp['maskBlue'], bmp['maskAlpha']] as number[];
    const widths = masks.map((mask) => mask.toString(2).replaceAll('0', '').length || 8);
    const scales = widths.map((bits) => 255 / (256 - (256 >> Math.min(bits, 8))));
    for (let at = 0; at < rgba.length; at++) rgba[at] = rgba[at] * scales[at & 3] + 0.5;
  }
  return dropEmptyAlpha(rgba);
}

/** The pass of an interlaced image in which a row comes. */
const passOf = (row: number): number => (row % 8 === 0 ? 0 : row % 4 === 0 ? 1 : 2 + (row % 2));

/** The first frame. What it does not cover is transparent. */
export function readGif(bytes: Uint8Array): Uint8Array {
  const gif = new GifReader(bytes);
  const frame = gif.frameInfo(0);
  const { x, y, width, height } = frame;
  if (x + width > gif.width || y + height > gif.height) throw new Error('its frame lies outside the image');
  // The library loses its place in a pass that has no row, so the rows of so low a frame are sorted here.
  const hasEmptyPass = frame.interlaced && height < 5;
  if (hasEmptyPass) frame.interlaced = false;
  const rgba = new Uint8Array(gif.width * gif.height * 4);
  gif.decodeAndBlitFrameRGBA(0, rgba);
  if (hasEmptyPass) {
    const rowAt = (row: number): Uint8Array => rgba.subarray((y + row) * gif.width * 4).subarray(0, gif.width * 4);
    const stored = Array.from({ length: height }, (_, row) => rowAt(row).slice());
    [...stored.keys()].sort((a, b) => passOf(a) - passOf(b)).forEach((row, i) => rowAt(row).set(stored[i]));
  }
  return rgba;
}
