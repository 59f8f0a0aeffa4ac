// A program's code is emitted when its first pass runs, which is too late to refuse the draws that it was given.
import { checkShader } from '../../shader/glsl/check/index.js';
import { ShaderError, type Stage } from '../../shader/glsl/error.js';
import { emitForDrawing } from '../../shader/glsl/link/emit.js';
import { linkProgram } from '../../shader/glsl/link/index.js';
import type { ProgramModule } from '../../shader/program-module.js';
import { GL } from '../api/constants.js';
import type { ErrorLog } from '../context/error-log.js';

export interface Failure {
  reason?: string;
}

/** Every vertex is clipped. */
function emitNothing(sharesMemory: boolean): ProgramModule {
  const check = (stage: Stage, source: string) => ({ source, shader: checkShader(source, stage, false) });
  const vertex = check('vertex', 'void main() { gl_Position = vec4(0, 0, 2, 1); }');
  return emitForDrawing(linkProgram(vertex, check('fragment', 'void main() {}')), 0, sharesMemory).baseline();
}

/** If the program turns out too large, the context gets the error, and those draws draw nothing. */
export const emitOrReport =
  (emit: () => ProgramModule, sharesMemory: boolean, errors: ErrorLog, failure: Failure) => (): ProgramModule => {
    try {
      return emit();
    } catch (error) {
      if (!(error instanceof ShaderError)) throw error;
      errors.record(GL.INVALID_OPERATION, (failure.reason = error.message));
      return emitNothing(sharesMemory);
    }
  };
