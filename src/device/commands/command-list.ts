import type { Dispatch } from '../threads/scheduler.js';

const PAGE_BYTES = 65536;

/** Work for the core. Each dispatch is over before the next is asked for; an empty step only lets the caller pause. */
export type Dispatches<Result = void> = Generator<Dispatch | void, Result, void>;

/** It sees the images as the commands before it have left them. */
export type Command = () => Dispatches | void;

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
  readonly commands: Command[] = [];
  readonly triangles: TriangleCounts = { submitted: 0, clipped: 0, drawn: 0 };
  /** Whether it starts by clearing all that it draws to, and so may be run again. */
  isRepeatable = false;
  private readonly blocks: number[] = [];
  private top = 0;
  private end = 0;

  constructor(private readonly memory: Allocator) {}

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
    for (const command of this.commands) yield* command() ?? [];
  }

  release(): void {
    this.isPending = false;
    this.commands.length = 0;
    for (const block of this.blocks.splice(0)) this.memory.free(block);
  }
}
