// Which samples a primitive covers: viewport, scissor, culling, offset and coverage.
import { MAX_POINT_SIZE, MAX_SIDE, SUBPIXEL_BITS } from '../../../device/index.js';
import { call, type CallGroup } from '../../api/call.js';
import { GL } from '../../api/constants.js';
import { hex, invalidEnum, invalidOperation, invalidValue } from '../../api/errors.js';
import { GLboolean, GLclampf, GLenum, GLfloat, GLint, GLsizei } from '../../api/idl.js';
import { clampToUnit, setFour } from './fixed-function.js';

export function checkFaces(faces: number): void {
  if (faces !== GL.FRONT && faces !== GL.BACK && faces !== GL.FRONT_AND_BACK)
    invalidEnum(`${hex(faces)} is not a face`);
}

function checkSize(width: number, height: number): void {
  if (width < 0 || height < 0) invalidValue('the width or the height is negative');
}

export const RASTERIZATION: CallGroup = {
  both: {
    viewport: call([GLint, GLint, GLsizei, GLsizei], ({ state }, x, y, width, height) => {
      checkSize(width, height);
      setFour(state.viewport, x, y, Math.min(width, MAX_SIDE), Math.min(height, MAX_SIDE));
    }),
    scissor: call([GLint, GLint, GLsizei, GLsizei], ({ state }, x, y, width, height) => {
      checkSize(width, height);
      setFour(state.scissorBox, x, y, width, height);
    }),
    depthRange: call([GLclampf, GLclampf], ({ state }, near, far) => {
      if (near > far) invalidOperation('zNear is greater than zFar');
      state.depthRange[0] = clampToUnit(near);
      state.depthRange[1] = clampToUnit(far);
    }),
    cullFace: call([GLenum], ({ state }, faces) => {
      checkFaces(faces);
      state.culledFaces = faces;
    }),
    frontFace: call([GLenum], ({ state }, winding) => {
      if (winding !== GL.CW && winding !== GL.CCW) invalidEnum(`${hex(winding)} is neither CW nor CCW`);
      state.frontIsClockwise = winding === GL.CW;
    }),
    lineWidth: call([GLfloat], ({ state }, width) => {
      if (!(width > 0)) invalidValue('the width must be positive');
      state.lineWidth = width;
    }),
    polygonOffset: call([GLfloat, GLfloat], ({ state }, factor, units) => {
      state.polygonOffset[0] = factor;
      state.polygonOffset[1] = units;
    }),
    sampleCoverage: call([GLclampf, GLboolean], ({ state }, value, inverts) => {
      state.coverageValue = clampToUnit(value);
      state.invertsCoverage = inverts;
    }),
  },
  parameters: {
    [GL.VIEWPORT]: ({ state }) => state.viewport.slice(),
    [GL.SCISSOR_BOX]: ({ state }) => state.scissorBox.slice(),
    [GL.DEPTH_RANGE]: ({ state }) => state.depthRange.slice(),
    [GL.CULL_FACE_MODE]: ({ state }) => state.culledFaces,
    [GL.FRONT_FACE]: ({ state }) => (state.frontIsClockwise ? GL.CW : GL.CCW),
    [GL.LINE_WIDTH]: ({ state }) => state.lineWidth,
    [GL.POLYGON_OFFSET_FACTOR]: ({ state }) => state.polygonOffset[0],
    [GL.POLYGON_OFFSET_UNITS]: ({ state }) => state.polygonOffset[1],
    [GL.SAMPLE_COVERAGE_VALUE]: ({ state }) => state.coverageValue,
    [GL.SAMPLE_COVERAGE_INVERT]: ({ state }) => state.invertsCoverage,
    [GL.ALIASED_LINE_WIDTH_RANGE]: () => Float32Array.of(1, 1),
    [GL.ALIASED_POINT_SIZE_RANGE]: () => Float32Array.of(1, MAX_POINT_SIZE),
    [GL.MAX_VIEWPORT_DIMS]: () => Int32Array.of(MAX_SIDE, MAX_SIDE),
    [GL.SUBPIXEL_BITS]: () => SUBPIXEL_BITS,
  },
};
