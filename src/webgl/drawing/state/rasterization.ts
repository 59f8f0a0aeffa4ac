// Which samples a primitive covers: viewport, scissor, culling, offset and coverage.
import { MAX_POINT_SIZE, MAX_SIDE, SUBPIXEL_BITS } from '../../../device/index.js';
import { call, type CallGroup, withExtension } from '../../api/call.js';
import { GL } from '../../api/constants.js';
import { EnumMap, hex, invalidEnum, invalidOperation, invalidValue } from '../../api/errors.js';
import { GLboolean, GLclampf, GLenum, GLfloat, GLint, GLsizei } from '../../api/idl.js';
import type { Context } from '../../context/context.js';
import { clampToUnit, setFour } from './fixed-function.js';

export function checkFaces(faces: number): void {
  if (faces !== GL.FRONT && faces !== GL.BACK && faces !== GL.FRONT_AND_BACK)
    invalidEnum(`${hex(faces)} is not a face`);
}

function checkSize(width: number, height: number): void {
  if (width < 0 || height < 0) invalidValue('the width or the height is negative');
}

function polygonOffset({ state }: Context, factor: number, units: number, clamp = 0): void {
  state.polygonOffset[0] = factor;
  state.polygonOffset[1] = units;
  state.polygonOffsetClamp = clamp;
}

const OFFSET_CLAMP = 'EXT_polygon_offset_clamp';
const POLYGON_OFFSET_CLAMP_EXT = 0x8e1b;

const CLIP_CONTROL = 'EXT_clip_control';
const CLIP = {
  LOWER_LEFT_EXT: 0x8ca1,
  UPPER_LEFT_EXT: 0x8ca2,
  CLIP_ORIGIN_EXT: 0x935c,
  CLIP_DEPTH_MODE_EXT: 0x935d,
  NEGATIVE_ONE_TO_ONE_EXT: 0x935e,
  ZERO_TO_ONE_EXT: 0x935f,
};
const FLIPS_Y = new EnumMap('a clip origin', [
  [CLIP.LOWER_LEFT_EXT, false],
  [CLIP.UPPER_LEFT_EXT, true],
]);
const NEAR_PLANES = new EnumMap<-1 | 0>('a clip depth mode', [
  [CLIP.NEGATIVE_ONE_TO_ONE_EXT, -1],
  [CLIP.ZERO_TO_ONE_EXT, 0],
]);

function clipControl({ state }: Context, origin: number, depth: number): void {
  [state.flipsY, state.nearPlane] = [FLIPS_Y.get(origin), NEAR_PLANES.get(depth)];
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
    polygonOffset: call([GLfloat, GLfloat], polygonOffset),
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
    ...withExtension(OFFSET_CLAMP, { [POLYGON_OFFSET_CLAMP_EXT]: ({ state }) => state.polygonOffsetClamp }),
    ...withExtension(CLIP_CONTROL, {
      [CLIP.CLIP_ORIGIN_EXT]: ({ state }) => FLIPS_Y.nameOf(state.flipsY),
      [CLIP.CLIP_DEPTH_MODE_EXT]: ({ state }) => NEAR_PLANES.nameOf(state.nearPlane),
    }),
  },
  extensions: [
    {
      name: OFFSET_CLAMP,
      versions: [1, 2],
      constants: { POLYGON_OFFSET_CLAMP_EXT },
      calls: { polygonOffsetClampEXT: call([GLfloat, GLfloat, GLfloat], polygonOffset) },
    },
    {
      name: CLIP_CONTROL,
      versions: [1, 2],
      constants: CLIP,
      calls: { clipControlEXT: call([GLenum, GLenum], clipControl) },
    },
  ],
};
