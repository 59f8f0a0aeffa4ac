// The calls that choose and list what transform feedback captures.
import { type Subject, call } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidEnum, invalidValue } from '../api/errors.js';
import { GLenum, GLuint } from '../api/idl.js';
import { checkNotFreed } from '../api/objects.js';
import { MAX_FEEDBACK_BUFFERS } from '../buffers/limits.js';
import type { Context } from '../context/context.js';
import { activeAt, activeInfo } from './active-info.js';
import { Names } from './names.js';
import { Program, type ProgramObject, linked } from './program-object.js';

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

export const FEEDBACK_VARYINGS: Subject = {
  webgl2: {
    transformFeedbackVaryings: call([Program, Names, GLenum], transformFeedbackVaryings),
    getTransformFeedbackVarying: call([Program, GLuint], getTransformFeedbackVarying, null),
  },
};
