// The fixed-function state of a draw.
import {
  Blend,
  Compare,
  Cull,
  DEPTH_ATTACHMENT,
  Draw,
  K_BUFFER_BYTES,
  STENCIL_ATTACHMENT,
  SUBPIXELS,
} from '../generated/layout.js';
import type { RenderPass } from '../passes/render-pass.js';
import type { Query } from '../resources/resource.js';
import { type Blending, type StencilFace, writeBlending, writeStencil } from './output-merger.js';
import { WindowState, writeDepthRange, writeWindow } from './window.js';

const LAYER_STORES = {};

export type ColorMerging = Pick<PipelineState, 'blending' | 'colorMask'>;

/**
 * In the order of the pipeline. A draw reads it at once, so one object can serve them all. Depth and stencil state count
 * only if the targets have them, and the two multisample fields only with four samples.
 */
export class PipelineState extends WindowState {
  /** A bit for each of a program's clip distances that counts. Not for meshes. */
  clipDistances = 0;
  /** Whether a wide point is dropped once its centre has left the viewport. */
  clipsPoints = false;
  cull = Cull.None;
  frontIsClockwise = false;
  countsTriangles = false;

  /** In pixels. A program or a material may size its own points. */
  lineWidth = 1;
  pointSize = 1;
  /** What a program's points shrink to at most, with four samples. With one, it is 1. */
  leastPointSize = 0.01;
  /** Makes discs of points, and of lines from a vertex to itself. */
  isRound = false;
  /** Whether varyings go without perspective correction. */
  isScreenLinear = false;

  alphaToCoverage = false;
  /** A bit for each of four samples. */
  sampleMask = 0b1111;
  stencil: { front: StencilFace; back: StencilFace } | undefined = undefined;
  /** Without a depth test: Always, and no write. */
  depthCompare = Compare.Always;
  depthWrite = false;
  query: Query | undefined = undefined;

  blending: Blending | undefined = undefined;
  /**
   * For alpha blending without a depth write: consecutive sorted draws blend in order of depth at each sample. With
   * `'nearest'`, an instance gives a sample only its nearest fragment.
   */
  sorted: 'all' | 'nearest' | undefined = undefined;
  /** Bits 0 to 3 for red to alpha. */
  colorMask = 0b1111;
  /** In place of `blending` and `colorMask`, if the locations differ in them. */
  perLocation: readonly ColorMerging[] | undefined = undefined;
  /** A bit for each location that the shading writes and that is to be drawn. */
  outputs = 1;
}

/** For each set of four bits: each bit, `width` times over. */
const spreads = (width: number): number[] =>
  Array.from({ length: 16 }, (_, bits) =>
    [0, 1, 2, 3].reduce((wide, bit) => (bits & (1 << bit) ? wide | (((1 << width) - 1) << (bit * width)) : wide), 0),
  );
const [TO_NIBBLES, TO_BYTES] = [spreads(4), spreads(8)];

/** A channel that no colour has cannot change, so it may as well be written: that keeps a draw on the quick ways. */
function channelsOf(pass: RenderPass, outputs: number): number {
  let channels = 0;
  for (let location = 0; outputs >> location; location++)
    if (outputs & (1 << location)) channels |= pass.channels[location];
  return channels;
}

/** Returns the channels that may change. */
function writeMerging(pass: RenderPass, draw: number, { blending, colorMask }: ColorMerging, outputs: number): number {
  const channels = channelsOf(pass, outputs);
  const mask = colorMask & channels && colorMask | ~channels;
  if (blending) writeBlending(pass, draw, blending);
  pass.heap.setWord(draw + Draw.colorMask, TO_BYTES[mask & 15]);
  return mask;
}

function writeMergingPerLocation(
  pass: RenderPass,
  draw: number,
  states: readonly ColorMerging[],
  outputs: number,
): number {
  const records = pass.reserveZeroed(states.length * Draw.BYTES);
  states.forEach((state, location) =>
    writeMerging(pass, records + location * Draw.BYTES, state, outputs & (1 << location)),
  );
  pass.heap.setWord(draw + Draw.perLocation, records);
  // The draw as a whole must not pass for one that hides what is behind it.
  pass.heap.setWord(draw + Draw.blend, Blend.General);
  return writeMerging(pass, draw, { blending: undefined, colorMask: 0b1111 }, outputs);
}

