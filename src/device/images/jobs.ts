// The core's jobs that make one image from another, as dispatches for a command to run.
import type { Dispatches } from '../commands/command-list.js';
import {
  BAND_ROWS,
  Blit,
  CubeFilling,
  DECODED_TEXELS,
  Decoding,
  type Filter,
  Frame,
  Level,
  TILE_SIZE,
  Transfer,
} from '../generated/layout.js';
import { attachAlone } from '../passes/attachments.js';
import type { Image, Plane } from '../resources/image.js';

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

/** The two levels stand after the job's own record. Both planes are stored by rows. */
function openJob(fields: typeof Transfer | typeof Blit, from: Plane, to: Plane): void {
  const { heap, frame, job } = from.device;
  const levels = job + Math.ceil(fields.BYTES / 4) * 4;
  heap.setWord(frame + Frame.job, job);
  heap.setWord(job + fields.from, from.writeLevel(levels));
  heap.setWord(job + fields.to, to.writeLevel(levels + Level.BYTES));
}

/** For a plane that is stored by rows: puts every texel into memory. */
export function* resolveFastClear(plane: Plane): Dispatches {
  if (plane.isFastCleared) yield ['storeTile', attachAlone(plane)];
}

export function* resolveFastClears(image: Image): Dispatches {
  for (let layer = 0; layer < image.layers; layer++) yield* resolveFastClear(image.plane(layer));
}

/** Fills `to` with the next mipmap of `from`. Layers are halved too if `to` has fewer. */
export function* shrink(from: Image, to: Image): Dispatches {
  yield* resolveFastClears(from);
  for (let layer = 0; layer < to.layers; layer++) to.plane(layer).noteWrite();
  openJob(Transfer, from.plane(), to.plane());
  yield ['shrinkBand', Math.ceil((to.height * to.layers) / BAND_ROWS)];
}

/** Between two pictures of RGBA8. */
export function* unpremultiply(from: Plane, to: Plane): Dispatches {
  yield* resolveFastClear(from);
  to.noteWrite();
  openJob(Transfer, from, to);
  yield ['unpremultiplyBand', Math.ceil((to.layout.width * to.layout.height) / (TILE_SIZE * TILE_SIZE))];
}

/** Makes the linear shorts of an sRGB image. */
export function* decodeSrgb(image: Image): Dispatches {
  const { heap, frame, job } = image.storage.device;
  const { bytes } = image.layout;
  heap.setWord(frame + Frame.job, job);
  heap.setWord(job + Decoding.from, image.address);
  heap.setWord(job + Decoding.to, image.decodedAddress);
  heap.setWord(job + Decoding.bytes, bytes);
  yield ['decodeTexels', Math.ceil(bytes / 4 / DECODED_TEXELS)];
}

/** Makes the `faces` of one level. `source` and `cube` are `Texture` records. */
export function* fillCube(
  task: 'projectPanorama' | 'blurPanorama',
  source: number,
  cube: number,
  level: number,
  faces: readonly Image[],
): Dispatches {
  const { heap, frame, job } = faces[0].storage.device;
  heap.setWord(frame + Frame.job, job);
  heap.setWord(job + CubeFilling.source, source);
  heap.setWord(job + CubeFilling.cube, cube);
  heap.setWord(job + CubeFilling.level, level);
  for (const face of faces) face.plane().noteWrite();
  yield [task, faces.length * faces[0].height];
}

/** Only texels whose centres come from inside the source are written. `filtered` is its `Texture`, for a linear filter. */
export function* blitRows(
  from: Plane,
  source: Corners,
  to: Plane,
  destination: Corners,
  { scissor, swizzle }: BlitOptions,
  filtered = 0,
): Dispatches {
  const { heap, job } = from.device;
  openJob(Blit, from, to);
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
    return Math.max(0, end - first);
  });

  for (let channel = 0; channel < 4; channel++) {
    const choice = swizzle ? swizzle[channel] : channel;
    heap.setWord(job + Blit.swizzle + channel * 4, 0x03020100 + choice * 0x04040404);
    heap.setWord(job + Blit.ones + channel * 4, choice === ONE ? -1 : 0);
  }
  heap.setWord(job + Blit.filtered, filtered);
  heap.setFlag(job + Blit.isVerbatim, from.format === to.format && !swizzle);
  yield ['blitBand', columns && Math.ceil(rows / BAND_ROWS)];
}
