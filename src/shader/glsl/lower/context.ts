// The state of lowering one stage.
import { PROGRAM_ARRAY_BYTES } from '../../../device/generated/layout.js';
import { Arithmetic } from '../builtins/arithmetic.js';
import { GraphBuilder } from '../../emit/builder.js';
import type { Node } from '../../emit/node.js';
import { bitsOf } from '../../emit/operations.js';
import { Problem, type Stage } from '../error.js';
import type { Variable } from '../tree.js';
import { type ScalarKind, type Type, componentCount } from '../types.js';
import { Flow, type Slot } from './flow.js';
import { scalarsOf } from './scalars.js';
import { ScratchStorage, SlotStorage, type Storage, pick, readPacked } from './storage.js';

/** Larger variables go to memory, and larger constants become tables if they are indexed at run time. */
const MAX_SLOT_COMPONENTS = 32;
const MAX_PICKED_CONSTANTS = 8;

/** The function that is being inlined. The masks gather the lanes that have left it, or its innermost loop's body. */
export interface Activation {
  result: Slot;
  returned: Slot;
  continued?: Slot;
}

const constantWords = new WeakMap<readonly number[], readonly number[]>();

export const wordOf = (scalar: ScalarKind, value: number): number =>
  scalar === 'float' ? bitsOf(value) : scalar === 'bool' ? -value : value;

function wordsOf(type: Type, value: readonly number[]): readonly number[] {
  let words = constantWords.get(value);
  if (!words) {
    words = scalarsOf(type).map((scalar, i) => wordOf(scalar, value[i]));
    // A short value is quick to convert, and the checker may share it between types.
    if (value.length > 16) constantWords.set(value, words);
  }
  return words;
}

export class Context {
  readonly builder: GraphBuilder;
  readonly math: Arithmetic;
  readonly flow: Flow;
  readonly variables = new Map<Variable, Storage>();
  /** Discarded lanes run on, for their neighbours' derivatives. */
  readonly discarded: Slot;
  activation: Activation;
  /** The lanes whose pixels the primitive covers. */
  covered: Node;
  /** Each loop that is not unrolled, and the covered lanes among those that want another turn. */
  readonly loops: { node: Node; coveredLanes: Node }[] = [];
  private readonly arrayOffsets = new Map<Variable, number>();
  private readonly tables = new Map<readonly number[], { node: Node; offset: number }>();

  constructor(stage: Stage) {
    this.builder = new GraphBuilder(stage);
    this.math = new Arithmetic(this.builder);
    this.flow = new Flow(this.builder);
    this.discarded = this.flow.zeros(1);
    this.activation = { result: this.flow.zeros(0), returned: this.flow.zeros(1) };
    this.covered = this.builder.int(-1);
  }

  /** Starts a variable's life, with zeros if there are no values. */
  declare(variable: Variable, values?: readonly Node[]): void {
    const { builder, flow } = this;
    const count = componentCount(variable.type);
    if (count <= MAX_SLOT_COMPONENTS) {
      this.variables.set(variable, new SlotStorage(builder, flow, values ? flow.slot(values) : flow.zeros(count)));
      return;
    }
    // Without recursion no variable is alive twice, so every inlined copy can have the same memory.
    const offset = this.arrayOffsets.get(variable) ?? this.allocate('arrayBytes', count * 16);
    this.arrayOffsets.set(variable, offset);
    const storage = new ScratchStorage(builder, flow, offset);
    if (values) storage.write([...values.keys()], values);
    else storage.clear(count);
    this.variables.set(variable, storage);
  }

  storageOf(variable: Variable): Storage {
    const storage = variable.value ? this.constant(variable.type, variable.value) : this.variables.get(variable);
    if (!storage) throw new Problem(`'${variable.name}' has no value here`, this.builder.at);
    return storage;
  }

  readAll(variable: Variable): readonly Node[] {
    const storage = this.storageOf(variable);
    const count = componentCount(variable.type);
    this.builder.spend(count);
    // A slot's list is replaced, and never changed.
    if (storage instanceof SlotStorage) return storage.slot.values;
    const values: Node[] = [];
    for (let i = 0; i < count; i++) values.push(storage.read(i));
    return values;
  }

  constant(type: Type, value: readonly number[]): Storage {
    const { builder } = this;
    const words = wordsOf(type, value);
    return {
      read: (component, displacement) => {
        if (!displacement || words.length <= MAX_PICKED_CONSTANTS)
          return pick(builder, (i) => builder.int(words[i]), component, displacement);
        const table = this.tableOf(words);
        const node = readPacked(builder, { base: 'scratch', offset: table.offset }, component, displacement);
        node.needs = [table.node];
        return node;
      },
    };
  }

  private tableOf(words: readonly number[]): { node: Node; offset: number } {
    let table = this.tables.get(words);
    if (!table) {
      const offset = this.allocate('tableBytes', Math.ceil(words.length / 4) * 16);
      this.tables.set(
        words,
        (table = { node: this.builder.appendInvariant({ kind: 'table', offset, words }), offset }),
      );
    }
    return table;
  }

  private allocate(use: 'tableBytes' | 'arrayBytes', bytes: number): number {
    const offset = this.builder.findRoom(use, bytes);
    if (offset !== undefined) return offset;
    throw new Problem(
      `the shader's arrays have more than ${PROGRAM_ARRAY_BYTES / 16} components in all`,
      this.builder.at,
    );
  }
}
