import type { Stage } from '../../shader/glsl/error.js';
import { type CheckedStage, linkProgram } from '../../shader/glsl/link/index.js';
import { type Call, call } from '../api/call.js';
import { GlError, invalidOperation } from '../api/errors.js';
import { DOMString } from '../api/idl.js';
import { checkNotFreed, GlObject, WebGLProgram, objectOf } from '../api/objects.js';
import type { Context } from '../context/context.js';
import { Executable } from './executable.js';
import type { FeedbackRequest } from './feedback-layout.js';
import { LinkError, type ShaderObject, infoLogOf } from './shader-object.js';
import { checkName } from './reflection.js';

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

export const linked = (context: Context, program: ProgramObject): Executable =>
  checkNotFreed(context, program).executable ?? invalidOperation('the program is not linked');

/** A call that gives `missing` for an unknown name, and for every error. */
export function lookUpCall(missing: number, find: (executable: Executable, name: string) => number | undefined): Call {
  function run(context: Context, program: ProgramObject, name: string): number {
    try {
      const executable = linked(context, program);
      checkName(context, name);
      return find(executable, name) ?? missing;
    } catch (error) {
      if (!(error instanceof GlError)) throw error;
      context.recordError(error.code, error.reason);
      return missing;
    }
  }
  return call([Program, DOMString], run, missing);
}
