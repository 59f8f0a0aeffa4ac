// A picture is drawn several times as large each way, and each block of pixels is averaged into one.
import { createSrgbTables } from '../loaders/index.js';
import type { Pixels } from '../output/pixels.js';

/** Averages in linear light. A pixel counts by its alpha, so that what is transparent does not darken an edge. */
export function downsample(frame: Pixels, factor: number): Pixels {
  const { linearOfByte, toByte } = createSrgbTables();
  const [width, height, large] = [frame.width / factor, frame.height / factor, frame.color];
  const color = new Uint8Array(width * height * 4);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++, to += 4) {
      let red = 0,
        green = 0,
        blue = 0,
        weight = 0;
      for (let row = y * factor; row < (y + 1) * factor; row++) {
        for (let at = (row * frame.width + x * factor) * 4, end = at + factor * 4; at < end; at += 4) {
          const alpha = large[at + 3];
          red += linearOfByte[large[at]] * alpha;
          green += linearOfByte[large[at + 1]] * alpha;
          blue += linearOfByte[large[at + 2]] * alpha;
          weight += alpha;
        }
      }
      color[to + 3] = Math.round(weight / (factor * factor));
      if (color[to + 3] === 0) continue;
      color[to] = toByte(red / weight);
      color[to + 1] = toByte(green / weight);
      color[to + 2] = toByte(blue / weight);
    }
  }
  return { width, height, color };
}
