import { exchange } from '../api/objects.js';
import type { Executable } from './executable.js';
import type { ProgramObject } from './program-object.js';
import { RecentShaders } from './recent-shaders.js';

export class ProgramState {
  /** What `useProgram` chose. */
  inUse: ProgramObject | null = null;
  /** What that program's last link made, unless it failed. */
  current: Executable | null = null;
  /** The value of gl_DrawID. */
  drawId = 0;
  readonly recentShaders = new RecentShaders();

  use(program: ProgramObject | null): void {
    this.current = program?.executable ?? null;
    this.inUse = exchange(this.inUse, program);
  }
}
