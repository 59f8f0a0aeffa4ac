// The calls that make, link and use programs.
import { type Subject, call } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidEnum, invalidOperation } from '../api/errors.js';
import { GLenum, nullable } from '../api/idl.js';
import { checkLive, checkNotFreed, handleOf, needsDeleting } from '../api/objects.js';
import type { Context } from '../context/context.js';
import { Program, ProgramObject, usable } from './program-object.js';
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
  const { shaders } = usable(context, program);
  checkNotFreed(context, shader);
  if (shaders.has(shader.stage)) invalidOperation(`the program already has a ${shader.stage} shader`);
  shaders.set(shader.stage, shader);
  shader.retain();
}

function detachShader(context: Context, program: ProgramObject, shader: ShaderObject): void {
  const { shaders } = usable(context, program);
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

export const PROGRAMS: Subject = {
  both: {
    createProgram: call([], createProgram, createProgram),
    deleteProgram: call([MaybeProgram], (context, program) => {
      if (needsDeleting(context, program)) program.delete();
    }),
    isProgram: call([MaybeProgram], (context, program) => program?.owner === context.epoch && !program.isFreed, false),
    attachShader: call([Program, Shader], attachShader),
    detachShader: call([Program, Shader], detachShader),
    getAttachedShaders: call(
      [Program],
      (context, program) => [...usable(context, program).shaders.values()].map(handleOf),
      null,
    ),
    linkProgram: call([Program], linkProgram),
    validateProgram: call([Program], (context, program) => usable(context, program).validate()),
    useProgram: call([MaybeProgram], useProgram),
    getProgramParameter: call([Program, GLenum], getProgramParameter, null),
    getProgramInfoLog: call([Program], (context, program) => usable(context, program).infoLog, null),
  },
  parameters: { [GL.CURRENT_PROGRAM]: ({ programs }) => handleOf(programs.inUse) },
};
