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
  private flags: number[] = [];
  private warnings = 0;

  record(code: number, reason: string): void {
    if (!this.flags.includes(code)) this.flags.push(code);
    this.warn(code, reason);
  }

  warn(code: number, reason: string): void {
    if (this.warnings === MAX_WARNINGS) return;
    console.warn(`WebGL: ${NAMES.find((name) => GL[name] === code)}: ${reason}`);
    if (++this.warnings === MAX_WARNINGS) console.warn('WebGL: no more errors will be shown for this context');
  }

  /** The oldest. */
  take(): number {
    return this.flags.shift() ?? GL.NO_ERROR;
  }

  reset(...flags: number[]): void {
    this.flags = flags;
  }
}
