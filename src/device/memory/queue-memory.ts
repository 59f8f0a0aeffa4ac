// One queue's part of a device's memory. On a shared device, its resources are paged out while other queues need the
// room. Nothing here refers to whoever uses the queue, so that the collector can see that go.
import { outOfMemory } from '../../common/memory.js';
import type { Allocator } from '../commands/command-list.js';
import type { Device } from '../device.js';
import { type Resident, SharedDevice } from './shared-device.js';

/** A place on the device that all queues with as many threads share. */
export interface SharedPlace {
  threads: number;
  /** For the queue's resources and commands, in bytes. */
  memoryLimit: number;
  /** All is freed once this has been collected. */
  owner: object;
}

export const isShared = (place: Device | SharedPlace): place is SharedPlace => 'owner' in place;

/** What the memory needs of a resource. */
export interface Pageable {
  readonly bytes: number;
  copyFrom(memory: Uint8Array): Uint8Array;
  moveOut(copy: Uint8Array): void;
  moveIn(memory: Uint8Array, block: number): void;
  dispose(): void;
}

/** What it needs of the commands that use them. */
interface Work {
  readonly hasWork: boolean;
  runNow(): void;
  cancel(): void;
}

/** Empty while the resources are paged out: the collector can then free them without waiting for a task. */
interface Cell {
  memory: QueueMemory | undefined;
}

const collectedQueues = new FinalizationRegistry<Cell>(({ memory }) => memory?.freeAll());

export class QueueMemory implements Allocator, Resident {
  readonly limit: number = Infinity;
  heldBytes = 0;
  hasReturned = false;
  private readonly resources = new Set<Pageable>();
  private readonly collectedOwners = new FinalizationRegistry<Pageable>((resource) => resource.dispose());
  private readonly cell: Cell = { memory: undefined };
  private readonly threads: number = 0;
  /** The device that it lies in, if any. */
  private home: Device | undefined;
  private shared: SharedDevice | undefined;

  constructor(
    place: Device | SharedPlace,
    private readonly work: Work,
  ) {
    if (isShared(place)) {
      ({ threads: this.threads, memoryLimit: this.limit } = place);
      collectedQueues.register(place.owner, this.cell);
    } else {
      this.home = place;
    }
  }

  /** Pages the resources in if need be, and returns the device that they lie in. */
  makeResident(): Device {
    const device = this.home ?? this.pageIn();
    if (this.shared && this.shared.latest !== this) this.shared.use(this);
    return device;
  }

  /** The size of the memory that it lies in, if any. */
  get deviceBytes(): number {
    return this.home?.heap.u8.length ?? 0;
  }

  get hasWork(): boolean {
    return this.work.hasWork;
  }

  /** Not while a command runs, because making room may run other queues' commands. */
  allocate(bytes: number, purpose: string): number {
    // What it holds only counts once it is paged in.
    const { heap } = this.makeResident();
    const allocate = (): number => heap.allocate(bytes, purpose);
    return this.hold(bytes, purpose, () => this.shared?.makeRoomFor(this, bytes, allocate) ?? allocate());
  }

  /** It grows the memory where `allocate` would first make room. */
  allocateInCommand(bytes: number, purpose: string): number {
    return this.hold(bytes, purpose, () => this.home!.heap.allocate(bytes, purpose));
  }

  sizeOf(block: number): number {
    return this.home!.heap.sizeOf(block);
  }

  /** Gives back the end of a block. */
  shrink(block: number, bytes: number): void {
    this.heldBytes -= this.sizeOf(block);
    this.home!.heap.shrink(block, bytes);
    this.heldBytes += this.sizeOf(block);
  }

  free(block: number): void {
    this.heldBytes -= this.sizeOf(block);
    this.home!.heap.free(block);
    this.shared?.noteUse();
    this.leaveIfEmpty();
  }

  /** It is disposed of once `owner` has been collected, at the latest. */
  add(resource: Pageable, owner: object | undefined): void {
    this.resources.add(resource);
    if (owner) this.collectedOwners.register(owner, resource, resource);
  }

  has(resource: Pageable): boolean {
    return this.resources.has(resource);
  }

  remove(resource: Pageable): void {
    this.collectedOwners.unregister(resource);
    this.resources.delete(resource);
  }

  /** Stays, if there is no memory for the copies. */
  pageOut(): void {
    if (this.shared) this.work.runNow();
    if (!this.shared) return;
    const { u8 } = this.shared.device.heap;
    let copies: Uint8Array[];
    try {
      copies = Array.from(this.resources, (resource) => resource.copyFrom(u8));
    } catch (error) {
      if (error instanceof RangeError) return;
      throw error;
    }
    [...this.resources].forEach((resource, index) => resource.moveOut(copies[index]));
    this.leaveIfEmpty();
  }

  freeAll(): void {
    this.work.cancel();
    for (const resource of this.resources) resource.dispose();
    this.leaveIfEmpty();
  }

  private hold(bytes: number, purpose: string, allocate: () => number): number {
    if (this.heldBytes + bytes > this.limit) {
      this.leaveIfEmpty();
      throw outOfMemory(purpose, bytes, this.heldBytes, this.limit);
    }
    const block = allocate();
    this.heldBytes += this.sizeOf(block);
    return block;
  }

  private pageIn(): Device {
    const shared = SharedDevice.withThreads(this.threads);
    const { heap } = shared.device;
    const resources = [...this.resources];
    const sizes = resources.map(({ bytes }) => bytes);
    const total = sizes.reduce((sum, bytes) => sum + bytes, 0);
    const blocks = shared.makeRoomFor(this, total, () => heap.allocateAll(sizes, "a context's storage"));
    this.shared = shared;
    this.cell.memory = this;
    this.hasReturned = resources.length > 0;
    this.heldBytes = blocks.reduce((sum, block) => sum + heap.sizeOf(block), 0);
    resources.forEach((resource, index) => resource.moveIn(heap.u8, blocks[index]));
    return (this.home = shared.device);
  }

  private leaveIfEmpty(): void {
    if (!this.shared || this.heldBytes > 0) return;
    this.shared.leave(this);
    this.shared = this.home = this.cell.memory = undefined;
  }
}
