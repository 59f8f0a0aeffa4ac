// The blocks that one queue holds, on a device that it shares with others.
import { remembered } from '../../memoize.js';
import { type Device, createDeviceNow } from '../device.js';
import { Bins } from '../passes/bins.js';

/** A first frame has all the room: a second pass would shade pixels again, which costs a program more than fresh memory. */
const FIRST_FRAME_BYTES = Infinity;
const USUAL_TILES = 1024;

/** Each WebAssembly memory reserves gigabytes of address space, so queues with as many threads have one between them. */
const devices = new Map<number, Device>();
const binsOfDevices = new WeakMap<Device, Bins>();

/** Some blocks that are freed together. It refers to nothing that uses them, so that the collector can see that go. */
export type Holding = Set<number>;

const collected = new FinalizationRegistry<() => void>((free) => free());

export class QueueMemory {
  heldBytes = 0;
  /** Those of the pass that is being recorded. */
  passBlocks: number[] = [];
  private readonly holdings = new Set<Holding>();
  private opened: Device | undefined;

  /** All is freed once `owner` has been collected. */
  constructor(
    private readonly threads: number,
    owner: object,
  ) {
    collected.register(owner, this.freeAll.bind(this));
  }

  get device(): Device {
    if (this.opened) return this.opened;
    if (devices.get(this.threads)?.disposed) devices.delete(this.threads);
    return (this.opened = remembered(devices, this.threads, () => createDeviceNow(this.threads)));
  }

  get bytes(): number {
    return this.opened?.heap.u8.length ?? 0;
  }

  /** Only one pass runs at a time, so the bins are the device's. */
  binsFor(tileCount: number): Bins {
    const { device } = this;
    const old = binsOfDevices.get(device);
    if (old && old.tileCount >= tileCount) return old;
    const allocate = (bytes: number): number => device.heap.allocate(bytes, 'the bins');
    const bins = new Bins(device, Math.max(tileCount, USUAL_TILES), FIRST_FRAME_BYTES, allocate);
    if (old) device.heap.free(old.block);
    binsOfDevices.set(device, bins);
    return bins;
  }

  /** What is added to the holding is freed once `user` has been collected, at the latest. */
  open(user: object): Holding {
    const holding = new Set<number>();
    this.holdings.add(holding);
    collected.register(user, this.close.bind(this, holding, undefined), holding);
    return holding;
  }

  hold(holding: Holding, block: number): number {
    holding.add(block);
    this.heldBytes += this.device.heap.sizeOf(block);
    return block;
  }

  /** Frees some of the holding's blocks, or hands them to `freeLater`. */
  release(holding: Holding, blocks: Iterable<number>, freeLater?: (block: number) => void): void {
    for (const block of blocks) {
      if (!holding.delete(block)) continue;
      this.heldBytes -= this.device.heap.sizeOf(block);
      if (freeLater) freeLater(block);
      else this.device.heap.free(block);
    }
  }

  close(holding: Holding, freeLater?: (block: number) => void): void {
    collected.unregister(holding);
    this.holdings.delete(holding);
    this.release(holding, holding, freeLater);
  }

  freeAll(): void {
    for (const holding of this.holdings) this.close(holding);
    for (const block of this.passBlocks.splice(0)) this.device.heap.free(block);
  }
}
