// Checks a draw's fixed-function options and writes them into its record.
import { checkArray, checkBoolean, checkChoice, checkRange, checkVector } from '../check.js';
import { Blend, Compare, Cull, Draw, GUARD_BAND, MAX_POINT_SIZE, SUBPIXELS } from '../device/generated/layout.js';
import type { Heap } from '../device/heap.js';
import type { Target } from '../device/target.js';
import type { BlendMode, DepthCompare, DrawOptions, Rectangle } from './types.js';

const MIN_WIDTH = 0.01;
const MAX_VIEWPORT = 2 ** 24;

const CULLS = { none: Cull.None, back: Cull.Back, front: Cull.Front };
const IS_CLOCKWISE = { ccw: false, cw: true };
const IS_SCREEN_LINEAR = { perspective: false, linear: true };
const NEAR_PLANES = { 'negative-one-to-one': -1, 'zero-to-one': 0 };
const BLENDS: Record<BlendMode, Blend> = {
  none: Blend.None,
  alpha: Blend.Alpha,
  premultiplied: Blend.Premultiplied,
  additive: Blend.Additive,
};
const COMPARES: Record<DepthCompare, Compare> = {
  never: Compare.Never,
  less: Compare.Less,
  equal: Compare.Equal,
  'less-equal': Compare.LessEqual,
  greater: Compare.Greater,
  'not-equal': Compare.NotEqual,
  'greater-equal': Compare.GreaterEqual,
  always: Compare.Always,
};

export function checkRectangle(name: string, rectangle: Rectangle): Rectangle {
  checkVector(name, rectangle, 4);
  if (rectangle[2] < 0 || rectangle[3] < 0) throw new RangeError(`${name} must not have a negative width or height`);
  return rectangle;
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
  viewport: Rectangle | undefined,
  scissor: Rectangle | undefined,
  areTriangles: boolean,
): boolean {
  const fields = AXES[axis];
  const start = viewport ? viewport[axis] : 0;
  const size = viewport ? viewport[axis + 2] : frameSize;
  const half = size / 2;
  const center = start + half;
  heap.setFloat(draw + fields.scale, half * SUBPIXELS);
  heap.setFloat(draw + fields.offset, (center - 0.5) * SUBPIXELS);

  // Scissoring a triangle to the viewport gives what clipping would. Wide lines and points are really clipped.
  const reach = areTriangles ? MAX_VIEWPORT : 1;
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

function writeDepthState(heap: Heap, draw: number, options: DrawOptions, areTriangles: boolean): void {
  const { depthRange, clipDepth, depthTest = true, depthWrite = true, depthCompare, polygonOffset } = options;
  const near =
    depthRange === undefined ? 0 : checkRange('depthRange[0]', checkArray('depthRange', depthRange, 2)[0], 0, 1);
  const far = depthRange === undefined ? 1 : checkRange('depthRange[1]', depthRange[1], 0, 1);
  const nearPlane = clipDepth === undefined ? -1 : checkChoice('clipDepth', clipDepth, NEAR_PLANES);
  heap.setFloat(draw + Draw.guardNear, nearPlane);
  heap.setFlag(draw + Draw.volumeNeedsNoClipping, nearPlane === -1);
  heap.setFloat(draw + Draw.windowScaleZ, nearPlane ? (far - near) / 2 : far - near);
  heap.setFloat(draw + Draw.windowOffsetZ, nearPlane ? (far + near) / 2 : near);

  const compare = depthCompare === undefined ? Compare.Less : checkChoice('depthCompare', depthCompare, COMPARES);
  heap.setWord(draw + Draw.depthCompare, checkBoolean('depthTest', depthTest) ? compare : Compare.Always);
  heap.setFlag(draw + Draw.depthWrite, checkBoolean('depthWrite', depthWrite) && depthTest);
  const offsets = polygonOffset !== undefined && checkVector('polygonOffset', polygonOffset, 2) && areTriangles;
  // The depth test compares bits, and abs() turns −0 into 0.
  heap.setFloat(draw + Draw.depthMin, offsets ? 0 : Math.abs(Math.min(near, far)));
  heap.setFloat(draw + Draw.depthMax, offsets ? 1 : Math.abs(Math.max(near, far)));
  heap.setFlag(draw + Draw.offsetsDepth, offsets);
  heap.setFloat(draw + Draw.offsetFactor, offsets ? polygonOffset[0] : 0);
  heap.setFloat(draw + Draw.offsetUnits, offsets ? polygonOffset[1] : 0);
}

function halfSize({ lineWidth = 1, pointSize = 1 }: DrawOptions, corners: number, samples: number): number {
  checkRange('lineWidth', lineWidth, MIN_WIDTH, MAX_POINT_SIZE);
  checkRange('pointSize', pointSize, MIN_WIDTH, MAX_POINT_SIZE);
  if (corners === 3) return 0;
  if (samples > 1) return Math.round(((corners === 1 ? pointSize : lineWidth) * SUBPIXELS) / 2);
  return Math.round((Math.max(1, corners === 1 ? pointSize : Math.round(lineWidth)) * SUBPIXELS) / 2);
}

function packColorMask(mask: ArrayLike<boolean>): number {
  checkArray('colorMask', mask, 4);
  let bits = 0;
  for (let i = 0; i < 4; i++) if (checkBoolean(`colorMask[${i}]`, mask[i])) bits |= 0xff << (8 * i);
  return bits;
}

/** Returns false when viewport and scissor leave no pixel to draw. */
export function writeDrawState(
  heap: Heap,
  draw: number,
  options: DrawOptions,
  target: Target,
  corners: number,
): boolean {
  const { viewport, scissor, cull, frontFace, interpolation, blend, colorMask } = options;
  heap.setWord(draw + Draw.cull, cull === undefined ? Cull.None : checkChoice('cull', cull, CULLS));
  heap.setFlag(
    draw + Draw.frontIsClockwise,
    (frontFace !== undefined && checkChoice('frontFace', frontFace, IS_CLOCKWISE)) !== heap.flag(draw + Draw.mirrored),
  );
  heap.setFlag(
    draw + Draw.screenLinear,
    interpolation !== undefined && checkChoice('interpolation', interpolation, IS_SCREEN_LINEAR),
  );
  heap.setWord(draw + Draw.blend, blend === undefined ? Blend.None : checkChoice('blend', blend, BLENDS));
  heap.setWord(draw + Draw.colorMask, colorMask === undefined ? ~0 : packColorMask(colorMask));
  heap.setWord(draw + Draw.halfSize, halfSize(options, corners, target.samples));
  writeDepthState(heap, draw, options, corners === 3);

  if (scissor !== undefined) checkRectangle('scissor', scissor);
  if (viewport !== undefined) {
    checkRectangle('viewport', viewport);
    for (let i = 0; i < 4; i++) checkRange('viewport', viewport[i], -MAX_VIEWPORT, MAX_VIEWPORT);
  }
  return (
    writeAxis(heap, draw, 0, target.width, viewport, scissor, corners === 3) &&
    writeAxis(heap, draw, 1, target.height, viewport, scissor, corners === 3)
  );
}
