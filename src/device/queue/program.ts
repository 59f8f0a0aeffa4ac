import { type ProgramCode, programBytes, storeProgram } from '../draws/program.js';
import type { Recorder } from './recorder.js';
import { Resource } from './resource.js';

export class Program extends Resource {
  constructor(
    recorder: Recorder,
    readonly code: ProgramCode,
    owner: object,
  ) {
    super(recorder, programBytes(code), 'a program', owner);
    storeProgram(this.device.heap, this.address, code);
  }
}
