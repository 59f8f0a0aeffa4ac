// The depth test and the stencil test.
import { Compare, StencilOp } from '../../../device/index.js';
import { call, type CallGroup } from '../../api/call.js';
import { GL } from '../../api/constants.js';
import { EnumMap } from '../../api/errors.js';
import { GLboolean, GLenum, GLint, GLuint } from '../../api/idl.js';
import type { Context } from '../../context/context.js';
import { MAX_STENCIL, type StencilFaceState } from './fixed-function.js';
import { checkFaces } from './rasterization.js';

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

/** Must check all its arguments before it changes the face. */
type FaceSetter = (face: StencilFaceState, a: number, b: number, c: number) => void;

const setTest: FaceSetter = (face, comparison, reference, mask) => {
  face.compare = COMPARISONS.get(comparison);
  face.givenReference = reference;
  face.reference = Math.max(0, Math.min(reference, MAX_STENCIL));
  face.givenReadMask = mask;
  face.readMask = mask & MAX_STENCIL;
};

const setWriteMask: FaceSetter = (face, mask) => {
  face.givenWriteMask = mask;
  face.writeMask = mask & MAX_STENCIL;
};

const setOperations: FaceSetter = (face, onFail, onDepthFail, onPass) => {
  const fail = OPERATIONS.get(onFail);
  const depthFail = OPERATIONS.get(onDepthFail);
  face.pass = OPERATIONS.get(onPass);
  face.fail = fail;
  face.depthFail = depthFail;
};

const separately =
  (set: FaceSetter) =>
  ({ state }: Context, faces: number, a: number, b = 0, c = 0): void => {
    checkFaces(faces);
    if (faces !== GL.BACK) set(state.stencil.front, a, b, c);
    if (faces !== GL.FRONT) set(state.stencil.back, a, b, c);
  };

const together =
  (set: FaceSetter) =>
  ({ state }: Context, a: number, b = 0, c = 0): void => {
    set(state.stencil.front, a, b, c);
    set(state.stencil.back, a, b, c);
  };

const ofFaces = (front: number, back: number, read: (face: StencilFaceState) => number): CallGroup['parameters'] => ({
  [front]: ({ state }: Context) => read(state.stencil.front),
  [back]: ({ state }: Context) => read(state.stencil.back),
});

export const DEPTH_AND_STENCIL: CallGroup = {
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
    ...ofFaces(GL.STENCIL_FUNC, GL.STENCIL_BACK_FUNC, (face) => COMPARISONS.nameOf(face.compare)),
    ...ofFaces(GL.STENCIL_REF, GL.STENCIL_BACK_REF, (face) => face.givenReference),
    ...ofFaces(GL.STENCIL_VALUE_MASK, GL.STENCIL_BACK_VALUE_MASK, (face) => face.givenReadMask),
    ...ofFaces(GL.STENCIL_WRITEMASK, GL.STENCIL_BACK_WRITEMASK, (face) => face.givenWriteMask),
    ...ofFaces(GL.STENCIL_FAIL, GL.STENCIL_BACK_FAIL, (face) => OPERATIONS.nameOf(face.fail)),
    ...ofFaces(GL.STENCIL_PASS_DEPTH_FAIL, GL.STENCIL_BACK_PASS_DEPTH_FAIL, (face) =>
      OPERATIONS.nameOf(face.depthFail),
    ),
    ...ofFaces(GL.STENCIL_PASS_DEPTH_PASS, GL.STENCIL_BACK_PASS_DEPTH_PASS, (face) => OPERATIONS.nameOf(face.pass)),
  },
};
