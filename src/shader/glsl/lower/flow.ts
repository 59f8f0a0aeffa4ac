// Which lanes are running, and values that change as control flows.
import type { GraphBuilder } from '../../emit/builder.js';
import type { Node } from '../../emit/node.js';

/** The present components of something that can change. Only `Flow.set` changes them. */
export interface Slot {
  values: readonly Node[];
  /** The lanes that ran when it was made. No others will read it, so a write by all of them needs no mask. */
  readonly owners: Node;
  readonly serial: number;
}

export class Flow {
  private slotCount = 0;
  /** For each open branch, what the slots that it has changed held before it. */
  private readonly branches: { firstSerial: number; before: Map<Slot, readonly Node[]> }[] = [];
  private readonly running: Slot;

  constructor(private readonly builder: GraphBuilder) {
    const all = builder.int(-1);
    this.running = { values: [all], owners: all, serial: this.slotCount++ };
  }

  get mask(): Node {
    return this.running.values[0];
  }

  set mask(lanes: Node) {
    this.set(this.running, [lanes]);
  }

  get isDead(): boolean {
    return this.mask.constant === 0;
  }

  slot(values: readonly Node[]): Slot {
    return { values, owners: this.mask, serial: this.slotCount++ };
  }

  zeros(count: number): Slot {
    this.builder.spend(count);
    return this.slot(new Array<Node>(count).fill(this.builder.int(0)));
  }

  /** In all lanes. */
  set(slot: Slot, values: readonly Node[]): void {
    const branch = this.branches.at(-1);
    if (branch && slot.serial < branch.firstSerial && !branch.before.has(slot)) branch.before.set(slot, slot.values);
    slot.values = values;
  }

  /** The lanes that a write to something with these owners must change. */
  writeMask(owners: Node): Node {
    return this.mask === owners ? this.builder.int(-1) : this.mask;
  }

  /** In the running lanes. */
  assign(slot: Slot, values: readonly Node[]): void {
    const mask = this.writeMask(slot.owners);
    this.set(
      slot,
      values.map((value, i) => this.builder.select(mask, value, slot.values[i])),
    );
  }

  /** Adds the running lanes to a slot that holds a mask. */
  record(lanes: Slot): void {
    this.set(lanes, [this.builder.op('v128.or', lanes.values[0], this.mask)]);
  }

  /** Lowers code that does nothing when no lane is running, and that is then skipped. */
  skippable(lower: () => void): void {
    const { builder } = this;
    if (this.isDead) return;
    if (this.mask.constant !== undefined) return lower();
    const region = builder.open('if', [this.mask]);
    const before = new Map<Slot, readonly Node[]>();
    this.branches.push({ firstSerial: this.slotCount, before });
    lower();
    this.branches.pop();

    const alwaysRuns = builder.dissolve(region);
    if (!alwaysRuns) builder.close(region);
    for (const [slot, old] of before) {
      const merged = slot.values.map((value, i) => {
        // When the branch is skipped the mask is zero already.
        const isSettled = alwaysRuns || value === old[i] || (slot === this.running && value.constant === 0);
        return isSettled ? value : builder.phi(region, [old[i], value]);
      });
      slot.values = old;
      this.set(slot, merged);
    }
  }

  /** Lowers each side for its lanes, and goes on with those that reach the end of either. */
  branch(condition: Node, whenTrue: () => void, whenFalse?: () => void): void {
    const { builder, mask: entering } = this;
    const starts = [builder.op('v128.and', entering, condition), builder.op('v128.andnot', entering, condition)];
    const ends = [whenTrue, whenFalse].map((lower, side) => {
      this.mask = starts[side];
      if (lower) this.skippable(lower);
      return this.mask;
    });
    this.mask = ends[0] === starts[0] && ends[1] === starts[1] ? entering : builder.op('v128.or', ends[0], ends[1]);
  }

  /**
   * Lowers a loop that changes no older slots but these. `lower` calls `exitUnless` once, outside any branch, with
   * the lanes that want another turn. Returns the loop's node.
   */
  loop(changed: readonly Slot[], lower: (exitUnless: (lanes: Node) => void) => void): Node {
    const { builder } = this;
    const slots = [this.running, ...changed];
    const region = builder.open('loop', []);
    const phis = slots.map((slot) => slot.values.map((value) => builder.phi(region, [value])));
    slots.forEach((slot, i) => this.set(slot, phis[i]));
    let atExit: (readonly Node[])[] = phis;
    lower((lanes) => {
      builder.exit(region, lanes);
      atExit = slots.map(({ values }) => values);
    });
    builder.close(region);
    slots.forEach((slot, i) => {
      phis[i].forEach((phi, component) => phi.args.push(slot.values[component]));
      this.set(slot, atExit[i]);
    });
    return region.opening;
  }
}
