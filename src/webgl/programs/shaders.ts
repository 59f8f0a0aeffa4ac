// The calls on shaders, their limits, and the extensions that only change their language.
import type { Stage } from '../../shader/glsl/error.js';
import * as glsl from '../../shader/glsl/limits.js';
import { type CallGroup, call, sinceWebGL2 } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidEnum } from '../api/errors.js';
import { DOMString, GLenum, nullable } from '../api/idl.js';
import { checkNotFreed, WebGLShaderPrecisionFormat, createHandle, needsDeleting } from '../api/objects.js';
import type { Context } from '../context/context.js';
import { Shader, ShaderObject } from './shader-object.js';

/** Every precision is computed with 32 bits. */
const FLOAT_FORMAT = { rangeMin: 127, rangeMax: 127, precision: 23 };
const INT_FORMAT = { rangeMin: 31, rangeMax: 30, precision: 0 };

function stageOf(type: number): Stage {
  if (type === GL.VERTEX_SHADER) return 'vertex';
  return type === GL.FRAGMENT_SHADER ? 'fragment' : invalidEnum('that is no type of shader');
}

function parameterOf(shader: ShaderObject, name: number): unknown {
  switch (name) {
    case GL.SHADER_TYPE:
      return shader.stage === 'vertex' ? GL.VERTEX_SHADER : GL.FRAGMENT_SHADER;
    case GL.DELETE_STATUS:
      return shader.isDeleted;
    case GL.COMPILE_STATUS:
      return shader.compiled !== null;
    default:
      return invalidEnum('that is no parameter of a shader');
  }
}

function getShaderPrecisionFormat(_: Context, type: number, precision: number): WebGLShaderPrecisionFormat {
  stageOf(type);
  if (precision < GL.LOW_FLOAT || precision > GL.HIGH_INT) invalidEnum('that is no precision');
  return createHandle(WebGLShaderPrecisionFormat, precision <= GL.HIGH_FLOAT ? FLOAT_FORMAT : INT_FORMAT);
}

function createShader(context: Context, type: number) {
  const isKnown = type === GL.VERTEX_SHADER || type === GL.FRAGMENT_SHADER;
  return context.isLost && !isKnown ? null : new ShaderObject(context, stageOf(type)).handle;
}

export const SHADERS: CallGroup = {
  both: {
    createShader: call([GLenum], createShader, createShader),
    deleteShader: call([nullable(Shader)], (context, shader) => {
      if (needsDeleting(context, shader)) shader.delete();
    }),
    isShader: call([nullable(Shader)], (context, shader) => shader?.epoch === context.epoch && !shader.isFreed, false),
    shaderSource: call([Shader, DOMString], (context, shader, source) => {
      checkNotFreed(context, shader).source = source;
    }),
    compileShader: call([Shader], (context, shader) => checkNotFreed(context, shader).compile()),
    getShaderSource: call([Shader], (context, shader) => checkNotFreed(context, shader).source, null),
    getShaderInfoLog: call([Shader], (context, shader) => checkNotFreed(context, shader).infoLog, null),
    getShaderParameter: call(
      [Shader, GLenum],
      (context, shader, name) => parameterOf(checkNotFreed(context, shader), name),
      null,
    ),
    getShaderPrecisionFormat: call([GLenum, GLenum], getShaderPrecisionFormat, null),
  },
  extensions: [
    {
      name: 'OES_standard_derivatives',
      versions: [1],
      constants: { FRAGMENT_SHADER_DERIVATIVE_HINT_OES: GL.FRAGMENT_SHADER_DERIVATIVE_HINT },
    },
    { name: 'EXT_frag_depth', versions: [1] },
    { name: 'EXT_shader_texture_lod', versions: [1] },
  ],
};

const UNIFORM_COMPONENTS = 4 * glsl.MAX_UNIFORM_VECTORS;
const COMBINED_COMPONENTS = UNIFORM_COMPONENTS + (glsl.MAX_STAGE_BLOCKS * glsl.MAX_BLOCK_BYTES) / 4;

export const LIMITS: CallGroup = {
  parameters: {
    [GL.MAX_VERTEX_UNIFORM_VECTORS]: () => glsl.MAX_UNIFORM_VECTORS,
    [GL.MAX_FRAGMENT_UNIFORM_VECTORS]: () => glsl.MAX_UNIFORM_VECTORS,
    [GL.MAX_VARYING_VECTORS]: () => glsl.MAX_VARYING_VECTORS,
    ...sinceWebGL2({
      [GL.MAX_VERTEX_UNIFORM_COMPONENTS]: () => UNIFORM_COMPONENTS,
      [GL.MAX_FRAGMENT_UNIFORM_COMPONENTS]: () => UNIFORM_COMPONENTS,
      [GL.MAX_COMBINED_VERTEX_UNIFORM_COMPONENTS]: () => COMBINED_COMPONENTS,
      [GL.MAX_COMBINED_FRAGMENT_UNIFORM_COMPONENTS]: () => COMBINED_COMPONENTS,
      [GL.MAX_VARYING_COMPONENTS]: () => glsl.MAX_VARYING_COMPONENTS,
      [GL.MAX_VERTEX_OUTPUT_COMPONENTS]: () => glsl.MAX_VARYING_COMPONENTS,
      [GL.MAX_FRAGMENT_INPUT_COMPONENTS]: () => glsl.MAX_VARYING_COMPONENTS,
      [GL.MAX_VERTEX_UNIFORM_BLOCKS]: () => glsl.MAX_STAGE_BLOCKS,
      [GL.MAX_FRAGMENT_UNIFORM_BLOCKS]: () => glsl.MAX_STAGE_BLOCKS,
      [GL.MAX_COMBINED_UNIFORM_BLOCKS]: () => 2 * glsl.MAX_STAGE_BLOCKS,
      [GL.MAX_UNIFORM_BLOCK_SIZE]: () => glsl.MAX_BLOCK_BYTES,
      [GL.MIN_PROGRAM_TEXEL_OFFSET]: () => glsl.MIN_TEXEL_OFFSET,
      [GL.MAX_PROGRAM_TEXEL_OFFSET]: () => glsl.MAX_TEXEL_OFFSET,
    }),
  },
};
