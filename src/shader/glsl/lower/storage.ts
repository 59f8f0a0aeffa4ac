// Where the components of a variable are kept.
import type { GraphBuilder } from '../../emit/builder.js';
import type { Address, Node } from '../../emit/node.js';
import type { Flow, Slot } from './flow.js';

/** A number of components to skip that is known only at run time. It is always one of `choices()`. */
export interface Displacement {
  amount: Node;
  choices(): readonly number[];
}

export interface Storage {
  read(component: number, displacement?: Displacement): Node;
  /** In the running lanes. What cannot be assigned to has none. */
  write?(components: readonly number[], values: readonly Node[], displacement?: Displacement): void;
}

const isChosen = (builder: GraphBuilder, { amount }: Displacement, choice: number): Node =>
  builder.op('i32x4.eq', amount, builder.int(choice));

export function pick(
  builder: GraphBuilder,
  at: (component: number) => Node,
  component: number,
  by?: Displacement,
): Node {
  if (!by) return at(component);
  const [first, ...others] = by.choices();
  return others.reduce(
    (rest, choice) => builder.select(isChosen(builder, by, choice), at(component + choice), rest),
    at(component + first),
  );
}

const pickFrom = (builder: GraphBuilder, values: readonly Node[], component: number, by: Displacement): Node =>
  pick(builder, (i) => values[i], component, by);

export const fixedValues = (builder: GraphBuilder, values: readonly Node[]): Storage => ({
  read: (component, displacement) =>
    displacement ? pickFrom(builder, values, component, displacement) : values[component],
});

/** Small variables, which the engine may keep in registers. */
export class SlotStorage implements Storage {
  constructor(
    private readonly builder: GraphBuilder,
    private readonly flow: Flow,
    readonly slot: Slot,
  ) {}

  read(component: number, displacement?: Displacement): Node {
    const { builder, slot } = this;
    return displacement ? pickFrom(builder, slot.values, component, displacement) : slot.values[component];
  }

  write(components: readonly number[], values: readonly Node[], displacement?: Displacement): void {
    const { builder, flow, slot } = this;
    const running = flow.writeMask(slot.owners);
    const changed = [...slot.values];
    for (const choice of displacement?.choices() ?? [0]) {
      const mask = displacement ? builder.op('v128.and', running, isChosen(builder, displacement, choice)) : running;
      components.forEach((component, i) => {
        changed[component + choice] = builder.select(mask, values[i], changed[component + choice]);
      });
    }
    flow.set(slot, changed);
  }
}

/** Large variables: a vector of scratch memory for each component. */
export class ScratchStorage implements Storage {
  /** Every write so far and to come, which any read keeps alive. */
  private readonly writes: Node[] = [];
  private readonly contents: Node;
  private readonly owners: Node;

  constructor(
    private readonly builder: GraphBuilder,
    private readonly flow: Flow,
    private readonly offset: number,
  ) {
    this.owners = flow.mask;
    this.contents = builder.create({ kind: 'group' });
    this.contents.needs = this.writes;
  }

  clear(count: number): void {
    this.writes.push(this.builder.append({ kind: 'clear', offset: this.offset, bytes: count * 16 }));
  }

  read(component: number, displacement?: Displacement): Node {
    const kind = displacement ? 'gather' : 'load';
    return this.builder.append({ kind, ...this.addressOf(component) }, this.offsetsOf(displacement), [this.contents]);
  }

  write(components: readonly number[], values: readonly Node[], displacement?: Displacement): void {
    const { builder } = this;
    const kind = displacement ? 'scatter' : 'store';
    const mask = this.flow.writeMask(this.owners);
    components.forEach((component, i) => {
      const value =
        mask.constant === -1 ? values[i] : builder.select(mask, values[i], this.read(component, displacement));
      this.writes.push(
        builder.append({ kind, ...this.addressOf(component) }, [...this.offsetsOf(displacement), value]),
      );
    });
  }

  private addressOf(component: number): Address {
    return { base: 'arrays', offset: this.offset + component * 16 };
  }

  private offsetsOf(displacement?: Displacement): Node[] {
    const { builder } = this;
    if (!displacement) return [];
    const vectorOffsets = builder.shift('shl', displacement.amount, builder.int(4));
    return [builder.op('i32x4.add', vectorOffsets, builder.pure('laneOffsets', { kind: 'laneOffsets' }, []))];
  }
}

/** Reads from words that all lanes share and that do not change. */
export function readPacked(
  builder: GraphBuilder,
  { base, offset }: Address,
  component: number,
  by?: Displacement,
): Node {
  const kind = by ? 'gather' : 'splat';
  const args = by ? [builder.shift('shl', by.amount, builder.int(2))] : [];
  offset += component * 4;
  return builder.pure(`${kind} ${base}+${offset}`, { kind, base, offset }, args);
}
