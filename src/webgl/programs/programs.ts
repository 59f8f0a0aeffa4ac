// The calls that make, link and use programs.
import { type CallGroup, call } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidEnum, invalidOperation, invalidValue } from '../api/errors.js';
import { GLenum, GLuint, nullable } from '../api/idl.js';
import { checkNotFreed, checkLive, handleOf, needsDeleting } from '../api/objects.js';
import { MAX_FEEDBACK_BUFFERS } from '../buffers/buffer-object.js';
import type { Context } from '../context/context.js';
import { Program, ProgramObject, linked } from './program-object.js';
import { Names, activeAt, activeInfo } from './reflection.js';
import { Shader, type ShaderObject } from './shader-object.js';

const MaybeProgram = nullable(Program);

type Parameters = Readonly<Partial<Record<number, (program: ProgramObject) => unknown>>>;

const PARAMETERS_1: Parameters = {
  [GL.DELETE_STATUS]: (program) => program.isDeleted,
  [GL.LINK_STATUS]: (program) => program.executable !== null,
  [GL.VALIDATE_STATUS]: (program) => program.isValidated,
  [GL.ATTACHED_SHADERS]: (program) => program.shaders.size,
  [GL.ACTIVE_ATTRIBUTES]: ({ executable }) => executable?.attributes.length ?? 0,
  [GL.ACTIVE_UNIFORMS]: ({ executable }) => executable?.uniforms.active.length ?? 0,
};
const PARAMETERS_2: Parameters = {
  ...PARAMETERS_1,
  [GL.ACTIVE_UNIFORM_BLOCKS]: ({ executable }) => executable?.blocks.length ?? 0,
  [GL.TRANSFORM_FEEDBACK_VARYINGS]: ({ executable }) => executable?.feedback.varyings.length ?? 0,
  [GL.TRANSFORM_FEEDBACK_BUFFER_MODE]: ({ executable }) =>
    executable?.feedback.isInterleaved === false ? GL.SEPARATE_ATTRIBS : GL.INTERLEAVED_ATTRIBS,
};

function getProgramParameter(context: Context, program: ProgramObject, name: number): unknown {
  checkNotFreed(context, program);
  const read = (context.version === 1 ? PARAMETERS_1 : PARAMETERS_2)[name];
  return read ? read(program) : invalidEnum('that is no parameter of a program');
}

function attachShader(context: Context, program: ProgramObject, shader: ShaderObject): void {
  const { shaders } = checkNotFreed(context, program);
  checkNotFreed(context, shader);
  if (shaders.has(shader.stage)) invalidOperation(`the program already has a ${shader.stage} shader`);
  shaders.set(shader.stage, shader);
  shader.retain();
}

function detachShader(context: Context, program: ProgramObject, shader: ShaderObject): void {
  const { shaders } = checkNotFreed(context, program);
  checkNotFreed(context, shader);
  if (shaders.get(shader.stage) !== shader) invalidOperation('the shader is not attached to the program');
  shaders.delete(shader.stage);
  shader.release();
}

function linkProgram(context: Context, program: ProgramObject): void {
  checkNotFreed(context, program);
  if (context.feedback.usesProgram(program)) invalidOperation('transform feedback is using the program');
  program.link();
}

function useProgram(context: Context, program: ProgramObject | null): void {
  const { feedback, programs } = context;
  checkLive(context, program);
  if (program && !program.executable) invalidOperation('the program is not linked');
  if (feedback.isActive && !feedback.isPaused) invalidOperation('transform feedback is running');
  programs.use(program);
}

const createProgram = (context: Context) => new ProgramObject(context).handle;

export const PROGRAMS: CallGroup = {
  both: {
    createProgram: call([], createProgram, createProgram),
    deleteProgram: call([MaybeProgram], (context, program) => {
      if (needsDeleting(context, program)) program.delete();
    }),
    isProgram: call([MaybeProgram], (context, program) => program?.epoch === context.epoch && !program.isFreed, false),
    attachShader: call([Program, Shader], attachShader),
    detachShader: call([Program, Shader], detachShader),
    getAttachedShaders: call(
      [Program],
      (context, program) => [...checkNotFreed(context, program).shaders.values()].map(handleOf),
      null,
    ),
    linkProgram: call([Program], linkProgram),
    validateProgram: call([Program], (context, program) => checkNotFreed(context, program).validate()),
    useProgram: call([MaybeProgram], useProgram),
    getProgramParameter: call([Program, GLenum], getProgramParameter, null),
    getProgramInfoLog: call([Program], (context, program) => checkNotFreed(context, program).infoLog, null),
  },
  parameters: { [GL.CURRENT_PROGRAM]: ({ programs }) => handleOf(programs.inUse) },
};

function transformFeedbackVaryings(context: Context, program: ProgramObject, names: string[], mode: number): void {
  checkNotFreed(context, program);
  const isInterleaved = mode === GL.INTERLEAVED_ATTRIBS;
  if (!isInterleaved && mode !== GL.SEPARATE_ATTRIBS) invalidEnum('that is no mode of transform feedback');
  if (!isInterleaved && names.length > MAX_FEEDBACK_BUFFERS)
    invalidValue(`at most ${MAX_FEEDBACK_BUFFERS} varyings can be captured separately`);
  program.feedbackRequest = { names, isInterleaved };
}

function getTransformFeedbackVarying(context: Context, program: ProgramObject, index: number) {
  const { name, type, length } = activeAt(linked(context, program).feedback.varyings, index, 'captured varying');
  return activeInfo(name, type, length);
}

export const FEEDBACK_VARYINGS: CallGroup = {
  webgl2: {
    transformFeedbackVaryings: call([Program, Names, GLenum], transformFeedbackVaryings),
    getTransformFeedbackVarying: call([Program, GLuint], getTransformFeedbackVarying, null),
  },
};
