import { MAX_OUTPUTS, type Targets } from '../../device/index.js';
import { call, type Call, type Converter, type CallGroup } from '../api/call.js';
import { GL } from '../api/constants.js';
import { hex, invalidEnum, invalidOperation, invalidValue } from '../api/errors.js';
import {
  Float32List,
  GLbitfield,
  GLclampf,
  GLenum,
  GLfloat,
  GLint,
  GLuint,
  GLuint64,
  Int32List,
  optional,
  Uint32List,
} from '../api/idl.js';
import type { NumberKind } from '../formats/format.js';
import type { Context } from '../context/context.js';
import { clampToUnit, MAX_STENCIL, setFour } from './state/fixed-function.js';

const ALL_BUFFERS = GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT;

/** The device reads a value at once, so one array serves all. Doubles hold floats and both kinds of integer. */
const value = new Float64Array(4);

function clearColor({ state, queue }: Context, targets: Targets, location: number, color: ArrayLike<number>): void {
  const { colorMask } = state.bufferAt(location);
  if (colorMask === 0 || state.enabled.rasterizerDiscard) return;
  queue.clear(targets, targets.colors[location]!, color, colorMask, state.scissor);
}

function clearDepth({ state, queue }: Context, targets: Targets, depth: number): void {
  if (!targets.depth || !state.depthWrite || state.enabled.rasterizerDiscard) return;
  value[0] = clampToUnit(depth);
  queue.clear(targets, targets.depth, value, 1, state.scissor);
}

function clearStencil({ state, queue }: Context, targets: Targets, stencil: number): void {
  const { writeMask } = state.stencil.front;
  if (!targets.stencil || writeMask === 0 || state.enabled.rasterizerDiscard) return;
  value[0] = stencil & MAX_STENCIL;
  queue.clear(targets, targets.stencil, value, writeMask, state.scissor);
}

function clear(context: Context, mask: number): void {
  if (mask & ~ALL_BUFFERS) invalidValue(`${hex(mask)} is not a mask of buffers`);
  const { state } = context;
  const framebuffer = context.framebuffers.forDrawing();
  const { targets } = framebuffer;
  const colors = mask & GL.COLOR_BUFFER_BIT ? framebuffer.drawBuffers : 0;
  for (let location = 0; colors >> location; location++) {
    if ((colors >> location) & 1 && framebuffer.kindOf(location) !== 'float') {
      invalidOperation(`draw buffer ${location} holds integers, which take clearBufferiv or clearBufferuiv`);
    }
  }
  for (let location = 0; colors >> location; location++) {
    if ((colors >> location) & 1) clearColor(context, targets, location, state.clearColor);
  }
  if (mask & GL.DEPTH_BUFFER_BIT) clearDepth(context, targets, state.clearDepth);
  if (mask & GL.STENCIL_BUFFER_BIT) clearStencil(context, targets, state.clearStencil);
}

function checkDrawBuffer(buffer: number, location: number): void {
  const count = buffer === GL.COLOR ? MAX_OUTPUTS : 1;
  if (location < 0 || location >= count) invalidValue(`the draw buffer must be from 0 to ${count - 1}`);
}

/** `other` is the buffer that the call can clear besides `COLOR`. */
function clearBuffer(
  kind: NumberKind,
  list: Converter<ArrayLike<number>>,
  item: Converter<number>,
  other?: number,
): Call {
  return call([GLenum, GLint, list, optional(GLuint64, 0)], (context, buffer, location, values, start) => {
    if (buffer !== GL.COLOR && buffer !== other) invalidEnum(`${hex(buffer)} is not a buffer that this call clears`);
    const count = buffer === GL.COLOR ? 4 : 1;
    if (start + count > values.length) invalidValue('there are too few values');
    checkDrawBuffer(buffer, location);
    const framebuffer = context.framebuffers.forDrawing();
    const { targets } = framebuffer;
    if (buffer === GL.DEPTH) return clearDepth(context, targets, item(values[start]));
    if (buffer === GL.STENCIL) return clearStencil(context, targets, item(values[start]));
    if (!((framebuffer.drawBuffers >> location) & 1)) return;
    if (framebuffer.kindOf(location) !== kind) invalidOperation(`draw buffer ${location} does not hold ${kind} values`);
    for (let channel = 0; channel < 4; channel++) value[channel] = item(values[start + channel]);
    clearColor(context, targets, location, value);
  });
}

function clearBufferfi(context: Context, buffer: number, location: number, depth: number, stencil: number): void {
  if (buffer !== GL.DEPTH_STENCIL) invalidEnum(`${hex(buffer)} is not DEPTH_STENCIL`);
  checkDrawBuffer(buffer, location);
  const { targets } = context.framebuffers.forDrawing();
  clearDepth(context, targets, depth);
  clearStencil(context, targets, stencil);
}

export const CLEARS: CallGroup = {
  both: {
    clear: call([GLbitfield], clear),
    clearColor: call([GLclampf, GLclampf, GLclampf, GLclampf], ({ state }, red, green, blue, alpha) =>
      setFour(state.clearColor, red, green, blue, alpha),
    ),
    clearDepth: call([GLclampf], ({ state }, depth) => {
      state.clearDepth = clampToUnit(depth);
    }),
    clearStencil: call([GLint], ({ state }, stencil) => {
      state.clearStencil = stencil;
    }),
  },
  webgl2: {
    clearBufferfv: clearBuffer('float', Float32List, GLfloat, GL.DEPTH),
    clearBufferiv: clearBuffer('int', Int32List, GLint, GL.STENCIL),
    clearBufferuiv: clearBuffer('uint', Uint32List, GLuint),
    clearBufferfi: call([GLenum, GLint, GLfloat, GLint], clearBufferfi),
  },
  parameters: {
    [GL.COLOR_CLEAR_VALUE]: ({ state }) => state.clearColor.slice(),
    [GL.DEPTH_CLEAR_VALUE]: ({ state }) => state.clearDepth,
    [GL.STENCIL_CLEAR_VALUE]: ({ state }) => state.clearStencil,
  },
};
