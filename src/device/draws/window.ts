// Writes how a draw's clip coordinates map to the window, and which part of that it may change.
import { Draw, GUARD_BAND, SUBPIXELS } from '../generated/layout.js';
import type { Heap } from '../memory/heap.js';
import type { Rectangle } from '../images/jobs.js';

export const MAX_VIEWPORT = 2 ** 24;
/** As a multiple of w. Where depth is clamped, it is clipped only so that it stays finite. */
const MAX_CLAMPED_DEPTH = 2 ** 24;
const WHOLE_DEPTH_RANGE = [0, 1];

/** The part of `PipelineState` that says where a draw lands. */
export class WindowState {
  /** Where clip depth starts. */
  nearPlane: -1 | 0 = -1;
  /** Whether depth is clamped to its range, in place of clipping by the near and far planes. For programs only. */
  clampsDepth = false;
  /** Whether clip y points down the window. That does not change which side of a triangle is its front. */
  flipsY = false;
  /** Without one, the whole of the targets. */
  viewport: Rectangle | undefined = undefined;
  depthRange: ArrayLike<number> = WHOLE_DEPTH_RANGE;
  /** Factor and units. */
  polygonOffset: ArrayLike<number> | undefined = undefined;
  /** The greatest offset if it is positive, and the least if it is negative. */
  polygonOffsetClamp = 0;
  scissor: Rectangle | undefined = undefined;
}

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
  { viewport, scissor, flipsY }: WindowState,
  isOnlyScissored: boolean,
): boolean {
  const fields = AXES[axis];
  const start = viewport ? viewport[axis] : 0;
  const size = viewport ? viewport[axis + 2] : frameSize;
  const half = size / 2;
  const center = start + half;
  const isFlipped = flipsY && axis === 1;
  heap.setFloat(draw + fields.scale, (isFlipped ? -half : half) * SUBPIXELS);
  heap.setFloat(draw + fields.offset, (center - 0.5) * SUBPIXELS);

  // Scissoring a triangle to the viewport gives what clipping would. For a wide line or point it keeps more.
  const reach = isOnlyScissored ? MAX_VIEWPORT : 1;
  const low = Math.max(-reach, (-GUARD_BAND - center) / half);
  const high = Math.min(reach, (frameSize + GUARD_BAND - center) / half);
  heap.setFloat(draw + fields.guardLow, isFlipped ? -high : low);
  heap.setFloat(draw + fields.guardHigh, isFlipped ? -low : high);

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
  state: WindowState,
  isOnlyScissored: boolean,
): boolean {
  return (
    writeAxis(heap, draw, 0, frame.width, state, isOnlyScissored) &&
    writeAxis(heap, draw, 1, frame.height, state, isOnlyScissored)
  );
}

/** Polygon offset is only for triangles. */
export function writeDepthRange(heap: Heap, draw: number, state: WindowState, corners: number): void {
  const { depthRange, nearPlane, clampsDepth, polygonOffsetClamp: clamp } = state;
  const [near, far] = [depthRange[0], depthRange[1]];
  const offset = corners === 3 ? state.polygonOffset : undefined;
  heap.setFloat(draw + Draw.guardNear, clampsDepth ? -MAX_CLAMPED_DEPTH : nearPlane);
  heap.setFloat(draw + Draw.guardFar, clampsDepth ? MAX_CLAMPED_DEPTH : 1);
  heap.setFlag(draw + Draw.volumeNeedsNoClipping, nearPlane === -1);
  heap.setFlag(draw + Draw.clampsDepth, clampsDepth);
  heap.setFloat(draw + Draw.windowScaleZ, nearPlane ? (far - near) / 2 : far - near);
  heap.setFloat(draw + Draw.windowOffsetZ, nearPlane ? (far + near) / 2 : near);
  const leavesRange = offset && !clampsDepth;
  // The depth test compares bits, and abs() turns −0 into 0.
  heap.setFloat(draw + Draw.depthMin, leavesRange ? 0 : Math.abs(Math.min(near, far)));
  heap.setFloat(draw + Draw.depthMax, leavesRange ? 1 : Math.abs(Math.max(near, far)));
  if (!offset) return;
  heap.setFlag(draw + Draw.offsetsDepth, true);
  heap.setFloat(draw + Draw.offsetFactor, offset[0]);
  heap.setFloat(draw + Draw.offsetUnits, offset[1]);
  heap.setFloat(draw + Draw.offsetMin, clamp < 0 ? clamp : -Infinity);
  heap.setFloat(draw + Draw.offsetMax, clamp > 0 ? clamp : Infinity);
}
