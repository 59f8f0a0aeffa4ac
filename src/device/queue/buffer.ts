import type { Topology } from '../generated/layout.js';
import { type IndexRange, createIndexedMesh, scanIndices } from './indices.js';
import type { Pass, Recorder } from './recorder.js';
import { Resource } from './resource.js';

/** To set more than this aside for pending draws costs more than to draw them. */
const MAX_VERSION_BYTES = 2 ** 20;
/** Ranges that change from frame to frame would pile up. Their meshes may cover the indices this many times. */
const MAX_COVER = 8;
const MAX_RANGES = 16384;

/** Draws read it in place. */
export class Buffer extends Resource {
  /** The bytes that pending draws read, and the words that point into them. */
  private readBy: Pass | undefined;
  private firstRead = 0;
  private endRead = 0;
  private pointers: number[] = [];
  /** By offset. */
  private readonly ranges = new Map<number, IndexRange[]>();
  private rangeCount = 0;
  private rangeBytes = 0;

  constructor(recorder: Recorder, bytes: number, owner: object) {
    super(recorder, bytes, 'a buffer', owner);
    recorder.device.heap.zero(this.address, bytes);
  }

  /** Draws that are pending keep what they had. */
  write(offset: number, data: Uint8Array): void {
    const { heap } = this.recorder.device;
    // Growing an unshared memory would detach a view of it.
    if (data.buffer === heap.u8.buffer && this.readBy) data = data.slice();
    this.willChange(offset, offset + data.length);
    heap.u8.set(data, this.address + offset);
  }

  /** A view, which holds until the next call on any queue. */
  read(offset: number, bytes: number): Uint8Array {
    return this.recorder.device.heap.u8.subarray(this.address + offset, this.address + offset + bytes);
  }

  /** The largest of these indices, or −1 if there is none. */
  largestIndex(offset: number, count: number, indexBytes: number, restarts: boolean): number {
    return this.indexRange(offset, count, indexBytes, restarts).largest;
  }

  /** Kept until its bytes change. */
  indexRange(offset: number, count: number, indexBytes: number, restarts: boolean): IndexRange {
    const known = this.ranges.get(offset);
    for (let i = 0; known && i < known.length; i++) {
      const range = known[i];
      if (range.count === count && range.indexBytes === indexBytes && range.restarts === restarts) return range;
    }
    if (this.rangeCount >= MAX_RANGES || this.rangeBytes > MAX_COVER * this.bytes + 4096)
      this.forgetRanges(0, Infinity);
    const range = scanIndices(this.recorder.device, this.address, offset, count, indexBytes, restarts);
    this.ranges.set(offset, [range, ...(this.ranges.get(offset) ?? [])]);
    this.rangeCount++;
    this.rangeBytes += count * indexBytes;
    return range;
  }

  meshFor(pass: Pass, range: IndexRange, topology: Topology): number {
    pass.uses.add(this);
    return (range.meshes[topology] ??= this.derive(createIndexedMesh(this.device, this.address, range, topology)));
  }

  /** Writes the address of byte `offset` to the word at `pointer`, for a draw that reads from `first` to `end`. */
  point(pass: Pass | undefined, pointer: number, offset: number, first: number, end: number): void {
    this.recorder.device.heap.setWord(pointer, this.address + offset);
    if (!pass) return;
    if (this.readBy !== pass) {
      pass.uses.add(this);
      this.readBy = pass;
      this.firstRead = first;
      this.endRead = end;
      this.pointers.length = 0;
    }
    this.firstRead = Math.min(this.firstRead, first);
    this.endRead = Math.max(this.endRead, end);
    this.pointers.push(pointer);
  }

  willChange(first: number, end: number): void {
    const { readBy, recorder } = this;
    if (readBy !== recorder.pass) {
      this.readBy = undefined;
    } else if (readBy && first < this.endRead && end > this.firstRead) {
      if (this.endRead - this.firstRead > MAX_VERSION_BYTES) recorder.flush();
      else this.setAside(readBy);
      this.readBy = undefined;
    }
    if (this.rangeCount > 0) this.forgetRanges(first, end);
  }

  protected override forgetDerived(): void {
    this.ranges.clear();
    this.rangeCount = this.rangeBytes = 0;
    this.readBy = undefined;
  }

  /** Moves the pending draws over to a copy of what they read. */
  private setAside({ list }: Pass): void {
    const { heap } = this.recorder.device;
    const start = this.address + (this.firstRead - (this.firstRead % 16));
    const end = this.address + this.endRead;
    const copy = list.reserve(end - start);
    heap.u8.copyWithin(copy, start, end);
    for (const pointer of this.pointers) heap.setWord(pointer, heap.word(pointer) + copy - start);
  }

  private forgetRanges(first: number, end: number): void {
    const dropped = new Set<number>();
    for (const [offset, ranges] of this.ranges) {
      const kept = ranges.filter(({ count, indexBytes, meshes }) => {
        if (offset >= end || offset + count * indexBytes <= first) return true;
        meshes.forEach((mesh) => dropped.add(mesh));
        this.rangeCount--;
        this.rangeBytes -= count * indexBytes;
        return false;
      });
      if (kept.length > 0) this.ranges.set(offset, kept);
      else this.ranges.delete(offset);
    }
    if (dropped.size > 0) this.releaseDerived(dropped);
  }
}
