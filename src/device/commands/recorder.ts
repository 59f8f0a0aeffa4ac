// The command list that a queue is recording. It runs when something needs a result, or when it has grown too long.
import type { Device } from '../device.js';
import { QueueMemory, type SharedPlace, isShared } from '../memory/queue-memory.js';
import { type Command, CommandList } from './command-list.js';
import type { RunOptions } from './executor.js';

/** Past either bound the list runs at once, so that a program which never looks at its picture stays small. */
const MAX_HELD_BYTES = 32 * 2 ** 20;
const MAX_PIXELS = 2 ** 29;
/** A command counts as so many pixels at least, which bounds their number too. */
const LEAST_PIXELS = 2 ** 17;

/** A command that is still being recorded. */
export interface OpenPass {
  readonly pixels: number;
  readonly run: Command;
}

export class Recorder {
  readonly memory: QueueMemory;
  /** Other commands go ahead of it where they can: a pass that is cut short loads and stores its tiles again. */
  openPass: OpenPass | undefined;
  /** Tells the open pass from earlier ones. */
  passNumber = 0;
  private current: CommandList | undefined;
  private pixels = 0;
  /** Those whose end nobody has looked at yet. */
  private readonly submitted: CommandList[] = [];
  private readonly isBounded: boolean;

  /** On a device of its own, nothing runs until it is submitted, and so there are no bounds. */
  constructor(place: Device | SharedPlace) {
    this.isBounded = isShared(place);
    this.memory = new QueueMemory(place, this);
  }

  get device(): Device {
    return this.memory.makeResident();
  }

  get list(): CommandList {
    // Only a queue that is paged in has commands.
    if (!this.current) this.memory.makeResident();
    return (this.current ??= new CommandList(this.memory));
  }

  get hasWork(): boolean {
    return this.current !== undefined || this.submitted.at(-1)?.isPending === true;
  }

  add(command: Command, pixels: number): void {
    this.list.commands.push(command);
    this.pixels += Math.max(pixels, LEAST_PIXELS);
  }

  endPass(): void {
    if (this.openPass) this.add(this.openPass.run, this.openPass.pixels);
    this.openPass = undefined;
    this.passNumber++;
  }

  /** Only between commands. `bytes` are about to be allocated. */
  keepWithinBounds(bytes = 0): void {
    const { memory } = this;
    const held = this.current?.heldBytes ?? 0;
    const isOver = held > MAX_HELD_BYTES || this.pixels > MAX_PIXELS || memory.heldBytes + held + bytes > memory.limit;
    if (isOver && this.isBounded) this.finish();
  }

  submit(): CommandList {
    this.endPass();
    const { list } = this;
    this.current = undefined;
    this.pixels = 0;
    this.device.executor.submit(list);
    if (list.isPending) this.submitted.push(list);
    return list;
  }

  /** Runs all that has been recorded. A failure waits for `throwFailure`, because this may be another queue's call. */
  runNow(): void {
    if (this.current) this.submit();
    if (this.hasWork) this.device.executor.runNow(this.submitted.at(-1)!);
  }

  finish(): void {
    this.runNow();
    this.throwFailure();
  }

  async run(list: CommandList, options: RunOptions): Promise<void> {
    if (list.isPending) await this.device.executor.run(list, options);
    this.throwFailure(list);
    if (list.failure) throw list.failure.reason;
  }

  /** Runs a command at once, ahead of those that are being recorded. */
  runAhead(command: Command): void {
    const list = new CommandList(this.memory);
    list.commands.push(command);
    this.submitted.push(list);
    this.device.executor.submit(list);
    this.device.executor.runNow(list);
    this.throwFailure();
  }

  /** Throws each failure once: of the lists that have ended, up to `last`. */
  throwFailure(last?: CommandList): void {
    const { submitted } = this;
    for (
      let left = last ? submitted.indexOf(last) + 1 : Infinity;
      left > 0 && submitted[0]?.isPending === false;
      left--
    ) {
      const { failure } = submitted.shift()!;
      if (failure) throw failure.reason;
    }
  }

  /** Drops the commands that have not been submitted. */
  discard(): void {
    this.openPass = undefined;
    if (!this.current) return;
    this.current.commands.length = 0;
    this.submit();
  }

  /** Also ends those that have. */
  cancel(): void {
    this.discard();
    for (const list of this.submitted.splice(0))
      if (list.isPending) this.device.executor.cancel(list, new Error('The queue was disposed of'));
  }
}
