import { OutOfMemoryError } from '../../common/memory.js';
import { now } from '../../common/platform.js';
import type { CommandList, Dispatches } from '../commands/command-list.js';
import type { Recorder } from '../commands/recorder.js';
import { HOT_PROGRAM, Program as ProgramRecord } from '../generated/layout.js';
import type { Pass } from '../passes/pass.js';
import { Resource } from './resource.js';

/** What the core needs of a compiled program. */
export interface ProgramCode {
  code: Uint8Array<ArrayBuffer>;
  inputCount: number;
  smoothCount: number;
  centroidCount: number;
  flatCount: number;
  clipCount: number;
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

/** A function must not refer to the program's owner, and must not throw. */
export type CodeSource = ProgramCode | (() => ProgramCode);

/** Such a program has loops or calls, and so does far more work than it has code. Fewer quads make it hot. */
const COSTLY = 1000;
const HOT_WHEN_COSTLY = HOT_PROGRAM / 16;
/** A program for a single picture, or one that only prepares a scene, is not worth optimising. */
const FIRST_OPTIMIZED_LIST = 3;

/** No more programs are optimised for a list that has spent so many milliseconds on that. */
const MOST_TIME_PER_LIST = 25;
const timeSpent = new WeakMap<CommandList, number>();
let lastSerial = 0;

/**
 * A record, and a WebAssembly module, which each thread compiles when it first needs it. The module may be emitted as late
 * as the first pass that runs it, which keeps that work out of the task that draws a page's first frame.
 */
export class Program extends Resource {
  private codeBlock = 0;
  private lastSeen: CommandList | undefined;
  private listsSeen = 0;
  private isFinal = false;

  /** `compiled` saves the calling thread from doing so. */
  constructor(
    recorder: Recorder,
    private source: CodeSource,
    owner: object,
    compiled?: WebAssembly.Module,
  ) {
    super(recorder, ProgramRecord.BYTES, 'a program', owner);
    const { heap, programs } = this.device;
    heap.zero(this.address, this.bytes);
    heap.setWord(this.address + ProgramRecord.serial, ++lastSerial);
    if (compiled) programs.instantiate(this.address, compiled);
  }

  get isEmitted(): boolean {
    return typeof this.source !== 'function';
  }

  /** Its code, at once. */
  emit(): ProgramCode {
    return typeof this.source === 'function' ? (this.source = this.source()) : this.source;
  }

  /** Returns its address. Its code is there before any preparation that the pass is given from now on. */
  runIn(pass: Pass): number {
    const record = this.useInPass();
    if (!this.codeBlock && !pass.recordOf(this)) {
      pass.remember(this, record);
      pass.preparations.push(() => this.load(record));
    }
    return record;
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

  protected override forgetDerived(): void {
    this.codeBlock = 0;
  }

  private *load(record: number): Dispatches {
    if (this.codeBlock) return;
    const code = this.emit();
    const { heap } = this.device;
    this.codeBlock = this.derive(this.recorder.memory.allocateInCommand(code.code.length, 'a program'));
    // Its commands still run, and free the block when they have.
    if (this.isDisposed) this.releaseDerived();
    heap.u8.set(code.code, this.codeBlock);
    heap.setWord(record + ProgramRecord.code, this.codeBlock);
    heap.setWord(record + ProgramRecord.codeBytes, code.code.length);
    for (const field of [
      'inputCount',
      'smoothCount',
      'centroidCount',
      'flatCount',
      'builtInsRead',
      'coverageCount',
      'cost',
    ] as const)
      heap.setWord(record + ProgramRecord[field], code[field]);
    for (const field of ['discards', 'readsIds'] as const) heap.setFlag(record + ProgramRecord[field], code[field]);
    if (code.cost > COSTLY && !heap.word(record + ProgramRecord.heat))
      heap.setWord(record + ProgramRecord.heat, HOT_PROGRAM - HOT_WHEN_COSTLY);
    yield;
  }
}
