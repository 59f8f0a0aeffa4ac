// The intermediate representation: static single assignment form, as one list with markers for branches and loops. It
// knows no source language. A front end makes it through `Builder`, `print` shows it, and `validate` checks these rules:
//
// - A value is one 32-bit scalar in each lane of a quad: four vertices, or 2×2 pixels. Vectors and structs are gone.
// - Floats and integers may be taken for each other, bit for bit. A mask is all ones or zero. Only a mask can be a
//   condition, and no float operation takes one.
// - Control flow is structured. Each `if` and `loop` has one `end`, regions nest, and a loop has one `exit`, which is
//   outside any branch of its own.
// - Divergence is explicit. A region runs in all lanes if any lane needs it, also a lane of another quad. So its code
//   must leave the others as they are, by `select`. Nothing may trap in any lane.
// - A node follows its arguments in the list, and a value leaves a branch only through a phi. Constants, phis, results
//   of look-ups and loads of inputs are not in the list.
// - An invariant node has only invariant arguments, and is in the prologue unless it is a constant.
// - Nodes that touch memory keep their order. A node is live only if a root reaches it through `args`,
//   `dependencies` and `region`, so a load must name the stores that it reads as dependencies.
import type { LaneOperation, Shift, ValueType, VectorOperation } from './operations.js';

/**
 * What an address is relative to. `batch` has the spill slots that a batch's quads share. The last five are the current
 * quad's own: `record` is its vertex block or fragment.
 */
export type Base = 'uniforms' | 'scratch' | 'batch' | 'record' | 'positions' | 'varyings' | 'arrays' | 'spills';
export interface Address {
  base: Base;
  offset: number;
}

/**
 * The arguments are a sampler, and then the vector for each of `fields`, which are places in a `SampleRequest`.
 * `settings` are the last arguments of the core's `lookUp`.
 */
export interface LookUp {
  kind: 'lookUp';
  fields: number[];
  settings: number[];
}

export type Instruction =
  | { kind: 'constant' | 'select' }
  /** Each lane's byte offset within a vector. */
  | { kind: 'laneOffsets' }
  | VectorOperation
  | { kind: 'shift'; operation: Shift; count: number }
  /** A constant second operand is in `right`, where the engine can strength-reduce it. */
  | { kind: 'scalarized'; operation: LaneOperation; right?: number }
  | { kind: 'shuffle'; lanes: readonly number[] }
  /** An extra first argument is a further offset in bytes: each lane's own for a gather or a scatter, else lane 0's. */
  | ({ kind: 'load' | 'splat' | 'gather' | 'store' | 'scatter' } & Address)
  | { kind: 'clear'; offset: number; bytes: number }
  | { kind: 'table'; offset: number; words: readonly number[] }
  | LookUp
  /** One of the vectors that the look-up in `dependencies` gives. */
  | { kind: 'result'; channel: number }
  /** Runs a subroutine of the stage, by its number. Arguments and results pass through the quad's arrays. */
  | { kind: 'call'; callee: number }
  /** The first argument on entering its region, and the second after each time through it. */
  | { kind: 'phi' }
  /** Opens a region. It is skipped, or left at its `exit`, when the argument has no lane set. */
  | { kind: 'if' | 'loop'; phis: Node[]; spansSegments?: boolean }
  | { kind: 'exit' | 'end'; opening: Node }
  /** Ends a segment. Only the passes make this and `guard`. */
  | { kind: 'cut' }
  /** A quad skips the rest of its segment, and of its region, when the argument has no lane set. */
  | { kind: 'guard' }
  /** Makes no code: it only keeps its dependencies live. */
  | { kind: 'nop' };

export const CONTROL_FLOW: ReadonlySet<Instruction['kind']> = new Set(['if', 'loop', 'exit', 'end', 'cut'] as const);

export interface Node {
  readonly id: number;
  instruction: Instruction;
  args: Node[];
  type: ValueType;
  /** The bits of a value that is known at compile time, as a signed integer. */
  constant: number | undefined;
  /** The same in all lanes, throughout a draw. */
  isInvariant: boolean;
  /** It depends on nothing but its arguments. */
  isPure: boolean;
  /** Its region has closed, so value numbering must not use it again. */
  isOutOfScope: boolean;
  /** The innermost branch or loop that it is in. */
  region: Node | undefined;
  /** What must also run if this does, though it is no argument. */
  dependencies: Node[] | undefined;
}

/** The type of one of several values. A constant can be of any. */
export function commonType(values: readonly Node[]): ValueType {
  let type: ValueType | undefined;
  for (const value of values) {
    if (value.constant === 0 || value.constant === -1) continue;
    type = type === undefined || type === value.type ? value.type : 'bits';
  }
  return type ?? 'mask';
}

export function resultType(instruction: Instruction, args: readonly Node[]): ValueType {
  switch (instruction.kind) {
    case 'operation':
      return instruction.result ?? commonType(args);
    case 'select':
      return commonType([args[0], args[1]]);
    case 'shuffle':
      return args[0].type;
    case 'shift':
    case 'scalarized':
    case 'laneOffsets':
      return 'int';
    case 'constant':
    case 'load':
    case 'splat':
    case 'gather':
    case 'result':
    case 'phi':
      return 'bits';
    default:
      return 'none';
  }
}

export const isOperation = ({ instruction }: Node, name: VectorOperation['name']): boolean =>
  instruction.kind === 'operation' && instruction.name === name;

/** The node in the list that makes a value: for a look-up's result, the look-up. */
export const sourceOf = (value: Node): Node => (value.instruction.kind === 'result' ? value.dependencies![0] : value);

export function openingOf(node: Node): Node {
  const { instruction } = node;
  return instruction.kind === 'end' || instruction.kind === 'exit' ? instruction.opening : node;
}

export const phisOf = ({ instruction }: Node): Node[] => ('phis' in instruction ? instruction.phis : []);

/** Whether it opens, leaves or ends a region with a look-up or a call in it. */
export function spansSegments(node: Node): boolean {
  const { instruction } = openingOf(node);
  return 'phis' in instruction && instruction.spansSegments === true;
}

/** Some of a graph's nodes, in the order in which they were added. A `Set` costs several times as much. */
export class NodeSet {
  readonly nodes: Node[] = [];
  private readonly marks: Uint8Array;

  constructor(nodeCount: number) {
    this.marks = new Uint8Array(nodeCount);
  }

  has(node: Node): boolean {
    return this.marks[node.id] === 1;
  }

  readonly add = (node: Node): void => {
    if (this.marks[node.id]) return;
    this.marks[node.id] = 1;
    this.nodes.push(node);
  };
}
