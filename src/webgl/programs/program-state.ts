import type { CheckedStage } from '../../shader/glsl/link/index.js';
import { exchange } from '../api/objects.js';
import type { Executable } from './executable.js';
import type { ProgramObject } from './program-object.js';
import { RecentShaders } from './recent-shaders.js';
import type { ShaderObject } from './shader-object.js';

export class ProgramState {
  /** What `useProgram` chose. */
  inUse: ProgramObject | null = null;
  /** What that program's last link made, unless it failed. */
  current: Executable | null = null;
  /** The value of gl_DrawID. */
  drawId = 0;
  readonly recentShaders = new RecentShaders();
  // What is heavy in a shader or a program is kept here, so that it goes when the context is lost.
  readonly sources = new WeakMap<ShaderObject, string>();
  readonly compiled = new WeakMap<ShaderObject, CheckedStage>();
  readonly executables = new WeakMap<ProgramObject, Executable>();

  use(program: ProgramObject | null): void {
    this.current = program?.executable ?? null;
    this.inUse = exchange(this.inUse, program);
  }
}
