import type { Stage } from '../../shader/glsl/error.js';
import { type CheckedStage, linkProgram } from '../../shader/glsl/link/index.js';
import { invalidOperation } from '../api/errors.js';
import { GlObject, WebGLProgram, checkNotFreed, objectOf } from '../api/objects.js';
import type { Context } from '../context/context.js';
import { Executable } from './executable.js';
import type { FeedbackRequest } from './feedback-layout.js';
import { LinkError, infoLogOf } from './info-log.js';
import type { ShaderObject } from './shader-object.js';

export class ProgramObject extends GlObject {
  readonly shaders = new Map<Stage, ShaderObject>();
  /** What the next link will go by. */
  readonly boundLocations = new Map<string, number>();
  feedbackRequest: FeedbackRequest = { names: [], isInterleaved: true };
  infoLog = '';
  isValidated = false;

  constructor(context: Context) {
    super(context, WebGLProgram);
  }

  /** What the last link made, unless it failed. */
  get executable(): Executable | null {
    return this.context.programs.executables.get(this) ?? null;
  }

  link(): void {
    const { context } = this;
    const { programs } = context;
    this.dropExecutable();
    this.isValidated = false;
    try {
      const linked = linkProgram(this.compiled('vertex'), this.compiled('fragment'));
      programs.executables.set(this, new Executable(context, linked, this.boundLocations, this.feedbackRequest));
      this.infoLog = '';
    } catch (error) {
      this.infoLog = infoLogOf(error, true);
    } finally {
      if (programs.inUse === this) programs.use(this);
    }
  }

  validate(): void {
    const flaw = this.executable ? this.executable.samplers.conflict() : 'the program is not linked';
    this.isValidated = flaw === undefined;
    if (this.executable) this.infoLog = flaw === undefined ? '' : `ERROR: ${flaw}\n`;
  }

  protected override free(): void {
    this.dropExecutable();
    for (const shader of this.shaders.values()) shader.release();
    this.shaders.clear();
  }

  private compiled(stage: Stage): CheckedStage {
    const shader = this.shaders.get(stage);
    if (!shader) throw new LinkError(`no ${stage} shader is attached`);
    if (!shader.compiled) throw new LinkError(`the ${stage} shader is not compiled`);
    return shader.compiled;
  }

  private dropExecutable(): void {
    this.executable?.dispose();
    this.context.programs.executables.delete(this);
  }
}

export const Program = objectOf<ProgramObject>(WebGLProgram);

export function usable(context: Context, program: ProgramObject): ProgramObject {
  checkNotFreed(context, program);
  return program;
}

export const linked = (context: Context, program: ProgramObject): Executable =>
  usable(context, program).executable ?? invalidOperation('the program is not linked');
