// Records the commands that copy texels: between images, from the host and to it. All work by rows, so a plane that is
// stored by tiles goes through a copy.
import type { Dispatches } from '../commands/command-list.js';
import { Filter, TextureType } from '../generated/layout.js';
import { type Resolve, attachAlone } from '../passes/attachments.js';
import { JobPass } from '../passes/pass.js';
import { RenderPass } from '../passes/render-pass.js';
import { type Image, type Plane, createImage, wholeImageOf } from '../resources/image.js';
import { type BlitOptions, type Corners, blitRows, resolveFastClear, shrink } from './jobs.js';
import type { Rows } from './rows.js';
import { createTexture, sampleIn } from './texture-view.js';

/** Views of the whole memory. Texel (x, y) starts at word `origin + y * rowWords + x * texelWords`. */
export interface Texels {
  u8: Uint8Array;
  u32: Uint32Array;
  i32: Int32Array;
  f32: Float32Array;
  origin: number;
  /** May be negative. */
  rowWords: number;
  texelWords: 1 | 4;
}

/** A part of a plane, from the lower left. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const spanOf = (corners: Corners, axis: number): number => Math.abs(corners[axis + 2] - corners[axis]);

const spansWhole = (corners: Corners, { width, height }: Image): boolean =>
  corners[0] === 0 && corners[1] === 0 && corners[2] === width && corners[3] === height;

/** Records a command that reads `from`, and writes to `to`: to all of it, unless it says otherwise. */
export function recordTransfer(from: Plane, to: Plane, run: () => Dispatches, isWhole = true): void {
  const { image } = to;
  const access = { reads: [from.image], writes: [image], replaces: isWhole ? wholeImageOf(to) : [] };
  image.storage.record({ run, access, pixels: image.width * image.height }, from.image.storage);
}

/** Lends a plane of this one's format that is stored by rows. The commands that `use` records may go on using it. */
function withCopy<Result>({ image }: Plane, use: (copy: Plane) => Result, size: Omit<Area, 'x' | 'y'> = image): Result {
  const { width, height } = size;
  const shape = { format: image.format, width, height, use: 'picture' } as const;
  const copy = createImage(image.storage.recorder, shape, undefined, `a copy of a ${width}×${height} image`);
  try {
    return use(copy.plane());
  } finally {
    copy.dispose();
  }
}

function* resolveTiles(resolve: Resolve): Dispatches {
  yield ['storeTile', attachAlone(resolve.from, resolve)];
}

/** From tiles to rows of the same format. The pass that draws the source can do that as it ends each tile. */
export function recordResolve(from: Plane, to: Plane, unpremultiplies = false): void {
  const resolve = { from, to, unpremultiplies };
  const { openPass } = from.image.storage.recorder;
  if (!(openPass instanceof RenderPass && openPass.endWithResolve(resolve)))
    recordTransfer(from, to, () => resolveTiles(resolve));
}

/** Between two planes of one kind, of which `to` has one sample. It resolves, converts, scales, flips and clips. */
export function blit(from: Plane, source: Corners, to: Plane, destination: Corners, options: BlitOptions = {}): void {
  const isSameSize = from.image.width === to.image.width && from.image.height === to.image.height;
  const isWhole = isSameSize && spansWhole(source, from.image) && spansWhole(destination, to.image) && !options.scissor;
  if (!from.layout.rows) {
    if (isWhole && to.layout.rows && from.format === to.format && !options.swizzle) return recordResolve(from, to);
    return withCopy(from, (copy) => {
      recordResolve(from, copy);
      blit(copy, source, to, destination, options);
    });
  }
  if (!to.layout.rows) {
    return withCopy(to, (copy) => {
      if (!isWhole) recordResolve(to, copy);
      blit(from, source, copy, destination, options);
      recordTransfer(copy, to, function* () {
        yield ['loadTile', attachAlone(to, { from: to, to: copy })];
      });
    });
  }
  // The caller may change its arrays before the command runs.
  const [sourceNow, destinationNow] = [Array.from(source), Array.from(destination)];
  const optionsNow = { ...options, scissor: options.scissor && Array.from(options.scissor) };
  function* copyRows(rows: Plane, texture?: number): Dispatches {
    yield* resolveFastClear(rows);
    if (!isWhole) yield* resolveFastClear(to);
    to.noteWrite();
    yield* blitRows(rows, sourceNow, to, destinationNow, optionsNow, texture);
  }
  const isScaled = [0, 1].some((axis) => spanOf(source, axis) !== spanOf(destination, axis));
  if (options.filter === Filter.Linear && isScaled) recordFiltered(from, to, copyRows);
  else recordTransfer(from, to, () => copyRows(from), isWhole);
}

