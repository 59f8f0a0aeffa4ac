import { describe } from '../check.js';
import type { Device } from '../device/device.js';
import type { DrawList } from '../device/passes/draw-list.js';

export function checkAlive(device: Device): void {
  if (device.disposed) throw new Error('The rasterizer has been disposed');
}

/** Something in linear memory that draws refer to. Its blocks are never changed or freed while a draw may read them. */
export abstract class Resource {
  /** The address of the record that the core reads. */
  record = 0;
  private blocks: readonly number[] = [];
  private lastUser: DrawList | undefined;

  constructor(
    protected readonly device: Device,
    private readonly kind: string,
  ) {}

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

  /** Returns the record's address, which stays valid until `list` has been drawn. */
  usedBy(list: DrawList): number {
    this.lastUser = list;
    return this.record;
  }

  dispose(): void {
    this.adopt(0, []);
  }

  protected checkUsable(): void {
    checkAlive(this.device);
    if (!this.record) throw new Error(`The ${this.kind} has been disposed`);
  }

  /** Switches to a new record, and lets go of the blocks that are not among `blocks`. */
  protected adopt(record: number, blocks: readonly number[]): void {
    for (const block of this.blocks) {
      if (!block || blocks.includes(block)) continue;
      if (this.lastUser?.pending) this.lastUser.freeLater(block);
      else this.device.heap.free(block);
    }
    this.record = record;
    this.blocks = record ? [record, ...blocks] : [];
  }
}
