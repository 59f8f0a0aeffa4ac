// The depth test and the stencil test.
import { Compare, StencilOp } from '../../../device/index.js';
import { call, type Subject } from '../../api/call.js';
import { GL } from '../../api/constants.js';
import { EnumMap } from '../../api/enum-map.js';
import { GLboolean, GLenum, GLint, GLuint } from '../../api/idl.js';
import type { Context } from '../../context/context.js';
import { MAX_STENCIL, type StencilSide } from './fixed-state.js';
import { checkFaces } from './rasterizing.js';

export const COMPARISONS = new EnumMap('a comparison', [
  [GL.NEVER, Compare.Never],
  [GL.LESS, Compare.Less],
  [GL.EQUAL, Compare.Equal],
  [GL.LEQUAL, Compare.LessEqual],
  [GL.GREATER, Compare.Greater],
  [GL.NOTEQUAL, Compare.NotEqual],
  [GL.GEQUAL, Compare.GreaterEqual],
  [GL.ALWAYS, Compare.Always],
]);

const OPERATIONS = new EnumMap('a stencil operation', [
  [GL.KEEP, StencilOp.Keep],
  [GL.ZERO, StencilOp.Zero],
  [GL.REPLACE, StencilOp.Replace],
  [GL.INCR, StencilOp.Increment],
  [GL.DECR, StencilOp.Decrement],
  [GL.INVERT, StencilOp.Invert],
  [GL.INCR_WRAP, StencilOp.IncrementWrap],
  [GL.DECR_WRAP, StencilOp.DecrementWrap],
]);

/** Must check all its arguments before it changes the side. */
type SideSetter = (side: StencilSide, a: number, b: number, c: number) => void;

const setTest: SideSetter = (side, comparison, reference, mask) => {
  side.compare = COMPARISONS.get(comparison);
  side.givenReference = reference;
  side.reference = Math.max(0, Math.min(reference, MAX_STENCIL));
  side.givenReadMask = mask;
  side.readMask = mask & MAX_STENCIL;
};

const setWriteMask: SideSetter = (side, mask) => {
  side.givenWriteMask = mask;
  side.writeMask = mask & MAX_STENCIL;
};

const setOperations: SideSetter = (side, onFail, onDepthFail, onPass) => {
  const fail = OPERATIONS.get(onFail);
  const depthFail = OPERATIONS.get(onDepthFail);
  side.pass = OPERATIONS.get(onPass);
  side.fail = fail;
  side.depthFail = depthFail;
};

const separately =
  (set: SideSetter) =>
  ({ state }: Context, faces: number, a: number, b = 0, c = 0): void => {
    checkFaces(faces);
    if (faces !== GL.BACK) set(state.stencil.front, a, b, c);
    if (faces !== GL.FRONT) set(state.stencil.back, a, b, c);
  };

const together =
  (set: SideSetter) =>
  ({ state }: Context, a: number, b = 0, c = 0): void => {
    set(state.stencil.front, a, b, c);
    set(state.stencil.back, a, b, c);
  };

const ofSides = (front: number, back: number, read: (side: StencilSide) => number): Subject['parameters'] => ({
  [front]: ({ state }: Context) => read(state.stencil.front),
  [back]: ({ state }: Context) => read(state.stencil.back),
});

export const DEPTH_AND_STENCIL: Subject = {
  both: {
    depthFunc: call([GLenum], ({ state }, comparison) => {
      state.depthCompare = COMPARISONS.get(comparison);
    }),
    depthMask: call([GLboolean], ({ state }, writes) => {
      state.depthWrite = writes;
    }),
    stencilFunc: call([GLenum, GLint, GLuint], together(setTest)),
    stencilFuncSeparate: call([GLenum, GLenum, GLint, GLuint], separately(setTest)),
    stencilMask: call([GLuint], together(setWriteMask)),
    stencilMaskSeparate: call([GLenum, GLuint], separately(setWriteMask)),
    stencilOp: call([GLenum, GLenum, GLenum], together(setOperations)),
    stencilOpSeparate: call([GLenum, GLenum, GLenum, GLenum], separately(setOperations)),
  },
  parameters: {
    [GL.DEPTH_FUNC]: ({ state }) => COMPARISONS.nameOf(state.depthCompare),
    [GL.DEPTH_WRITEMASK]: ({ state }) => state.depthWrite,
    ...ofSides(GL.STENCIL_FUNC, GL.STENCIL_BACK_FUNC, (side) => COMPARISONS.nameOf(side.compare)),
    ...ofSides(GL.STENCIL_REF, GL.STENCIL_BACK_REF, (side) => side.givenReference),
    ...ofSides(GL.STENCIL_VALUE_MASK, GL.STENCIL_BACK_VALUE_MASK, (side) => side.givenReadMask),
    ...ofSides(GL.STENCIL_WRITEMASK, GL.STENCIL_BACK_WRITEMASK, (side) => side.givenWriteMask),
    ...ofSides(GL.STENCIL_FAIL, GL.STENCIL_BACK_FAIL, (side) => OPERATIONS.nameOf(side.fail)),
    ...ofSides(GL.STENCIL_PASS_DEPTH_FAIL, GL.STENCIL_BACK_PASS_DEPTH_FAIL, (side) =>
      OPERATIONS.nameOf(side.depthFail),
    ),
    ...ofSides(GL.STENCIL_PASS_DEPTH_PASS, GL.STENCIL_BACK_PASS_DEPTH_PASS, (side) => OPERATIONS.nameOf(side.pass)),
  },
};
