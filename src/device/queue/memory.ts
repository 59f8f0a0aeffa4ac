// One queue's storage, which lies in a shared device's memory while the queue is in use. Nothing here refers to whoever
// uses the queue, so that the collector can see that go.
import type { Device } from '../device.js';
import type { Bins } from '../passes/bins.js';
import type { Resource } from './resource.js';
import { type Resident, SharedDevice } from './shared-device.js';

/** Empty while the storage is paged out: the collector can then free that without waiting for a task. */
interface Cell {
  memory: QueueMemory | undefined;
}

const collectedQueues = new FinalizationRegistry<Cell>(({ memory }) => memory?.freeAll());

export class QueueMemory implements Resident {
  heldBytes = 0;
  hasReturned = false;
  private readonly resources = new Set<Resource>();
  private readonly collectedOwners = new FinalizationRegistry<Resource>((resource) => resource.dispose());
  private readonly cell: Cell = { memory: undefined };
  private shared: SharedDevice | undefined;

  /** All is freed once `owner` has been collected. The pass that is being recorded is run, or dropped, by `endPass`. */
  constructor(
    private readonly threads: number,
    owner: object,
    private readonly endPass: (runs: boolean) => void,
  ) {
    collectedQueues.register(owner, this.cell);
  }

  /** Pages the storage in if need be. */
  get device(): Device {
    return this.enter().device;
  }

  /** The size of the memory that the storage lies in, if any. */
  get bytes(): number {
    return this.shared?.device.heap.u8.length ?? 0;
  }

  binsFor(tileCount: number): Bins {
    const shared = this.enter();
    shared.noteUse();
    return shared.binsFor(tileCount);
  }

  /** Only between jobs, because making room may run another queue's pass. */
  allocate(bytes: number, purpose: string): number {
    const shared = this.enter();
    return shared.makeRoomFor(this, bytes, () => shared.device.heap.allocate(bytes, purpose));
  }

  /** It is disposed of once `owner` has been collected, at the latest. */
  add(resource: Resource, owner: object | undefined): void {
    this.resources.add(resource);
    if (owner) this.collectedOwners.register(owner, resource, resource);
  }

  /** Returns whether it was still there. */
  remove(resource: Resource): boolean {
    this.collectedOwners.unregister(resource);
    return this.resources.delete(resource);
  }

  hold(block: number): number {
    this.heldBytes += this.shared!.device.heap.sizeOf(block);
    return block;
  }

  /** Frees a block that it holds, or hands it to `freeLater`. */
  release(block: number, freeLater?: (block: number) => void): void {
    const shared = this.shared!;
    this.heldBytes -= shared.device.heap.sizeOf(block);
    if (freeLater) freeLater(block);
    else shared.device.heap.free(block);
    shared.noteUse();
  }

  /** Stays, if there is no memory for the copies. */
  pageOut(): void {
    if (!this.shared) return;
    this.endPass(true);
    const { u8 } = this.shared.device.heap;
    let copies: Uint8Array[];
    try {
      copies = Array.from(this.resources, (resource) => resource.copyFrom(u8));
    } catch (error) {
      if (error instanceof RangeError) return;
      throw error;
    }
    [...this.resources].forEach((resource, index) => resource.moveOut(copies[index]));
    this.leave();
  }

  freeAll(): void {
    this.endPass(false);
    for (const resource of this.resources) resource.dispose();
    this.leave();
  }

  private enter(): SharedDevice {
    const shared = this.shared ?? this.pageIn();
    if (shared.latest !== this) shared.use(this);
    return shared;
  }

  private pageIn(): SharedDevice {
    const shared = SharedDevice.withThreads(this.threads);
    const { heap } = shared.device;
    const resources = [...this.resources];
    const total = resources.reduce((sum, { bytes }) => sum + bytes, 0);
    const blocks = shared.makeRoomFor(this, total, () =>
      heap.transaction("a context's storage", (allocate) => resources.map(({ bytes }) => allocate(bytes))),
    );
    this.shared = shared;
    this.cell.memory = this;
    this.hasReturned = resources.length > 0;
    resources.forEach((resource, index) => resource.moveIn(heap.u8, blocks[index]));
    return shared;
  }

  private leave(): void {
    this.shared?.leave(this);
    this.shared = this.cell.memory = undefined;
  }
}
