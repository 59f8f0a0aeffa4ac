import type { CommandList } from '../commands/command-list.js';
import type { Topology } from '../generated/layout.js';
import { type IndexRange, createIndexedMesh, scanIndices } from './indices.js';
import { Resource } from './resource.js';

/** To set more than this aside for recorded draws costs more than to draw them. */
const MAX_VERSION_BYTES = 4 * 2 ** 20;
/** Ranges that change from frame to frame would pile up. Their meshes may cover the indices this many times. */
const MAX_COVER = 8;
const MAX_RANGES = 16384;

/** Draws read it in place. Whoever makes one fills it. */
export class Buffer extends Resource {
  /** The last list that captures vertices into it. */
  private writtenBy: CommandList | undefined;
  /** The last list that reads it in place, the bytes that it reads, and the words that point into them. */
  private readBy: CommandList | undefined;
  /** The list that did so before that one. */
  private earlierReader: CommandList | undefined;
  private firstRead = 0;
  private endRead = 0;
  private pointers: number[] = [];
  /** By offset. */
  private readonly ranges = new Map<number, IndexRange[]>();
  private rangeCount = 0;
  private rangeBytes = 0;

  /** Draws that are pending keep what they had. */
  write(offset: number, data: Uint8Array): void {
    const { heap } = this.device;
    // Growing an unshared memory would detach a view of it.
    if (this.isPending && data.buffer === heap.u8.buffer) data = data.slice();
    this.finishCaptures();
    this.leaveReaders(offset, offset + data.length);
    this.forgetRanges(offset, offset + data.length);
    heap.u8.set(data, this.address + offset);
  }

  /** A view, which holds until the next call on any queue. */
  read(offset: number, bytes: number): Uint8Array {
    this.finishCaptures();
    return this.device.heap.u8.subarray(this.address + offset, this.address + offset + bytes);
  }

  /** The largest of these indices, or −1 if there is none. */
  largestIndex(offset: number, count: number, indexBytes: number, restarts: boolean): number {
    return this.indexRange(offset, count, indexBytes, restarts).largest;
  }

  /** Kept until its bytes change. */
  indexRange(offset: number, count: number, indexBytes: number, restarts: boolean): IndexRange {
    this.finishCaptures();
    const known = this.ranges.get(offset);
    for (let i = 0; known && i < known.length; i++) {
      const range = known[i];
      if (range.count === count && range.indexBytes === indexBytes && range.restarts === restarts) return range;
    }
    if (this.rangeCount >= MAX_RANGES || this.rangeBytes > MAX_COVER * this.bytes + 4096)
      this.forgetRanges(0, Infinity);
    const range = scanIndices(this.device, this.address, offset, count, indexBytes, restarts);
    this.ranges.set(offset, [range, ...(this.ranges.get(offset) ?? [])]);
    this.rangeCount++;
    this.rangeBytes += count * indexBytes;
    return range;
  }

  /** For a draw of the open pass. */
  meshFor(range: IndexRange, topology: Topology): number {
    const address = this.useInPass();
    return (range.meshes[topology] ??= this.derive(createIndexedMesh(this.recorder.memory, address, range, topology)));
  }

  /** Writes the address of byte `offset` to the word at `pointer`, for a draw that reads from `first` to `end`. */
  point(pointer: number, offset: number, first: number, end: number): void {
    const { list } = this.recorder;
    this.device.heap.setWord(pointer, this.useInPass() + offset);
    if (this.readBy !== list) {
      this.earlierReader = this.readBy;
      this.readBy = list;
      this.firstRead = first;
      this.endRead = end;
      this.pointers.length = 0;
    }
    this.firstRead = Math.min(this.firstRead, first);
    this.endRead = Math.max(this.endRead, end);
    this.pointers.push(pointer);
  }

  /** Returns the address of byte `first`, for a capture of the open pass. */
  willCapture(first: number, end: number): number {
    this.forgetRanges(first, end);
    this.writtenBy = this.recorder.list;
    return this.useInPass() + first;
  }

  protected override forgetDerived(): void {
    this.ranges.clear();
    this.rangeCount = this.rangeBytes = 0;
  }

  private finishCaptures(): void {
    if (this.writtenBy?.isPending) this.finish();
  }

  /** Sees to it that no pending draw reads these bytes in place. */
  private leaveReaders(first: number, end: number): void {
    const { readBy } = this;
    if (!readBy?.isPending) return;
    // Workers may be reading for a submitted list, so there the buffer must move. Draws that are only recorded move
    // instead, or a page that refills a large buffer for each small draw would copy all of it each time.
    if (readBy.isSubmitted || this.earlierReader?.isPending) this.rename();
    else if (first >= this.endRead || end <= this.firstRead) return;
    else if (this.endRead - this.firstRead > MAX_VERSION_BYTES) this.finish();
    else this.setAside(readBy);
    this.readBy = undefined;
  }

  /** Moves the recorded draws over to a copy of what they read. */
  private setAside(list: CommandList): void {
    const { heap } = this.device;
    const start = this.address + (this.firstRead - (this.firstRead % 16));
    const end = this.address + this.endRead;
    const copy = list.reserve(end - start);
    heap.u8.copyWithin(copy, start, end);
    for (const pointer of this.pointers) heap.setWord(pointer, heap.word(pointer) + copy - start);
  }

  private forgetRanges(first: number, end: number): void {
    if (this.rangeCount === 0) return;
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
    if (dropped.size > 0) this.releaseDerived((mesh) => dropped.has(mesh));
  }
}
