// Writes how a draw's clip coordinates map to the window, and which part of that it may change.
import { Draw, GUARD_BAND, SUBPIXELS } from '../generated/layout.js';
import type { Heap } from '../memory/heap.js';
import type { Rectangle } from '../images/jobs.js';

export const MAX_VIEWPORT = 2 ** 24;

/** The record's fields for one axis. */
const AXES = [
  {
    scale: Draw.windowScaleX,
    offset: Draw.windowOffsetX,
    guardLow: Draw.guardLeft,
    guardHigh: Draw.guardRight,
    first: Draw.scissorLeft,
    last: Draw.scissorRight,
  },
  {
    scale: Draw.windowScaleY,
    offset: Draw.windowOffsetY,
    guardLow: Draw.guardBottom,
    guardHigh: Draw.guardTop,
    first: Draw.scissorBottom,
    last: Draw.scissorTop,
  },
];

/** A rectangle holds the pixels whose centres it holds. */
const firstPixelFrom = (edge: number): number => Math.ceil(edge - 0.5);

/** Returns whether any pixel along this axis may be drawn. */
function writeAxis(
  heap: Heap,
  draw: number,
  axis: number,
  frameSize: number,
  viewport: Rectangle | undefined,
  scissor: Rectangle | undefined,
  isOnlyScissored: boolean,
): boolean {
  const fields = AXES[axis];
  const start = viewport ? viewport[axis] : 0;
  const size = viewport ? viewport[axis + 2] : frameSize;
  const half = size / 2;
  const center = start + half;
  heap.setFloat(draw + fields.scale, half * SUBPIXELS);
  heap.setFloat(draw + fields.offset, (center - 0.5) * SUBPIXELS);

  // Scissoring a triangle to the viewport gives what clipping would. For a wide line or point it keeps more.
  const reach = isOnlyScissored ? MAX_VIEWPORT : 1;
  heap.setFloat(draw + fields.guardLow, Math.max(-reach, (-GUARD_BAND - center) / half));
  heap.setFloat(draw + fields.guardHigh, Math.min(reach, (frameSize + GUARD_BAND - center) / half));

  if (start < -GUARD_BAND || start + size > frameSize + GUARD_BAND)
    heap.setFlag(draw + Draw.volumeNeedsNoClipping, false);

  const first = firstPixelFrom(Math.max(0, start, scissor ? scissor[axis] : 0));
  const end = firstPixelFrom(
    Math.min(frameSize, start + size, scissor ? scissor[axis] + scissor[axis + 2] : frameSize),
  );
  heap.setWord(draw + fields.first, first);
  heap.setWord(draw + fields.last, end - 1);
  return first < end;
}

/** Comes after `writeDepthRange`. Returns false when viewport and scissor leave no pixel to draw. */
export function writeWindow(
  heap: Heap,
  draw: number,
  frame: { width: number; height: number },
  viewport: Rectangle | undefined,
  scissor: Rectangle | undefined,
  isOnlyScissored: boolean,
): boolean {
  return (
    writeAxis(heap, draw, 0, frame.width, viewport, scissor, isOnlyScissored) &&
    writeAxis(heap, draw, 1, frame.height, viewport, scissor, isOnlyScissored)
  );
}

/** `nearPlane` is where clip depth starts, −1 or 0. `offset` is a polygon offset's factor and units. */
export function writeDepthRange(
  heap: Heap,
  draw: number,
  near: number,
  far: number,
  nearPlane: number,
  offset: ArrayLike<number> | undefined,
): void {
  heap.setFloat(draw + Draw.guardNear, nearPlane);
  heap.setFlag(draw + Draw.volumeNeedsNoClipping, nearPlane === -1);
  heap.setFloat(draw + Draw.windowScaleZ, nearPlane ? (far - near) / 2 : far - near);
  heap.setFloat(draw + Draw.windowOffsetZ, nearPlane ? (far + near) / 2 : near);
  // The depth test compares bits, and abs() turns −0 into 0.
  heap.setFloat(draw + Draw.depthMin, offset ? 0 : Math.abs(Math.min(near, far)));
  heap.setFloat(draw + Draw.depthMax, offset ? 1 : Math.abs(Math.max(near, far)));
  heap.setFlag(draw + Draw.offsetsDepth, offset !== undefined);
  heap.setFloat(draw + Draw.offsetFactor, offset ? offset[0] : 0);
  heap.setFloat(draw + Draw.offsetUnits, offset ? offset[1] : 0);
}
