// The events and steps between losing a context and having it back.
import { call, type CallGroup } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidOperation } from '../api/errors.js';
import type { Context } from './context.js';

export const LOSE_CONTEXT = 'WEBGL_lose_context';

export class Loss {
  /** Why the context was last lost. Empty if the program asked for that. */
  reason = '';
  /** A program says that it can start afresh by preventing the default of the event. */
  private restoring: 'refused' | 'allowed' | 'under way' = 'refused';

  constructor(private readonly context: Context) {}

  /** After a fault, the context comes back without waiting for `restoreContext`. */
  announce(reason: string, isFault: boolean): void {
    this.reason = reason;
    setTimeout(() => {
      if (this.context.drawingBuffer.dispatch('webglcontextlost', reason)) return;
      this.restoring = 'allowed';
      if (isFault) this.restore();
    }, 0);
  }

  restore(): void {
    const { context } = this;
    if (this.restoring === 'under way') return;
    if (this.restoring === 'refused') {
      return context.recordError(GL.INVALID_OPERATION, 'restoreContext: no webglcontextlost event has been prevented');
    }
    this.restoring = 'under way';
    setTimeout(() => {
      this.restoring = 'refused';
      context.start();
      context.drawingBuffer.dispatch('webglcontextrestored', '');
    }, 0);
  }
}

const isContextLost = (context: Context): boolean => context.isLost;

export const LOSS: CallGroup = {
  both: { isContextLost: call([], isContextLost, isContextLost) },
  extensions: [
    {
      name: LOSE_CONTEXT,
      versions: [1, 2],
      calls: {
        loseContext: call(
          [],
          (context) => context.lose(),
          (context: Context) => context.recordError(GL.INVALID_OPERATION, 'loseContext: the context is already lost'),
        ),
        restoreContext: call(
          [],
          () => invalidOperation('the context is not lost'),
          (context: Context) => context.loss.restore(),
        ),
      },
    },
  ],
};
