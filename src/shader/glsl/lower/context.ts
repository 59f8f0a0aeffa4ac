// The state of lowering one function of a stage, with all that it inlines.
import { remembered } from '../../../common/memoize.js';
import { PROGRAM_ARRAY_BYTES } from '../../../device/generated/layout.js';
import { Builder } from '../../ir/builder.js';
import type { Node } from '../../ir/node.js';
import { bitsOf } from '../../ir/operations.js';
import { Problem } from '../../problem.js';
import { Arithmetic } from '../builtins/arithmetic.js';
import type { Stage } from '../error.js';
import type { Expression, UserFunction, Variable } from '../tree.js';
import { type ScalarKind, type Type, componentCount } from '../types.js';
import { Flow, type Register } from './flow.js';
import { scalarsOf } from './scalars.js';
import { RegisterStorage, ScratchStorage, type Storage, pick, readPacked } from './storage.js';

/** Larger variables go to memory, and larger constants become tables if they are indexed at run time. */
const MAX_REGISTER_COMPONENTS = 32;
const MAX_PICKED_CONSTANTS = 8;

/** The function that is being inlined. The masks gather the lanes that have returned, or continued its innermost loop. */
export interface CallFrame {
  result: Register;
  returned: Register;
  continued?: Register;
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
  readonly builder: Builder;
  readonly math: Arithmetic;
  readonly flow: Flow;
  readonly variables = new Map<Variable, Storage>();
  /** Discarded lanes go on as helper lanes, for their neighbours' derivatives. */
  readonly discarded: Register;
  frame: CallFrame;
  /** The lanes whose pixels the primitive covers. */
  covered: Node;
  private readonly arrayOffsets: Map<Variable, number>;
  private readonly tables = new Map<readonly number[], { node: Node; offset: number }>();

  /** A stage's functions share their memory: `sibling` is any other one. */
  constructor(stage: Stage, sibling?: Context) {
    this.builder = new Builder(stage === 'fragment', sibling?.builder.scratch);
    this.arrayOffsets = sibling?.arrayOffsets ?? new Map<Variable, number>();
    this.math = new Arithmetic(this.builder);
    this.flow = new Flow(this.builder);
    this.discarded = this.flow.zeros(1);
    this.frame = { result: this.flow.zeros(0), returned: this.flow.zeros(1) };
    this.covered = this.builder.int(-1);
  }

  /** Lowers a call of a user function. Only a whole stage has any: a constant expression does not. */
  call?(callee: UserFunction, args: readonly Expression[]): readonly Node[];

  /** Starts a variable's life, with zeros if there are no values. */
  declare(variable: Variable, values?: readonly Node[]): void {
    const { builder, flow } = this;
    const count = componentCount(variable.type);
    if (count <= MAX_REGISTER_COMPONENTS) {
      this.variables.set(
        variable,
        new RegisterStorage(builder, flow, values ? flow.register(values) : flow.zeros(count)),
      );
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
    // A register's list is replaced, and never changed.
    if (storage instanceof RegisterStorage) return storage.register.values;
    const values: Node[] = [];
    for (let i = 0; i < count; i++) values.push(storage.read(i));
    return values;
  }

  constant(type: Type, value: readonly number[]): Storage {
    const { builder } = this;
    const words = wordsOf(type, value);
    return {
      read: (component, dynamic) => {
        if (!dynamic || words.length <= MAX_PICKED_CONSTANTS)
          return pick(builder, (i) => builder.int(words[i]), component, dynamic);
        const table = this.tableOf(words);
        const node = readPacked(builder, { base: 'scratch', offset: table.offset }, component, dynamic);
        node.dependencies = [table.node];
        return node;
      },
    };
  }

  private tableOf(words: readonly number[]): { node: Node; offset: number } {
    return remembered(this.tables, words, () => {
      const offset = this.allocate('tableBytes', Math.ceil(words.length / 4) * 16);
      return { node: this.builder.appendInvariant({ kind: 'table', offset, words }), offset };
    });
  }

  allocate(use: 'tableBytes' | 'arrayBytes', bytes: number): number {
    const offset = this.builder.scratch.allocate(use, bytes);
    if (offset !== undefined) return offset;
    throw new Problem(
      `the shader's arrays have more than ${PROGRAM_ARRAY_BYTES / 16} components in all`,
      this.builder.at,
    );
  }
}