/** The sampler needs a border, so it is given a copy. */
function recordFiltered(from: Plane, to: Plane, filter: (copy: Plane, texture: number) => Dispatches): void {
  const { format, width, height, storage } = from.image;
  const view = createTexture(storage.recorder, { type: TextureType.Flat, format, width, height, levelCount: 1 });
  const copy = view.images[0].plane();
  try {
    blit(from, [0, 0, width, height], copy, [0, 0, width, height]);
    const pass = new JobPass(storage.recorder, to.image.width * to.image.height);
    const texture = sampleIn(pass, { ...view, encodesSrgb: false });
    to.image.storage.useInPass();
    pass.job = () => filter(copy, texture);
  } finally {
    copy.image.dispose();
  }
}

/** Fills `to` with the next mipmap of `from`. */
export function generateMipmap(from: Image, to: Image): void {
  recordTransfer(from.plane(), to.plane(), () => shrink(from, to));
}

/** The plane's own texel (0, 0) is called (x, y). */
function texelsOf({ device, layout, address }: Plane, x = 0, y = 0): Texels {
  const { u8, u32, i32, f32 } = device.heap;
  const { origin, rowBytes, texelShift } = layout.rows as Rows;
  const [rowWords, texelWords] = [rowBytes / 4, texelShift === 2 ? 1 : 4] as const;
  return { u8, u32, i32, f32, origin: (address + origin) / 4 - y * rowWords - x * texelWords, rowWords, texelWords };
}

/**
 * `fill` writes every texel of the area, and no other. The views hold only inside it, and it must not call a queue. While
 * commands are pending for the plane, it fills a copy, which a later command puts in place.
 */
export function writeTexels(plane: Plane, area: Area, fill: (texels: Texels) => void): void {
  const { x, y, width, height } = area;
  const { image } = plane;
  const isWhole = width === image.width && height === image.height;
  if (plane.layout.rows && !image.storage.isPending && (isWhole || !plane.isFastCleared)) {
    plane.noteWrite();
    return fill(texelsOf(plane));
  }
  const stage = (copy: Plane): void => {
    copy.noteWrite();
    fill(texelsOf(copy, x, y));
    blit(copy, [0, 0, width, height], plane, [x, y, x + width, y + height]);
  };
  withCopy(plane, stage, area);
}

/** As the commands that have run have left them, with samples resolved. The views hold as those of `writeTexels`. */
export function peekTexels<Result>(plane: Plane, use: (texels: Texels) => Result): Result {
  const { recorder } = plane.image.storage;
  if (plane.layout.rows) {
    if (plane.isFastCleared) recorder.runAhead(() => resolveFastClear(plane));
    return use(texelsOf(plane));
  }
  return withCopy(plane, (copy) => {
    recorder.runAhead(() => resolveTiles({ from: plane, to: copy }));
    return use(texelsOf(copy));
  });
}

/** Likewise, after all commands that have been recorded. */
export function readTexels<Result>(plane: Plane, use: (texels: Texels) => Result): Result {
  plane.image.storage.finish();
  return peekTexels(plane, use);
}
