import { GL } from '../api/constants.js';

/** A faulty frame loop would otherwise flood the console. */
const MAX_WARNINGS = 32;

const NAMES = [
  'INVALID_ENUM',
  'INVALID_VALUE',
  'INVALID_OPERATION',
  'INVALID_FRAMEBUFFER_OPERATION',
  'OUT_OF_MEMORY',
  'CONTEXT_LOST_WEBGL',
] as const;

/** GL's error flags: each kind is held once, until `getError` takes it. */
export class ErrorLog {
  /** Why a call ran out of memory, until the program has been told of that. */
  private unreported: string | undefined;
  private flags: number[] = [];
  private warnings = 0;

  record(code: number, reason: string): void {
    if (!this.flags.includes(code)) this.flags.push(code);
    if (code === GL.OUT_OF_MEMORY) this.unreported ??= reason;
    this.warn(code, reason);
  }

  warn(code: number, reason: string): void {
    if (this.warnings === MAX_WARNINGS) return;
    console.warn(`WebGL: ${NAMES.find((name) => GL[name] === code)}: ${reason}`);
    if (++this.warnings === MAX_WARNINGS) console.warn('WebGL: no more errors will be shown for this context');
  }

  /** The oldest. */
  take(): number {
    if (this.flags[0] === GL.OUT_OF_MEMORY) this.unreported = undefined;
    return this.flags.shift() ?? GL.NO_ERROR;
  }

  /** The reason of an `OUT_OF_MEMORY` that neither `take` nor this has given yet. */
  takeUnreportedOutOfMemory(): string | undefined {
    const { unreported } = this;
    this.unreported = undefined;
    return unreported;
  }

  reset(...flags: number[]): void {
    this.flags = flags;
    this.unreported = undefined;
  }
}
