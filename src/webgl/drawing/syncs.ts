// Fences. Calls already take effect in order, so a fence waits only for the event loop, and for a frame under way.
import { type CallGroup, call, sinceWebGL2 } from '../api/call.js';
import { GL } from '../api/constants.js';
import { hex, invalidEnum, invalidOperation, invalidValue } from '../api/errors.js';
import { GLbitfield, GLenum, GLint64, GLuint64, nullable } from '../api/idl.js';
import { checkLive, GlObject, isLive, needsDeleting, objectOf, WebGLSync } from '../api/objects.js';
import type { Context } from '../context/context.js';

/** Waiting could never help. */
const MAX_TIMEOUT = 0;

class Fence extends GlObject {
  private readonly madeIn = this.context.tasks.current;
  private readonly list = this.context.queue.recorder.latest;
  private isSignaled = false;

  constructor(context: Context) {
    super(context, WebGLSync);
  }

  /** Whether it is signaled, which promises that all before it has been drawn. */
  poll(): boolean {
    if (!this.isSignaled && this.madeIn.isOver && !this.list?.isUnderWay) {
      if (this.list?.isPending) this.context.queue.finish();
      this.isSignaled = true;
    }
    return this.isSignaled;
  }
}

function fenceSync(context: Context, condition: number, flags: number): unknown {
  if (condition !== GL.SYNC_GPU_COMMANDS_COMPLETE) invalidEnum(`${hex(condition)} is not SYNC_GPU_COMMANDS_COMPLETE`);
  if (flags !== 0) invalidValue('the flags must be 0');
  return new Fence(context).handle;
}

function clientWaitSync(context: Context, fence: Fence, flags: number, timeout: number): number {
  checkLive(context, fence);
  if (flags & ~GL.SYNC_FLUSH_COMMANDS_BIT) invalidValue('the only flag is SYNC_FLUSH_COMMANDS_BIT');
  if (timeout > MAX_TIMEOUT) invalidOperation('the timeout is longer than MAX_CLIENT_WAIT_TIMEOUT_WEBGL');
  return fence.poll() ? GL.ALREADY_SIGNALED : GL.TIMEOUT_EXPIRED;
}

function waitSync(context: Context, fence: Fence, flags: number, timeout: number): void {
  checkLive(context, fence);
  if (flags !== 0) invalidValue('the flags must be 0');
  if (timeout !== GL.TIMEOUT_IGNORED) invalidValue('the timeout must be TIMEOUT_IGNORED');
}

function getSyncParameter(context: Context, fence: Fence, name: number): number {
  checkLive(context, fence);
  if (name === GL.OBJECT_TYPE) return GL.SYNC_FENCE;
  if (name === GL.SYNC_STATUS) return fence.poll() ? GL.SIGNALED : GL.UNSIGNALED;
  if (name === GL.SYNC_CONDITION) return GL.SYNC_GPU_COMMANDS_COMPLETE;
  if (name === GL.SYNC_FLAGS) return 0;
  invalidEnum(`${hex(name)} is not a parameter of a sync object`);
}

const FenceArgument = objectOf<Fence>(WebGLSync);

export const SYNCS: CallGroup = {
  webgl2: {
    fenceSync: call([GLenum, GLbitfield], fenceSync, null),
    deleteSync: call([nullable(FenceArgument)], (context, fence) => {
      if (needsDeleting(context, fence)) fence.delete();
    }),
    isSync: call([nullable(FenceArgument)], isLive, false),
    clientWaitSync: call([FenceArgument, GLbitfield, GLuint64], clientWaitSync, GL.WAIT_FAILED),
    waitSync: call([FenceArgument, GLbitfield, GLint64], waitSync),
    getSyncParameter: call([FenceArgument, GLenum], getSyncParameter, null),
  },
  parameters: sinceWebGL2({
    [GL.MAX_CLIENT_WAIT_TIMEOUT_WEBGL]: () => MAX_TIMEOUT,
    [GL.MAX_SERVER_WAIT_TIMEOUT]: () => MAX_TIMEOUT,
  }),
};
