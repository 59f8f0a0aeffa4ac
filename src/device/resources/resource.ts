import type { CommandList, Entry } from '../commands/command-list.js';
import type { Recorder } from '../commands/recorder.js';
import type { Device } from '../device.js';
import type { Pageable } from '../memory/queue-memory.js';

/** The start and the end of some bytes in a resource's block. */
export type Range = readonly [number, number];

/**
 * Something that commands use. It has one block of the device's memory, with no address in it, so that it can be paged
 * out. What is derived from that, such as clusters, has blocks of its own, and is dropped then. No block is freed
 * while a command may still use it.
 */
export abstract class Resource implements Pageable {
  /** A set that it leaves when it is disposed of. */
  group: Set<Resource> | undefined;
  private block: number;
  private copy: Uint8Array | undefined;
  private derived: Set<number> | undefined;
  private lastList: CommandList | undefined;
  private lastPass = -1;

  /** It is disposed of once `owner` has been collected, and so must not refer to that. */
  constructor(
    readonly recorder: Recorder,
    readonly bytes: number,
    private readonly purpose: string,
    owner: object | undefined,
  ) {
    recorder.keepWithinBounds(bytes);
    this.block = recorder.memory.allocate(bytes, purpose);
    recorder.memory.add(this, owner);
  }

  get device(): Device {
    return this.recorder.device;
  }

  /** It holds while a command that uses it is pending, and else until another queue is used. */
  get address(): number {
    if (this.copy) this.recorder.memory.makeResident();
    return this.block;
  }

  get isDisposed(): boolean {
    return !this.recorder.memory.has(this);
  }

  /** Whether a command that has not run yet uses it. */
  get isPending(): boolean {
    return this.lastList?.isPending === true;
  }

  /** Whether that command will run without being asked for. */
  get isUnderWay(): boolean {
    return this.lastList?.isUnderWay === true;
  }

  get isInOpenPass(): boolean {
    return this.lastPass === this.recorder.passNumber;
  }

  /** Notes that the open pass uses it, and returns its address. */
  useInPass(): number {
    this.lastList = this.recorder.list;
    this.lastPass = this.recorder.passNumber;
    return this.address;
  }

  /** Records a command that uses it, and perhaps another resource. */
  record(entry: Entry, other: Resource = this): void {
    const { recorder } = this;
    if (this.isInOpenPass || other.isInOpenPass) recorder.endPass();
    recorder.add(entry);
    this.lastList = other.lastList = recorder.list;
    recorder.keepWithinBounds();
  }

  /** Runs the commands that use it. */
  finish(): void {
    if (this.isPending) this.recorder.runNow();
    this.recorder.throwFailure();
  }

  /** Takes a block of the queue's memory as its own. */
  derive(block: number): number {
    (this.derived ??= new Set()).add(block);
    return block;
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.recorder.memory.remove(this);
    this.group?.delete(this);
    if (!this.copy) this.releaseBlocks();
    this.copy = undefined;
  }

  copyFrom(memory: Uint8Array): Uint8Array {
    const copy = new Uint8Array(this.bytes);
    const contents = memory.subarray(this.block, this.block + this.bytes);
    for (const [start, end] of this.rangesInUse(contents)) copy.set(contents.subarray(start, end), start);
    return copy;
  }

  moveOut(copy: Uint8Array): void {
    this.releaseBlocks();
    this.forgetDerived();
    this.copy = copy;
  }

  moveIn(memory: Uint8Array, block: number): void {
    const copy = this.copy!;
    for (const [start, end] of this.rangesInUse(copy)) memory.set(copy.subarray(start, end), block + start);
    this.block = block;
    this.copy = undefined;
  }

  /** The bytes that are worth moving. Pages that nothing has touched then stay so. */
  protected rangesInUse(contents: Uint8Array): Iterable<Range> {
    return [[0, contents.length]];
  }

  /** Forgets every block that it has derived, when it is paged out. */
  protected forgetDerived(): void {}

  protected releaseDerived(isReleased: (block: number) => boolean = () => true): void {
    for (const block of this.derived ?? []) if (isReleased(block) && this.derived!.delete(block)) this.release(block);
  }

  /** Moves to a copy of its block, and leaves the old one to the commands that are pending. */
  protected rename(): void {
    const { block, bytes } = this;
    this.block = this.recorder.memory.allocate(bytes, this.purpose);
    this.device.heap.u8.copyWithin(this.block, block, block + bytes);
    this.release(block);
  }

  private release(block: number): void {
    if (this.isPending) this.lastList!.freeLater(block);
    else this.recorder.memory.free(block);
  }

  private releaseBlocks(): void {
    this.releaseDerived();
    this.release(this.block);
  }
}

export class Query extends Resource {
  constructor(recorder: Recorder, owner: object) {
    super(recorder, 4, 'a query', owner);
    this.device.heap.setWord(this.address, 0);
  }

  /** Whether any sample of any draw that named it has passed its tests. */
  get anyPassed(): boolean {
    this.finish();
    return this.device.heap.word(this.address) !== 0;
  }
}
