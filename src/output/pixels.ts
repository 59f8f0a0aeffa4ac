import { isByteArray } from '../realm.js';

/** A picture as RGBA8, top row first. A frame from `finish()` is one. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly color: Uint8Array | Uint8ClampedArray;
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
  const { width, height, color } = frame;
  if (color.length !== width * height * 4) {
    throw new RangeError(`frame.color has ${color.length} bytes, but ${width}x${height} needs ${width * height * 4}`);
  }
}
