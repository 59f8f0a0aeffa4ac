import type { Access, Command, CommandList, Dispatches, Entry } from '../commands/command-list.js';
import type { Recorder } from '../commands/recorder.js';
import type { Device } from '../device.js';
import type { Heap } from '../memory/heap.js';
import { FaultError } from '../threads/worker-pool.js';

export class LoopBudgetError extends FaultError {
  constructor() {
    super(
      'A shader used up its loop budget, of some four billion operations for one pixel or vertex: is a loop endless?',
    );
  }
}

/** A command that runs shaders. Its draws are written straight into the device's memory. */
export abstract class Pass implements Entry {
  readonly device: Device;
  readonly heap: Heap;
  readonly list: CommandList;
  /** Work that makes its textures and programs ready, in order. */
  readonly preparations: Command[] = [];
  /** The images that it samples or draws to. */
  readonly reads: object[] = [];
  readonly run: Command = () => this.dispatches();
  private readonly stored = new Map<object, number>();

  /** It ends the pass that is open, and takes its place. */
  constructor(
    readonly recorder: Recorder,
    readonly pixels: number,
  ) {
    recorder.endPass();
    this.device = recorder.device;
    this.heap = this.device.heap;
    this.list = recorder.list;
    recorder.openPass = this;
  }

  get access(): Access {
    return { reads: this.reads, writes: undefined };
  }

  /** Room for a record that lasts until the pass has run. */
  reserve(bytes: number): number {
    return this.list.reserve(bytes);
  }

  reserveZeroed(bytes: number): number {
    const record = this.reserve(bytes);
    const { f64 } = this.heap;
    // For so few bytes, a loop beats fill().
    for (let at = record >>> 3, end = at + ((bytes + 7) >> 3); at < end; at++) f64[at] = 0;
    return record;
  }

  storeFloats(values: ArrayLike<number>): number {
    const address = this.reserve(values.length * 4);
    this.heap.setFloats(address, values);
    return address;
  }

  storeDoubles(values: ArrayLike<number>): number {
    const address = this.reserve(values.length * 8);
    const { f64 } = this.heap;
    // For a matrix, a loop beats set().
    if (values.length > 16) f64.set(values, address >>> 3);
    else for (let i = 0; i < values.length; i++) f64[(address >>> 3) + i] = values[i];
    return address;
  }

  /** The address of a record that several draws share, once one of them has stored it. */
  recordOf(key: object): number | undefined {
    return this.stored.get(key);
  }

  remember(key: object, record: number): number {
    this.stored.set(key, record);
    return record;
  }

  protected *prepare(): Dispatches {
    for (const prepare of this.preparations) yield* prepare() ?? [];
  }

  protected abstract dispatches(): Dispatches;
}

/** A job that samples textures, but draws no primitives. */
export class JobPass extends Pass {
  /** Set once its records are whole. */
  job: Command | undefined;

  protected *dispatches(): Dispatches {
    if (!this.job) return;
    yield* this.prepare();
    yield* this.job() ?? [];
  }
}
