import { checkVector } from '../common/check.js';
import { isByteArray } from '../common/realm.js';

/** A picture as RGBA8, top row first. A frame from `finish()` is one. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly color: Uint8Array | Uint8ClampedArray;
  /** The rgb, in 0..1, that translucent pixels are mixed with. Without one, alpha is straight. */
  readonly matte?: readonly number[];
}

export function checkPixels(frame: Pixels): void {
  if (!isByteArray(frame?.color)) {
    throw new TypeError('frame.color must be a Uint8Array, as in the result of `await raster.finish()`');
  }
  for (const side of ['width', 'height'] as const) {
    if (!Number.isInteger(frame[side]) || frame[side] < 1) {
      throw new RangeError(`frame.${side} must be a positive integer, not ${frame[side]}`);
    }
  }
  const { width, height, color, matte } = frame;
  if (matte !== undefined) checkVector('frame.matte', matte, 3);
  if (color.length !== width * height * 4) {
    throw new RangeError(`frame.color has ${color.length} bytes, but ${width}x${height} needs ${width * height * 4}`);
  }
}

/** @internal Leaves straight alpha. For a black matte, the bytes are those of `finish({ unpremultiply: true })`. */
export function removeMatte(color: Uint8ClampedArray, matte: readonly number[]): void {
  const [red, green, blue] = Array.from(matte);
  for (let at = 0; at < color.length; at += 4) {
    const alpha = color[at + 3];
    if (alpha === 255 || alpha === 0) continue;
    const [scale, rest] = [Math.fround(255 / alpha), 255 - alpha];
    color[at] = Math.fround((color[at] - red * rest) * scale);
    color[at + 1] = Math.fround((color[at + 1] - green * rest) * scale);
    color[at + 2] = Math.fround((color[at + 2] - blue * rest) * scale);
  }
}
