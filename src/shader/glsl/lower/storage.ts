// Where the components of a variable are kept.
import type { Builder } from '../../ir/builder.js';
import type { Address, Node } from '../../ir/node.js';
import type { Flow, Register } from './flow.js';

/** A number of components to skip that is known only at run time. It is always one of `choices()`. */
export interface DynamicIndex {
  amount: Node;
  choices(): readonly number[];
}

export interface Storage {
  read(component: number, dynamic?: DynamicIndex): Node;
  /** In the running lanes. What cannot be assigned to has none. */
  write?(components: readonly number[], values: readonly Node[], dynamic?: DynamicIndex): void;
}

const isChosen = (builder: Builder, { amount }: DynamicIndex, choice: number): Node =>
  builder.op('i32x4.eq', amount, builder.int(choice));

export function pick(builder: Builder, at: (component: number) => Node, component: number, by?: DynamicIndex): Node {
  if (!by) return at(component);
  const [first, ...others] = by.choices();
  return others.reduce(
    (rest, choice) => builder.select(isChosen(builder, by, choice), at(component + choice), rest),
    at(component + first),
  );
}

const pickFrom = (builder: Builder, values: readonly Node[], component: number, by: DynamicIndex): Node =>
  pick(builder, (i) => values[i], component, by);

export const fixedValues = (builder: Builder, values: readonly Node[]): Storage => ({
  read: (component, dynamic) => (dynamic ? pickFrom(builder, values, component, dynamic) : values[component]),
});

/** Small variables, which the engine may keep in registers. */
export class RegisterStorage implements Storage {
  constructor(
    private readonly builder: Builder,
    private readonly flow: Flow,
    readonly register: Register,
  ) {}

  read(component: number, dynamic?: DynamicIndex): Node {
    const { builder, register } = this;
    return dynamic ? pickFrom(builder, register.values, component, dynamic) : register.values[component];
  }

  write(components: readonly number[], values: readonly Node[], dynamic?: DynamicIndex): void {
    const { builder, flow, register } = this;
    const running = flow.writeMask(register.declaredMask);
    const changed = [...register.values];
    for (const choice of dynamic?.choices() ?? [0]) {
      const mask = dynamic ? builder.op('v128.and', running, isChosen(builder, dynamic, choice)) : running;
      components.forEach((component, i) => {
        changed[component + choice] = builder.select(mask, values[i], changed[component + choice]);
      });
    }
    flow.set(register, changed);
  }
}

/** Large variables: a vector of scratch memory for each component. */
export class ScratchStorage implements Storage {
  /** Every write so far and to come. Any read keeps them alive, by depending on `contents`. */
  readonly writes: Node[] = [];
  readonly contents: Node;
  private readonly declaredMask: Node;

  constructor(
    private readonly builder: Builder,
    private readonly flow: Flow,
    readonly offset: number,
  ) {
    this.declaredMask = flow.mask;
    this.contents = builder.create({ kind: 'nop' });
    this.contents.dependencies = this.writes;
  }

  clear(count: number): void {
    this.writes.push(this.builder.append({ kind: 'clear', offset: this.offset, bytes: count * 16 }));
  }

  read(component: number, dynamic?: DynamicIndex): Node {
    const kind = dynamic ? 'gather' : 'load';
    return this.builder.append({ kind, ...this.addressOf(component) }, this.offsetsOf(dynamic), [this.contents]);
  }

  write(components: readonly number[], values: readonly Node[], dynamic?: DynamicIndex): void {
    const { builder } = this;
    const kind = dynamic ? 'scatter' : 'store';
    const mask = this.flow.writeMask(this.declaredMask);
    components.forEach((component, i) => {
      const value = mask.constant === -1 ? values[i] : builder.select(mask, values[i], this.read(component, dynamic));
      this.writes.push(builder.append({ kind, ...this.addressOf(component) }, [...this.offsetsOf(dynamic), value]));
    });
  }

  private addressOf(component: number): Address {
    return { base: 'arrays', offset: this.offset + component * 16 };
  }

  private offsetsOf(dynamic?: DynamicIndex): Node[] {
    const { builder } = this;
    if (!dynamic) return [];
    const vectorOffsets = builder.shift('shl', dynamic.amount, builder.int(4));
    return [builder.op('i32x4.add', vectorOffsets, builder.pure('laneOffsets', { kind: 'laneOffsets' }, []))];
  }
}

/** Reads from words that all lanes share and that do not change. */
export function readPacked(builder: Builder, { base, offset }: Address, component: number, by?: DynamicIndex): Node {
  const kind = by ? 'gather' : 'splat';
  const args = by ? [builder.shift('shl', by.amount, builder.int(2))] : [];
  offset += component * 4;
  return builder.pure(`${kind} ${base}+${offset}`, { kind, base, offset }, args);
}
