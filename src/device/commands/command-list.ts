import type { Dispatch } from '../threads/scheduler.js';

const PAGE_BYTES = 65536;

/** Work for the core. Each dispatch is over before the next is asked for; an empty step only lets the caller pause. */
export type Dispatches<Result = void> = Generator<Dispatch | void, Result, void>;

/** It sees the images as the commands before it have left them. */
export type Command = () => Dispatches | void;

/** What a command does to images. */
export interface Access {
  readonly reads: Iterable<object>;
  /** Undefined if it has an effect on anything else, and so must run. */
  writes: readonly object[] | undefined;
  /** Those of them of which it leaves nothing as it was. */
  readonly replaces?: readonly object[];
}

export interface Entry {
  readonly run: Command;
  readonly access: Access;
  /** A measure of its work. */
  readonly pixels: number;
}

/** Counts of triangles. */
export type TriangleCounts = Record<'submitted' | 'clipped' | 'drawn', number>;

export interface Allocator {
  allocate(bytes: number, purpose: string): number;
  sizeOf(block: number): number;
  free(block: number): void;
}

/** Commands in order, the records that they point the core at, and the blocks that must outlive them. */
export class CommandList {
  isSubmitted = false;
  /** Until it has run, failed or been dropped. */
  isPending = true;
  failure: { reason: unknown } | undefined;
  /** What it keeps from being used again. */
  heldBytes = 0;
  commands: Entry[] = [];
  readonly triangles: TriangleCounts = { submitted: 0, clipped: 0, drawn: 0 };
  /** Whether it starts by clearing all that it draws to, and so may be run again. */
  isRepeatable = false;
  private readonly blocks: number[] = [];
  private top = 0;
  private end = 0;

  constructor(private readonly memory: Allocator) {}

  get isUnderWay(): boolean {
    return this.isSubmitted && this.isPending;
  }

  /** Room for a record that lives as long as the list. */
  reserve(bytes: number): number {
    const size = Math.ceil(bytes / 16) * 16;
    if (this.top + size > this.end) {
      const pageBytes = Math.max(size, PAGE_BYTES);
      this.top = this.memory.allocate(pageBytes, 'the draw queue');
      this.end = this.top + pageBytes;
      this.freeLater(this.top);
    }
    this.top += size;
    return this.top - size;
  }

  freeLater(block: number): void {
    this.blocks.push(block);
    this.heldBytes += this.memory.sizeOf(block);
  }

  *dispatches(): Dispatches {
    this.triangles.clipped = this.triangles.drawn = 0;
    for (const { run } of this.commands) yield* run() ?? [];
  }

  /** Drops each command whose results a later one replaces before anything reads them. */
  dropDeadCommands(): void {
    const dead = new Set<object>();
    const live: Entry[] = [];
    for (const entry of this.commands.reverse()) {
      const { reads, writes, replaces = [] } = entry.access;
      if (writes?.every((image) => dead.has(image))) continue;
      for (const image of replaces) dead.add(image);
      for (const image of reads) dead.delete(image);
      live.push(entry);
    }
    this.commands = live.reverse();
  }

  release(): void {
    this.isPending = false;
    this.commands.length = 0;
    for (const block of this.blocks.splice(0)) this.memory.free(block);
  }
}
