import { type Call, call } from '../api/call.js';
import { GlError } from '../api/errors.js';
import { DOMString } from '../api/idl.js';
import type { Context } from '../context/context.js';
import type { Executable } from './executable.js';
import { checkName } from './names.js';
import { Program, type ProgramObject, linked } from './program-object.js';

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
