import type { Recorder } from '../commands/recorder.js';
import { Program as ProgramRecord } from '../generated/layout.js';
import { Resource } from './resource.js';

/** What the core needs of a compiled program. */
export interface ProgramCode {
  code: Uint8Array<ArrayBuffer>;
  inputCount: number;
  smoothCount: number;
  flatCount: number;
  pointSizeSlot: number;
  builtInsRead: number;
  discards: boolean;
  replacesDepth: boolean;
}

let lastSerial = 0;

/** A record, and the WebAssembly module after it, which each thread compiles when it first needs it. */
export class Program extends Resource {
  /** `compiled` saves the calling thread from doing so. */
  constructor(
    recorder: Recorder,
    readonly code: ProgramCode,
    owner: object,
    compiled?: WebAssembly.Module,
  ) {
    super(recorder, ProgramRecord.BYTES + code.code.length, 'a program', owner);
    const { heap, programs } = this.device;
    const record = this.address;
    heap.u8.set(code.code, record + ProgramRecord.BYTES);
    heap.setWord(record + ProgramRecord.serial, ++lastSerial);
    heap.setWord(record + ProgramRecord.codeBytes, code.code.length);
    for (const field of ['inputCount', 'smoothCount', 'flatCount', 'builtInsRead'] as const)
      heap.setWord(record + ProgramRecord[field], code[field]);
    heap.setFlag(record + ProgramRecord.discards, code.discards);
    if (compiled) programs.load(record, compiled);
  }
}
