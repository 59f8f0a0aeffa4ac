// Transform feedback objects, and starting and stopping them.
import { MAX_INTERLEAVED_COMPONENTS, MAX_SEPARATE_COMPONENTS } from '../../../shader/glsl/limits.js';
import { type CallGroup, call, sinceWebGL2 } from '../../api/call.js';
import { GL } from '../../api/constants.js';
import { hex, invalidEnum, invalidOperation } from '../../api/errors.js';
import { GLenum, nullable } from '../../api/idl.js';
import { WebGLTransformFeedback, checkLive, objectCalls, objectOf } from '../../api/objects.js';
import { MAX_FEEDBACK_BUFFERS } from '../../buffers/buffer-object.js';
import type { Context } from '../../context/context.js';
import { Capture, PRIMITIVE_SIZES } from './capture.js';
import { FeedbackObject } from './feedback-state.js';

function bindTransformFeedback(context: Context, target: number, object: FeedbackObject | null): void {
  if (target !== GL.TRANSFORM_FEEDBACK) invalidEnum(`${hex(target)} is not TRANSFORM_FEEDBACK`);
  checkLive(context, object);
  const { feedback } = context;
  if (feedback.running) invalidOperation('the transform feedback that is bound is active, and not paused');
  feedback.current = object ?? feedback.defaultObject;
  feedback.current.wasBound = true;
  context.vertices.noteChange();
}

function beginTransformFeedback(context: Context, mode: number): void {
  PRIMITIVE_SIZES.get(mode);
  const { feedback, programs } = context;
  if (feedback.isActive) invalidOperation('transform feedback is already active');
  const executable = programs.current ?? invalidOperation('no program is in use');
  const capture = new Capture(context, mode, programs.inUse!, executable.feedback, feedback.current.ranges);
  feedback.current.capture = capture;
  feedback.captures.add(capture);
}

function endTransformFeedback({ feedback }: Context): void {
  const capture = feedback.current.capture ?? invalidOperation('transform feedback is not active');
  capture.end();
  feedback.captures.delete(capture);
  feedback.current.capture = undefined;
  feedback.current.isPaused = false;
}

function pauseTransformFeedback({ feedback }: Context): void {
  if (!feedback.running) invalidOperation('transform feedback is not active, or is already paused');
  feedback.current.isPaused = true;
}

function resumeTransformFeedback({ feedback: { current }, programs }: Context): void {
  if (!current.capture || !current.isPaused) invalidOperation('transform feedback is not paused');
  if (current.capture.program !== programs.inUse) invalidOperation('the program that it began with is not in use');
  current.isPaused = false;
}

const MaybeFeedback = nullable(objectOf<FeedbackObject>(WebGLTransformFeedback));

export const FEEDBACK: CallGroup = {
  webgl2: {
    ...objectCalls('TransformFeedback', MaybeFeedback, {
      create: (context) => new FeedbackObject(context),
      unbind(context, object) {
        if (object.capture) invalidOperation('the transform feedback is active');
        if (context.feedback.current === object) bindTransformFeedback(context, GL.TRANSFORM_FEEDBACK, null);
      },
      exists: (object) => object.wasBound,
    }),
    bindTransformFeedback: call([GLenum, MaybeFeedback], bindTransformFeedback),
    beginTransformFeedback: call([GLenum], beginTransformFeedback),
    endTransformFeedback: call([], endTransformFeedback),
    pauseTransformFeedback: call([], pauseTransformFeedback),
    resumeTransformFeedback: call([], resumeTransformFeedback),
  },
  parameters: sinceWebGL2({
    [GL.TRANSFORM_FEEDBACK_BINDING]: ({ feedback: { current, defaultObject } }) =>
      current === defaultObject ? null : current.handle,
    [GL.TRANSFORM_FEEDBACK_ACTIVE]: ({ feedback }) => feedback.isActive,
    [GL.TRANSFORM_FEEDBACK_PAUSED]: ({ feedback }) => feedback.isPaused,
    [GL.MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS]: () => MAX_FEEDBACK_BUFFERS,
    [GL.MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS]: () => MAX_SEPARATE_COMPONENTS,
    [GL.MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS]: () => MAX_INTERLEAVED_COMPONENTS,
  }),
};
