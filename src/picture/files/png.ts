// The kinds of PNG file that `encodePng` does not write: animated, and grey with 16 bits.
import { zlibSync } from 'fflate/browser';
import type { Pixels } from '../../output/pixels.js';
import { compressRows } from '../../output/deflate.js';
import { bigEndian, chunk, pngFile } from '../../output/png.js';
import type { DepthImage } from '../depth-image.js';

const COLOR_TYPE_GREY = 0;
const FILTER_UP = 2;
const LOOP_FOR_EVER = 0;

export function writeDepthPng({ width, height, greys }: DepthImage): Uint8Array<ArrayBuffer> {
  const rows = new Uint8Array((width * 2 + 1) * height);
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    rows[to++] = FILTER_UP;
    for (let x = 0; x < width; x++, from++) {
      const above = y > 0 ? greys[from - width] : 0;
      rows[to++] = (greys[from] >> 8) - (above >> 8);
      rows[to++] = greys[from] - above;
    }
  }
  return pngFile({ width, height }, [chunk('IDAT', [zlibSync(rows)])], 16, COLOR_TYPE_GREY);
}

/** A program that knows no animation shows the first frame. */
export async function writeAnimatedPng(frames: AsyncIterable<Pixels>, fps: number): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  let [width, height, count, sequence] = [0, 0, 0, 0];
  for await (const frame of frames) {
    ({ width, height } = frame);
    const [place, delay, replacesAll] = [[width, height, 0, 0].flatMap(bigEndian), [0, 1, 0, fps], [0, 0]];
    chunks.push(chunk('fcTL', [bigEndian(sequence++), place, delay, replacesAll]));
    const rows = compressRows(frame);
    chunks.push(count++ === 0 ? chunk('IDAT', [rows]) : chunk('fdAT', [bigEndian(sequence++), rows]));
  }
  return pngFile({ width, height }, [chunk('acTL', [bigEndian(count), bigEndian(LOOP_FOR_EVER)]), ...chunks]);
}
