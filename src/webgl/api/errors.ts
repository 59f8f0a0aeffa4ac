import { GL } from './constants.js';

/** Thrown to end a call before it has changed anything. The context records it, and the call gives `result`. */
export class GlError {
  constructor(
    readonly code: number,
    readonly reason: string,
    /** By default, what the call gives while the context is lost; null where a function works that out. */
    readonly result?: unknown,
  ) {}
}

function failWith(code: number, reason: string): never {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- It never leaves the call, and a stack trace is slow.
  throw new GlError(code, reason);
}

export function invalidEnum(reason: string): never {
  failWith(GL.INVALID_ENUM, reason);
}

export function invalidValue(reason: string): never {
  failWith(GL.INVALID_VALUE, reason);
}

export function invalidOperation(reason: string): never {
  failWith(GL.INVALID_OPERATION, reason);
}

export function invalidFramebufferOperation(reason: string): never {
  failWith(GL.INVALID_FRAMEBUFFER_OPERATION, reason);
}
