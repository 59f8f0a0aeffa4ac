// The execution mask, and the construction of SSA form from mutable values.
import type { Builder } from '../../ir/builder.js';
import type { Node } from '../../ir/node.js';

/** A virtual register: the current SSA values of something mutable. Only `Flow.set` changes them. */
export interface Register {
  values: readonly Node[];
  /**
   * The execution mask where it was declared. No other lane will read it, so a write under the same mask needs no
   * select.
   */
  readonly declaredMask: Node;
  readonly serial: number;
}

export class Flow {
  private registerCount = 0;
  /** For each open branch, what the registers that it has changed held before it. */
  private readonly branches: { firstSerial: number; before: Map<Register, readonly Node[]> }[] = [];
  private readonly running: Register;

  constructor(private readonly builder: Builder) {
    const all = builder.int(-1);
    this.running = { values: [all], declaredMask: all, serial: this.registerCount++ };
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

  register(values: readonly Node[]): Register {
    return { values, declaredMask: this.mask, serial: this.registerCount++ };
  }

  zeros(count: number): Register {
    this.builder.spend(count);
    return this.register(new Array<Node>(count).fill(this.builder.int(0)));
  }

  /** In all lanes. */
  set(register: Register, values: readonly Node[]): void {
    const branch = this.branches.at(-1);
    if (branch && register.serial < branch.firstSerial && !branch.before.has(register))
      branch.before.set(register, register.values);
    register.values = values;
  }

  /** The mask for a write to something that was declared under `declaredMask`. */
  writeMask(declaredMask: Node): Node {
    return this.mask === declaredMask ? this.builder.int(-1) : this.mask;
  }

  /** In the running lanes. */
  assign(register: Register, values: readonly Node[]): void {
    const mask = this.writeMask(register.declaredMask);
    this.set(
      register,
      values.map((value, i) => this.builder.select(mask, value, register.values[i])),
    );
  }

  /** Adds the running lanes to a register that holds a mask. */
  record(lanes: Register): void {
    this.set(lanes, [this.builder.op('v128.or', lanes.values[0], this.mask)]);
  }

  /** Lowers code that does nothing when no lane is running, and that is then skipped. */
  skippable(lower: () => void): void {
    const { builder } = this;
    if (this.isDead) return;
    if (this.mask.constant !== undefined) return lower();
    const region = builder.open('if', [this.mask]);
    const before = new Map<Register, readonly Node[]>();
    this.branches.push({ firstSerial: this.registerCount, before });
    lower();
    this.branches.pop();

    const alwaysRuns = builder.flatten(region);
    if (!alwaysRuns) builder.close(region);
    for (const [register, old] of before) {
      const merged = register.values.map((value, i) => {
        // When the branch is skipped the mask is zero already.
        const isSettled = alwaysRuns || value === old[i] || (register === this.running && value.constant === 0);
        return isSettled ? value : builder.phi(region, [old[i], value]);
      });
      register.values = old;
      this.set(register, merged);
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
   * Lowers a loop that changes no older registers but these. `lower` calls `exitUnless` once, outside any branch, with
   * the lanes that want another iteration. Returns the loop's node.
   */
  loop(changed: readonly Register[], lower: (exitUnless: (lanes: Node) => void) => void): Node {
    const { builder } = this;
    const registers = [this.running, ...changed];
    const region = builder.open('loop', []);
    const phis = registers.map((register) => register.values.map((value) => builder.phi(region, [value])));
    registers.forEach((register, i) => this.set(register, phis[i]));
    let atExit: (readonly Node[])[] = phis;
    lower((lanes) => {
      builder.exit(region, lanes);
      atExit = registers.map(({ values }) => values);
    });
    builder.close(region);
    registers.forEach((register, i) => {
      phis[i].forEach((phi, component) => phi.args.push(register.values[component]));
      this.set(register, atExit[i]);
    });
    return region.opening;
  }
}
