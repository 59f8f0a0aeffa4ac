// Describes the jobs that make one image from another. Each returns how many tasks it has.
import type { Device } from '../device.js';
import {
  BAND_ROWS,
  Blit,
  DECODED_TEXELS,
  Decoding,
  Filter,
  Frame,
  Level,
  TILE_SIZE,
  Transfer,
} from '../generated/layout.js';
import type { Layer } from './layer.js';

/** x, y, width, height, from the lower left. */
export type Rectangle = ArrayLike<number>;
/** x0, y0, x1, y1. Either end of an axis may be the greater. */
export type Corners = ArrayLike<number>;

export interface BlitOptions {
  filter?: Filter;
  scissor?: Rectangle;
  /** For each channel of the result: 0 to 3 take that channel, 4 is zero and 5 is one. */
  swizzle?: readonly number[];
}

const ONE = 5;
const AXES = [
  { start: Blit.startX, step: Blit.stepX, first: Blit.left, end: Blit.right, size: 'width' },
  { start: Blit.startY, step: Blit.stepY, first: Blit.bottom, end: Blit.top, size: 'height' },
] as const;

/** The two levels stand after the job's own record. All layers are stored by rows. */
function openJob({ heap, frame, job }: Device, fields: typeof Transfer | typeof Blit, from: Layer, to: Layer): void {
  const levels = job + Math.ceil(fields.BYTES / 4) * 4;
  heap.setWord(frame + Frame.job, job);
  heap.setWord(job + fields.from, from.writeLevel(levels));
  heap.setWord(job + fields.to, to.writeLevel(levels + Level.BYTES));
}

/** From the first layer of one image to that of another, for all of their layers. */
export function describeShrink(device: Device, from: Layer, to: Layer): number {
  openJob(device, Transfer, from, to);
  return Math.ceil((to.layout.height * to.layout.layers) / BAND_ROWS);
}

export function describeUnpremultiply(device: Device, from: Layer, to: Layer): number {
  openJob(device, Transfer, from, to);
  return Math.ceil((to.layout.width * to.layout.height) / (TILE_SIZE * TILE_SIZE));
}

/** From a block of sRGB texels to one of twice the size. */
export function describeDecoding({ heap, frame, job }: Device, from: number, to: number, bytes: number): number {
  heap.setWord(frame + Frame.job, job);
  heap.setWord(job + Decoding.from, from);
  heap.setWord(job + Decoding.to, to);
  heap.setWord(job + Decoding.bytes, bytes);
  return Math.ceil(bytes / 4 / DECODED_TEXELS);
}

/** Only texels whose centres come from inside the source are written. */
export function describeBlit(
  device: Device,
  from: Layer,
  source: Corners,
  to: Layer,
  destination: Corners,
  { filter, scissor, swizzle }: BlitOptions,
): number {
  const { heap, job } = device;
  openJob(device, Blit, from, to);
  let isScaled = false;
  const [columns, rows] = AXES.map((fields, axis) => {
    const [near, far] = [destination[axis], destination[axis + 2]];
    const step = (source[axis + 2] - source[axis]) / (far - near);
    if (step === 0 || !Number.isFinite(step)) return 0;
    const start = source[axis] + (0.5 - near) * step;
    const edges = [-start / step, (from.layout[fields.size] - start) / step];
    const [inside, beyond] = step > 0 ? edges.map(Math.ceil) : edges.reverse().map((edge) => Math.floor(edge) + 1);
    const first = Math.max(0, Math.min(near, far), inside, scissor ? scissor[axis] : 0);
    const limit = scissor ? scissor[axis] + scissor[axis + 2] : Infinity;
    const end = Math.min(to.layout[fields.size], Math.max(near, far), beyond, limit);
    heap.f64[(job + fields.start) >>> 3] = start;
    heap.f64[(job + fields.step) >>> 3] = step;
    heap.setWord(job + fields.first, first);
    heap.setWord(job + fields.end, end);
    isScaled ||= Math.abs(step) !== 1;
    return Math.max(0, end - first);
  });

  for (let channel = 0; channel < 4; channel++) {
    const choice = swizzle ? swizzle[channel] : channel;
    heap.setWord(job + Blit.swizzle + channel * 4, 0x03020100 + choice * 0x04040404);
    heap.setWord(job + Blit.ones + channel * 4, choice === ONE ? -1 : 0);
  }
  heap.setFlag(job + Blit.isLinear, filter === Filter.Linear && isScaled);
  heap.setFlag(job + Blit.isVerbatim, from.format === to.format && !swizzle);
  return columns && Math.ceil(rows / BAND_ROWS);
}
