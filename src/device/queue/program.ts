import { type ProgramCode, storeProgram } from '../draws/program.js';
import type { Recorder } from './recorder.js';
import { Resource } from './resource.js';

export class Program extends Resource {
  constructor(
    recorder: Recorder,
    readonly code: ProgramCode,
  ) {
    super(recorder, storeProgram(recorder.device, code));
  }
}
