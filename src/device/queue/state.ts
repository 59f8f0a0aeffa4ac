// Writes a draw's fixed-function state.
import { writeBlending } from '../draws/blending.js';
import { writeStencil } from '../draws/stencil.js';
import { writeDepthRange, writeWindow } from '../draws/window.js';
import { Compare, DEPTH_PLACE, Draw, STENCIL_PLACE, SUBPIXELS } from '../generated/layout.js';
import type { Heap } from '../heap.js';
import type { Pass } from './recorder.js';
import type { DrawState } from './types.js';

/** Each of four bits, `width` times over. */
function spread(bits: number, width: number): number {
  let wide = 0;
  for (let bit = 0; bit < 4; bit++) if (bits & (1 << bit)) wide |= ((1 << width) - 1) << (bit * width);
  return wide;
}

/** A channel that no colour has cannot change, so it may as well be written: that keeps a draw on the quick ways. */
function channelsOf({ planes }: Pass, outputs: number): number {
  let channels = 0;
  for (let location = 0; outputs >> location; location++) {
    const bits = outputs & (1 << location) ? planes[location]?.layout.format.bits : undefined;
    for (let channel = 0; bits && channel < 4; channel++) if (bits[channel]) channels |= 1 << channel;
  }
  return channels;
}

/** Comes after the draw's shading. Returns false when it can have no effect. */
export function writeState(heap: Heap, pass: Pass, draw: number, state: DrawState, corners: number): boolean {
  const { list, planes, samples } = pass;
  const { depthRange, blending, query } = state;
  const hasDepth = planes[DEPTH_PLACE] !== undefined;
  const stencil = planes[STENCIL_PLACE] && state.stencil;
  const outputs = state.outputs & pass.colors;
  const channels = channelsOf(pass, outputs);
  const colorMask = state.colorMask & channels && state.colorMask | ~channels;
  const depthWrite = hasDepth && state.depthWrite;

  heap.setWord(draw + Draw.cull, state.cull);
  heap.setFlag(draw + Draw.frontIsClockwise, state.frontIsClockwise);
  heap.setWord(draw + Draw.halfSize, corners === 3 ? 0 : SUBPIXELS / 2);
  heap.setWord(draw + Draw.depthCompare, hasDepth ? state.depthCompare : Compare.Always);
  heap.setFlag(draw + Draw.depthWrite, depthWrite);
  writeDepthRange(heap, draw, depthRange[0], depthRange[1], -1, corners === 3 ? state.polygonOffset : undefined);
  if (stencil) writeStencil(heap, list, draw, stencil.front, stencil.back);
  if (blending) writeBlending(heap, list, draw, blending);
  heap.setWord(draw + Draw.colorMask, spread(colorMask, 8));
  heap.u8[draw + Draw.outputs] = outputs;
  heap.setFlag(draw + Draw.skipsColors, outputs !== pass.colors);
  if (query) {
    pass.uses.add(query);
    heap.setWord(draw + Draw.query, query.address);
  }
  if (samples > 1) {
    const masked = spread(~state.sampleMask, 4);
    heap.u8[draw + Draw.maskedSamples] = masked;
    heap.u8[draw + Draw.maskedSamples + 1] = masked >> 8;
    heap.setFlag(draw + Draw.alphaToCoverage, state.alphaToCoverage);
    if (state.alphaToCoverage) heap.setFlag(draw + Draw.discards, true);
  }
  const hasEffect = colorMask !== 0 || depthWrite || query !== undefined || heap.flag(draw + Draw.writesStencil);
  // A wide point still shows when its centre has left the viewport.
  return hasEffect && writeWindow(heap, draw, pass, state.viewport, state.scissor, corners !== 2);
}
