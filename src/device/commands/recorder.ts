// The command list that a queue is recording. It runs when something needs a result, or when it has grown too long.
import type { Device } from '../device.js';
import { QueueMemory, type SharedPlace, isShared } from '../memory/queue-memory.js';
import { type Command, CommandList, type Entry } from './command-list.js';
import type { RunOptions } from './executor.js';

/** Past either bound the list runs at once, so that a program which never looks at its picture stays small. */
const MAX_HELD_BYTES = 32 * 2 ** 20;
const MAX_PIXELS = 2 ** 29;
/** A command counts as so many pixels at least, which bounds their number too. */
const LEAST_PIXELS = 2 ** 17;

/** So many frames' worth of live commands may wait unseen. */
const MOST_POSTPONED_FRAMES = 3;

const workOf = ({ pixels }: Entry): number => Math.max(pixels, LEAST_PIXELS);

export class Recorder {
  readonly memory: QueueMemory;
  /** Other commands go ahead of it where they can: a pass that is cut short loads and stores its tiles again. */
  openPass: Entry | undefined;
  /** Tells the open pass from earlier ones. */
  passNumber = 0;
  private current: CommandList | undefined;
  private pixels = 0;
  private postponedPixels = 0;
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

  /** The list that holds the latest command. */
  get latest(): CommandList | undefined {
    return this.current ?? this.submitted.at(-1);
  }

  get hasWork(): boolean {
    return this.latest?.isPending === true;
  }

  add(entry: Entry): void {
    this.list.commands.push(entry);
    this.pixels += workOf(entry);
  }

  endPass(): void {
    if (this.openPass) this.add(this.openPass);
    this.openPass = undefined;
    this.passNumber++;
  }

  /** Only between commands. `bytes` are about to be allocated. */
  keepWithinBounds(bytes = 0): void {
    const { memory } = this;
    const held = this.current?.heldBytes ?? 0;
    const isOver = held > MAX_HELD_BYTES || this.pixels > MAX_PIXELS || memory.heldBytes + held + bytes > memory.limit;
    if (isOver && this.isBounded) this.finish();
    else if (this.submitted.at(-1)?.isPending) this.device.executor.feedWorkers();
  }

  /**
   * Ends a frame that nobody needs yet, and drops what it has made needless of those before it. Returns false if what is
   * left should run all the same, because it is piling up.
   */
  postpone(): boolean {
    this.endPass();
    const { current } = this;
    if (!current) return true;
    const ofFrame = this.pixels - this.postponedPixels;
    current.dropDeadCommands();
    this.postponedPixels = this.pixels = current.commands.reduce((sum, entry) => sum + workOf(entry), 0);
    const mostPixels = Math.min(MOST_POSTPONED_FRAMES * ofFrame, MAX_PIXELS / 2);
    return this.pixels <= mostPixels && current.heldBytes <= MAX_HELD_BYTES / 2;
  }

  submit(): CommandList {
    this.endPass();
    const { list } = this;
    this.current = undefined;
    this.pixels = this.postponedPixels = 0;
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
    list.commands.push({ run: command, access: { reads: [], writes: undefined }, pixels: 0 });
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
