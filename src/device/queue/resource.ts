import type { Device } from '../device.js';
import type { Site } from '../images/layer.js';
import type { Recorder } from './recorder.js';

/** The start and the end of some bytes in a resource's block. */
export type Range = readonly [number, number];

/**
 * Something of a queue's that has one block of the device's memory, with no address in it, so that it can be paged out.
 * What is derived from that, such as a mesh, has blocks of its own, and is dropped then.
 */
export abstract class Resource implements Site {
  private block: number;
  private copy: Uint8Array | undefined;
  private readonly derived = new Set<number>();

  /** It is disposed of once `owner` has been collected, and so must not refer to that. */
  constructor(
    protected readonly recorder: Recorder,
    readonly bytes: number,
    purpose: string,
    owner: object | undefined,
  ) {
    const { memory } = recorder;
    this.block = memory.hold(memory.allocate(bytes, purpose));
    memory.add(this, owner);
  }

  get device(): Device {
    return this.recorder.device;
  }

  /** It holds until another queue is used. */
  get address(): number {
    if (this.copy) void this.device;
    return this.block;
  }

  /** Draws that are pending keep what they need of it. */
  dispose(): void {
    if (!this.recorder.memory.remove(this)) return;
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
    this.copy = copy;
  }

  moveIn(memory: Uint8Array, block: number): void {
    const copy = this.copy!;
    for (const [start, end] of this.rangesInUse(copy)) memory.set(copy.subarray(start, end), block + start);
    this.block = this.recorder.memory.hold(block);
    this.copy = undefined;
  }

  /** The bytes that are worth moving. Pages that nothing has touched then stay so. */
  protected rangesInUse(contents: Uint8Array): Iterable<Range> {
    return [[0, contents.length]];
  }

  /** Forgets every block that it has derived. */
  protected forgetDerived(): void {}

  protected derive(block: number): number {
    this.derived.add(block);
    return this.recorder.memory.hold(block);
  }

  protected releaseDerived(blocks: Iterable<number> = this.derived): void {
    const freeLater = this.recorder.freeLaterIfUsed(this);
    for (const block of blocks) if (this.derived.delete(block)) this.recorder.memory.release(block, freeLater);
  }

  private releaseBlocks(): void {
    this.releaseDerived();
    this.forgetDerived();
    this.recorder.memory.release(this.block, this.recorder.freeLaterIfUsed(this));
  }
}
