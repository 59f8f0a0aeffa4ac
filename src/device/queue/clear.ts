import { openFill } from '../draws/fill.js';
import type { StencilFace } from '../draws/stencil.js';
import { Compare, Cull, Draw, StencilOp } from '../generated/layout.js';
import type { Rectangle } from '../images/jobs.js';
import type { Plane } from './image.js';
import type { Recorder } from './recorder.js';
import { writeState } from './state.js';
import type { Targets } from './types.js';

function isWhole({ layout }: Plane, mask: number, scissor: Rectangle | undefined): boolean {
  const { format, width, height } = layout;
  const changesAll =
    format.kind === 'stencil' ? (mask & 255) === 255 : format.bits.every((bits, i) => !bits || mask & (1 << i));
  if (!changesAll || !scissor) return changesAll;
  return scissor[0] <= 0 && scissor[1] <= 0 && scissor[0] + scissor[2] >= width && scissor[1] + scissor[3] >= height;
}

function replacing(value: number, writeMask: number): StencilFace {
  const { Replace: operation } = StencilOp;
  const operations = { fail: operation, depthFail: operation, pass: operation };
  return { compare: Compare.Always, reference: value & 255, readMask: 255, writeMask: writeMask & 255, ...operations };
}

/** A whole plane only becomes blank, unless that would end a pass. Anything else is a draw. */
export function recordClear(
  recorder: Recorder,
  targets: Targets,
  plane: Plane,
  value: ArrayLike<number>,
  mask: number,
  scissor: Rectangle | undefined,
): void {
  const { kind } = plane.layout.format;
  if (isWhole(plane, mask, scissor) && !recorder.isDrawingTo(targets)) {
    plane.image.willChange();
    return plane.clear(kind === 'stencil' ? [value[0] & 255] : value);
  }
  const { device } = recorder;
  const pass = recorder.passFor(targets);
  const draw = openFill(device, pass.list);
  plane.writeValue(draw + Draw.color, value);
  const location = targets.colors.indexOf(plane);
  const depth = kind === 'depth' ? value[0] : 0;
  const face = kind === 'stencil' ? replacing(value[0], mask) : undefined;
  const state = {
    viewport: [0, 0, pass.width, pass.height],
    scissor,
    depthRange: [depth, depth],
    cull: Cull.None,
    frontIsClockwise: false,
    depthCompare: Compare.Always,
    depthWrite: kind === 'depth' && mask !== 0,
    polygonOffset: undefined,
    stencil: face && { front: face, back: face },
    blending: undefined,
    colorMask: mask,
    outputs: location < 0 ? 0 : 1 << location,
    alphaToCoverage: false,
    sampleMask: 15,
    query: undefined,
  };
  if (writeState(device.heap, pass, draw, state, 3)) pass.list.append(draw, 1);
}