/** Half the width of a line or a point, in sub-pixels. Without multisampling, a line is whole pixels wide. */
function halfSizeOf({ lineWidth, pointSize }: PipelineState, corners: number, samples: number): number {
  if (corners === 3) return 0;
  const size = corners === 1 ? pointSize : samples > 1 ? lineWidth : Math.round(lineWidth);
  return Math.round(((samples > 1 ? size : Math.max(1, size)) * SUBPIXELS) / 2);
}

function writeSorting(pass: RenderPass, draw: number, blendsOnce: boolean): void {
  const bytes = pass.device.bins.arenas.length * K_BUFFER_BYTES;
  const stores = pass.recordOf(LAYER_STORES) ?? pass.remember(LAYER_STORES, pass.reserve(bytes));
  pass.heap.setWord(draw + Draw.kBuffers, stores);
  pass.heap.setFlag(draw + Draw.blendsOnce, blendsOnce);
}

/** Comes after the draw's shading. Returns false when it can have no effect. */
export function writeState(pass: RenderPass, draw: number, state: PipelineState, corners: number): boolean {
  const { heap, planes, samples } = pass;
  const { perLocation, query } = state;
  const hasDepth = planes[DEPTH_ATTACHMENT] !== undefined;
  const stencil = planes[STENCIL_ATTACHMENT] && state.stencil;
  const outputs = state.outputs & pass.colors;
  const depthWrite = hasDepth && state.depthWrite;
  const countsTriangles = state.countsTriangles && corners === 3;
  // The core's own shading writes bytes by itself, and gives an output only to other formats.
  const isBuiltIn = !heap.word(draw + Draw.program) && !heap.flag(draw + Draw.fills);
  const writesBytes = isBuiltIn && planes[0]?.layout.format.kind === 'unorm';

  const isMirrored = heap.flag(draw + Draw.mirrored) !== state.flipsY;
  heap.u8[draw + Draw.clipDistances] = state.clipDistances;
  heap.setWord(draw + Draw.cull, state.cull);
  heap.setFlag(draw + Draw.frontIsClockwise, state.frontIsClockwise !== isMirrored);
  heap.setFlag(draw + Draw.countsTriangles, countsTriangles);
  heap.setWord(draw + Draw.halfSize, halfSizeOf(state, corners, samples));
  heap.setFloat(draw + Draw.leastPointSize, samples > 1 ? state.leastPointSize : 1);
  heap.setFlag(draw + Draw.isRound, state.isRound && corners < 3);
  heap.setFlag(draw + Draw.screenLinear, state.isScreenLinear);
  writeDepthRange(heap, draw, state, corners);
  if (samples > 1) {
    const masked = TO_NIBBLES[~state.sampleMask & 15];
    heap.u8[draw + Draw.maskedSamples] = masked;
    heap.u8[draw + Draw.maskedSamples + 1] = masked >> 8;
    heap.setFlag(draw + Draw.alphaToCoverage, state.alphaToCoverage);
    if (state.alphaToCoverage) {
      heap.setFlag(draw + Draw.discards, true);
      heap.setFlag(draw + Draw.testsCoverageFirst, false);
    }
  }
  if (stencil) writeStencil(pass, draw, stencil.front, stencil.back);
  heap.setWord(draw + Draw.depthCompare, hasDepth ? state.depthCompare : Compare.Always);
  heap.setFlag(draw + Draw.depthWrite, depthWrite);
  if (query) heap.setWord(draw + Draw.query, query.useInPass());
  const colorMask = perLocation
    ? writeMergingPerLocation(pass, draw, perLocation, outputs)
    : writeMerging(pass, draw, state, outputs);
  if (state.sorted) writeSorting(pass, draw, state.sorted === 'nearest');
  heap.u8[draw + Draw.outputs] = writesBytes ? 0 : outputs;
  heap.setFlag(draw + Draw.skipsColors, outputs !== pass.colors);

  const hasEffect = colorMask || depthWrite || query || countsTriangles || heap.flag(draw + Draw.writesStencil);
  const isOnlyScissored = corners === 3 || (corners === 1 && !state.clipsPoints);
  return !!hasEffect && writeWindow(heap, draw, pass, state, isOnlyScissored);
}
