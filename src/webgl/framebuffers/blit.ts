import { Filter, type Plane } from '../../device/index.js';
import { type CallGroup, call } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidEnum, invalidOperation, invalidValue } from '../api/errors.js';
import { GLbitfield, GLenum, GLint } from '../api/idl.js';
import type { Context } from '../context/context.js';
import { isSameFormat, numberKindOf } from '../formats/format.js';
import type { CompleteFramebuffer } from './framebuffer.js';

const ALL_BUFFERS = GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT;
const LARGEST_SIDE = 0x7fffffff;

type Copy = [from: Plane, to: Plane];

function colorCopies(
  from: CompleteFramebuffer,
  location: number | undefined,
  to: CompleteFramebuffer,
  isLinear: boolean,
): Copy[] {
  if (to.drawBuffers === 0) return [];
  const format = location === undefined ? undefined : from.formats.colors[location];
  if (!format) invalidOperation('the read buffer has no image');
  if (isLinear && format.layout.isInteger) invalidOperation('integers cannot be filtered');
  return to.targets.colors.flatMap((plane, index): Copy[] => {
    if (!(to.drawBuffers & (1 << index))) return [];
    if (to.kindOf(index) !== numberKindOf(format)) invalidOperation('the buffers hold different kinds of number');
    if (from.samples > 1 && !isSameFormat(format, to.formats.colors[index]!)) {
      invalidOperation('samples can only be resolved into the same format');
    }
    return [[from.targets.colors[location!]!, plane!]];
  });
}

/** Browsers keep the canvas's depth and stencil together, even if only one was asked for, and programs rely on that. */
function depthOrStencilCopies(
  from: CompleteFramebuffer,
  to: CompleteFramebuffer,
  part: 'depth' | 'stencil',
  hasCanvas: boolean,
): Copy[] {
  const [source, destination] = [from.formats[part], to.formats[part]];
  if (!destination) return [];
  if (!source) invalidOperation(`the read framebuffer has no ${part}`);
  const fitsCanvas =
    hasCanvas &&
    (source.name === GL.DEPTH24_STENCIL8 || destination.name === GL.DEPTH24_STENCIL8) &&
    (part === 'stencil' || source.depthBits === destination.depthBits);
  if (source !== destination && !fitsCanvas) invalidOperation(`the ${part} formats differ`);
  return [[from.targets[part]!, to.targets[part]!]];
}

function blitFramebuffer(context: Context, ...args: number[]): void {
  const { framebuffers, queue, state } = context;
  const { readBinding, drawBinding } = framebuffers;
  const [source, destination, [mask, filter]] = [args.slice(0, 4), args.slice(4, 8), args.slice(8)];
  const sides = [source, destination].flatMap(([x0, y0, x1, y1]) => [Math.abs(x1 - x0), Math.abs(y1 - y0)]);
  if (filter !== GL.NEAREST && filter !== GL.LINEAR) invalidEnum('unknown filter');
  if (mask & ~ALL_BUFFERS) invalidValue('the mask has unknown bits');
  if (Math.max(...sides) > LARGEST_SIDE) invalidValue('a rectangle is too large');
  const isLinear = filter === GL.LINEAR;
  if (isLinear && mask & ~GL.COLOR_BUFFER_BIT) invalidOperation('depth and stencil cannot be filtered');

  const from = framebuffers.checkComplete(readBinding);
  const to = framebuffers.checkComplete(drawBinding);
  if (to.samples > 1) invalidOperation('the draw framebuffer is multisampled');
  if (from.samples > 1 && source.some((value, index) => value !== destination[index])) {
    invalidOperation('samples can only be resolved in place');
  }
  const hasCanvas = !readBinding || !drawBinding;
  const { readLocation } = framebuffers.selectionOf(readBinding);
  const copies = [
    ...(mask & GL.COLOR_BUFFER_BIT ? colorCopies(from, readLocation, to, isLinear) : []),
    ...(mask & GL.DEPTH_BUFFER_BIT ? depthOrStencilCopies(from, to, 'depth', hasCanvas) : []),
    ...(mask & GL.STENCIL_BUFFER_BIT ? depthOrStencilCopies(from, to, 'stencil', hasCanvas) : []),
  ];
  if (copies.some(([read, drawn]) => read === drawn)) invalidOperation('an image is both read and drawn to');
  if (copies.length === 0 || sides.includes(0)) return;

  if (!drawBinding) context.drawingBuffer.willChange();
  const options = { filter: isLinear ? Filter.Linear : Filter.Nearest, scissor: state.scissor };
  for (const [read, drawn] of copies) queue.blit(read, source, drawn, destination, options);
}

export const BLIT: CallGroup = {
  webgl2: {
    blitFramebuffer: call(
      [GLint, GLint, GLint, GLint, GLint, GLint, GLint, GLint, GLbitfield, GLenum],
      blitFramebuffer,
    ),
  },
};
