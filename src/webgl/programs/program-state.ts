import { checkShader } from '../../shader/glsl/check/index.js';
import type { WebGlRules } from '../../shader/glsl/dialect.js';
import { type Stage, inStage } from '../../shader/glsl/error.js';
import type { CheckedStage } from '../../shader/glsl/link/index.js';
import { TokenCache } from '../../shader/glsl/preprocess/token-cache.js';
import { exchange } from '../api/objects.js';
import type { Executable } from './executable.js';
import type { ProgramObject } from './program-object.js';
import type { ShaderObject } from './shader-object.js';

const MOST_KEPT = 16;

/** Libraries compile one source again and again, as for materials that differ only in their other stage. */
class ShaderCache {
  private readonly kept: CheckedStage[] = [];
  private readonly tokenCache = new TokenCache();

  /** Checks the source, unless that was done lately. Throws a `ShaderError`. */
  find(stage: Stage, source: string, rules: WebGlRules): CheckedStage {
    const isSame = ({ source: text, shader }: CheckedStage) =>
      text === source && shader.stage === stage && shader.dialect.webgl?.extensions.join() === rules.extensions.join();
    let checked = this.kept.find(isSame);
    if (!checked) {
      checked = {
        source,
        shader: inStage(stage, source, () => checkShader(source, stage, true, rules, this.tokenCache)),
      };
      if (this.kept.push(checked) > MOST_KEPT) this.kept.shift();
    }
    return checked;
  }
}

export class ProgramState {
  /** What `useProgram` chose. */
  inUse: ProgramObject | null = null;
  /** What that program's last link made, unless it failed. */
  current: Executable | null = null;
  /** The value of gl_DrawID. */
  drawId = 0;
  readonly shaderCache = new ShaderCache();
  // What is heavy in a shader or a program is kept here, so that it goes when the context is lost.
  readonly sources = new WeakMap<ShaderObject, string>();
  readonly compiled = new WeakMap<ShaderObject, CheckedStage>();
  readonly executables = new WeakMap<ProgramObject, Executable>();

  use(program: ProgramObject | null): void {
    this.current = program?.executable ?? null;
    this.inUse = exchange(this.inUse, program);
  }
}
