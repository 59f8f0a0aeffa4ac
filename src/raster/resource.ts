import { describe } from '../common/check.js';
import type { Device } from '../device/device.js';
import type { Heap } from '../device/heap.js';
import type { DrawList } from '../device/passes/draw-list.js';
import { remembered } from '../common/memoize.js';

export function checkAlive(device: Device): void {
  if (device.disposed) throw new Error('The rasterizer has been disposed');
}

/** A resource's blocks. It does not refer to the resource, so that it can free them when that has been collected. */
export class Allocation {
  /** The address of the record that the core reads; zero once it is freed. */
  record = 0;
  lastUser: DrawList | undefined;
  /** A set that it is in until it is freed. */
  group: Set<Allocation> | undefined;
  private blocks: readonly number[] = [];

  constructor(private readonly heap: Heap) {}

  /** Switches to a new record, and lets go of the blocks that are not among `blocks`. */
  adopt(record: number, blocks: readonly number[]): void {
    for (const block of this.blocks) {
      if (!block || blocks.includes(block)) continue;
      if (this.lastUser?.pending) this.lastUser.freeLater(block);
      else this.heap.free(block);
    }
    this.record = record;
    this.blocks = record ? [record, ...blocks] : [];
  }

  free(): void {
    this.adopt(0, []);
    this.group?.delete(this);
  }
}

/** Each device has its own, which goes with it. */
const registries = new WeakMap<Device, FinalizationRegistry<Allocation>>();
const createRegistry = () => new FinalizationRegistry<Allocation>((allocation) => allocation.free());

/** Something in linear memory that draws refer to. Its blocks are never changed or freed while a draw may read them. */
export abstract class Resource {
  readonly allocation: Allocation;

  constructor(
    protected readonly device: Device,
    private readonly kind: string,
  ) {
    this.allocation = new Allocation(device.heap);
    remembered(registries, device, createRegistry).register(this, this.allocation, this);
  }

  /** Checks that `value` is a live resource of this class and device. */
  static check<T extends Resource>(
    this: abstract new (...args: never[]) => T,
    name: string,
    value: unknown,
    device: Device,
  ): T {
    if (!(value instanceof this))
      throw new TypeError(`${name} must be made by this rasterizer, not ${describe(value)}`);
    if (value.device !== device) throw new Error(`${name} belongs to another rasterizer`);
    if (!value.record) throw new Error(`${name} has been disposed`);
    return value;
  }

  get record(): number {
    return this.allocation.record;
  }

  /** Returns the record's address, which stays valid until `list` has been drawn. */
  usedBy(list: DrawList): number {
    this.allocation.lastUser = list;
    return this.allocation.record;
  }

  dispose(): void {
    registries.get(this.device)?.unregister(this);
    this.allocation.free();
  }

  protected checkUsable(): void {
    checkAlive(this.device);
    if (!this.record) throw new Error(`The ${this.kind} has been disposed`);
  }
}
