// The calls on shaders, and the extensions that only change their language.
import type { Stage } from '../../shader/glsl/error.js';
import { type Subject, call } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidEnum } from '../api/errors.js';
import { DOMString, GLenum, nullable } from '../api/idl.js';
import { WebGLShaderPrecisionFormat, checkNotFreed, createHandle, needsDeleting } from '../api/objects.js';
import type { Context } from '../context/context.js';
import { Shader, ShaderObject } from './shader-object.js';

/** Every precision is computed with 32 bits. */
const FLOAT_FORMAT = { rangeMin: 127, rangeMax: 127, precision: 23 };
const INT_FORMAT = { rangeMin: 31, rangeMax: 30, precision: 0 };

function stageOf(type: number): Stage {
  if (type === GL.VERTEX_SHADER) return 'vertex';
  return type === GL.FRAGMENT_SHADER ? 'fragment' : invalidEnum('that is no type of shader');
}

function usable(context: Context, shader: ShaderObject): ShaderObject {
  checkNotFreed(context, shader);
  return shader;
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

export const SHADERS: Subject = {
  both: {
    createShader: call([GLenum], createShader, createShader),
    deleteShader: call([nullable(Shader)], (context, shader) => {
      if (needsDeleting(context, shader)) shader.delete();
    }),
    isShader: call([nullable(Shader)], (context, shader) => shader?.owner === context.epoch && !shader.isFreed, false),
    shaderSource: call([Shader, DOMString], (context, shader, source) => {
      usable(context, shader).source = source;
    }),
    compileShader: call([Shader], (context, shader) => usable(context, shader).compile()),
    getShaderSource: call([Shader], (context, shader) => usable(context, shader).source, null),
    getShaderInfoLog: call([Shader], (context, shader) => usable(context, shader).infoLog, null),
    getShaderParameter: call(
      [Shader, GLenum],
      (context, shader, name) => parameterOf(usable(context, shader), name),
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
