// Checks a draw's fixed-function options and writes them into its record.
import { checkArray, checkBoolean, checkChoice, checkRange, checkVector } from '../common/check.js';
import type { Device } from '../device/device.js';
import { type Blending, writeBlending } from '../device/draws/blending.js';
import { writeSorting } from '../device/draws/sorting.js';
import { MAX_VIEWPORT, writeDepthRange, writeWindow } from '../device/draws/window.js';
import { Compare, Cull, Draw, Equation, Factor, MAX_POINT_SIZE, SUBPIXELS } from '../device/generated/layout.js';
import type { Heap } from '../device/heap.js';
import type { DrawList } from '../device/passes/draw-list.js';
import type { Target } from './target.js';
import type { BlendMode, DepthCompare, DrawOptions, Rectangle } from './types.js';

/** What only a scene asks of a draw. */
export interface DrawState extends DrawOptions {
  /**
   * For `blend: 'alpha'` without `depthWrite`: consecutive draws that are sorted blend in order of depth at each
   * sample. With `'nearest'`, an instance gives a sample only its nearest fragment.
   */
  sorted?: 'all' | 'nearest';
  /** Makes discs of points, and of lines from a vertex to itself. */
  round?: boolean;
}

const MIN_WIDTH = 0.01;

const CULLS = { none: Cull.None, back: Cull.Back, front: Cull.Front };
const IS_CLOCKWISE = { ccw: false, cw: true };
const IS_SCREEN_LINEAR = { perspective: false, linear: true };
const NEAR_PLANES = { 'negative-one-to-one': -1, 'zero-to-one': 0 };
/** Alpha's own factor is always one. */
const adding = (sourceColor: Factor, stored: Factor): Blending => ({
  sourceColor,
  storedColor: stored,
  sourceAlpha: Factor.One,
  storedAlpha: stored,
  colorEquation: Equation.Add,
  alphaEquation: Equation.Add,
  constant: [0, 0, 0, 0],
});
const BLENDS: Record<BlendMode, Blending | undefined> = {
  none: undefined,
  alpha: adding(Factor.SourceAlpha, Factor.OneMinusSourceAlpha),
  premultiplied: adding(Factor.One, Factor.OneMinusSourceAlpha),
  additive: adding(Factor.SourceAlpha, Factor.One),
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

function writeDepthState(heap: Heap, draw: number, options: DrawOptions, areTriangles: boolean): void {
  const { depthRange, clipDepth, depthTest = true, depthWrite = true, depthCompare, polygonOffset } = options;
  const near =
    depthRange === undefined ? 0 : checkRange('depthRange[0]', checkArray('depthRange', depthRange, 2)[0], 0, 1);
  const far = depthRange === undefined ? 1 : checkRange('depthRange[1]', depthRange[1], 0, 1);
  const nearPlane = clipDepth === undefined ? -1 : checkChoice('clipDepth', clipDepth, NEAR_PLANES);

  const compare = depthCompare === undefined ? Compare.Less : checkChoice('depthCompare', depthCompare, COMPARES);
  heap.setWord(draw + Draw.depthCompare, checkBoolean('depthTest', depthTest) ? compare : Compare.Always);
  heap.setFlag(draw + Draw.depthWrite, checkBoolean('depthWrite', depthWrite) && depthTest);
  const offsets = polygonOffset !== undefined && checkVector('polygonOffset', polygonOffset, 2) && areTriangles;
  writeDepthRange(heap, draw, near, far, nearPlane, offsets ? polygonOffset : undefined);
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
  device: Device,
  list: DrawList,
  draw: number,
  options: DrawState,
  target: Pick<Target, 'width' | 'height' | 'samples'>,
  corners: number,
): boolean {
  const { heap } = device;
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
  const blending = blend === undefined ? undefined : checkChoice('blend', blend, BLENDS);
  if (blending) writeBlending(heap, list, draw, blending);
  if (options.sorted) writeSorting(device, list, draw, options.sorted === 'nearest');
  heap.setWord(draw + Draw.colorMask, colorMask === undefined ? ~0 : packColorMask(colorMask));
  if (options.round && corners < 3) heap.setFlag(draw + Draw.rounds, true);
  heap.setWord(draw + Draw.halfSize, halfSize(options, corners, target.samples));
  writeDepthState(heap, draw, options, corners === 3);

  if (scissor !== undefined) checkRectangle('scissor', scissor);
  if (viewport !== undefined) {
    checkRectangle('viewport', viewport);
    for (let i = 0; i < 4; i++) checkRange('viewport', viewport[i], -MAX_VIEWPORT, MAX_VIEWPORT);
  }
  return writeWindow(heap, draw, target, viewport, scissor, corners === 3);
}
