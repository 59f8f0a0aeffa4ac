import { OutOfMemoryError } from '../../common/memory.js';
import { now } from '../../common/platform.js';
import type { CommandList } from '../commands/command-list.js';
import type { Recorder } from '../commands/recorder.js';
import { HOT_PROGRAM, Program as ProgramRecord } from '../generated/layout.js';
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
  coverageCount: number;
  isPointwise: boolean;
  passesColorOn: boolean;
  cost: number;
  readsIds: boolean;
}

/** Such a program has loops or calls, and so does far more work than it has code. Fewer quads make it hot. */
const COSTLY = 1000;
const HOT_WHEN_COSTLY = HOT_PROGRAM / 16;
/** A program for a single picture, or one that only prepares a scene, is not worth optimising. */
const FIRST_OPTIMIZED_LIST = 3;

/** No more programs are optimised for a list that has spent so many milliseconds on that. */
const MOST_TIME_PER_LIST = 25;
const timeSpent = new WeakMap<CommandList, number>();
let lastSerial = 0;

/** A record, and the WebAssembly module after it, which each thread compiles when it first needs it. */
export class Program extends Resource {
  private lastSeen: CommandList | undefined;
  private listsSeen = 0;
  private isFinal = false;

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
    for (const field of ['inputCount', 'smoothCount', 'flatCount', 'builtInsRead', 'coverageCount', 'cost'] as const)
      heap.setWord(record + ProgramRecord[field], code[field]);
    for (const field of ['discards', 'readsIds'] as const) heap.setFlag(record + ProgramRecord[field], code[field]);
    heap.setWord(record + ProgramRecord.heat, code.cost > COSTLY ? HOT_PROGRAM - HOT_WHEN_COSTLY : 0);
    if (compiled) programs.instantiate(record, compiled);
  }

  /** Between draws: this program, or once it is hot the one that replaces it. `optimize` makes that one's code, if it can. */
  tierUp(owner: object, optimize: () => ProgramCode | undefined): Program {
    const { recorder } = this;
    if (this.isFinal || this.lastSeen === recorder.list) return this;
    this.lastSeen = recorder.list;
    const spent = timeSpent.get(recorder.list) ?? 0;
    if (++this.listsSeen < FIRST_OPTIMIZED_LIST || spent > MOST_TIME_PER_LIST) return this;
    if (this.device.heap.word(this.address + ProgramRecord.heat) < HOT_PROGRAM) return this;
    this.isFinal = true;
    const start = now();
    const code = optimize();
    timeSpent.set(recorder.list, spent + now() - start);
    if (!code) return this;
    try {
      const optimized = new Program(recorder, code, owner);
      optimized.isFinal = true;
      this.dispose();
      return optimized;
    } catch (error) {
      if (!(error instanceof OutOfMemoryError)) throw error;
      return this;
    }
  }
}
