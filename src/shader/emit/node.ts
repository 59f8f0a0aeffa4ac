// The instructions between lowering and bytes: single assignments in one list, with markers for branches and loops.
import type { Value } from '../glsl/builder.js';
import type { VectorOperation } from './operations.js';

/** What an address is relative to. `record` is the vertex block or the fragment in hand, and the last four are its own. */
export type Base = 'uniforms' | 'scratch' | 'record' | 'positions' | 'varyings' | 'arrays' | 'carried';
export type Shift = 'shl' | 'shr_s' | 'shr_u';
export type LaneOperation = Shift | 'div_s' | 'div_u';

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
  /** Where each lane is in a vector, in bytes. */
  | { kind: 'laneOffsets' }
  | VectorOperation
  | { kind: 'shift'; operation: Shift; count: number }
  /** What has no vector instruction. A constant second operand is in `right`, for the engine to simplify. */
  | { kind: 'eachLane'; operation: LaneOperation; right?: number }
  | { kind: 'shuffle'; lanes: readonly number[] }
  /** The first argument of a gather or a scatter has each lane's further offset in bytes. A splat may have one too. */
  | ({ kind: 'load' | 'splat' | 'gather' | 'store' | 'scatter' } & Address)
  | { kind: 'clear'; offset: number; bytes: number }
  | { kind: 'table'; offset: number; words: readonly number[] }
  | LookUp
  /** One of the vectors that the look-up in `needs` gives. */
  | { kind: 'result'; channel: number }
  /** The first argument on entering its region, and the second after each time through it. */
  | { kind: 'phi' }
  /** Opens a region. It is skipped, or left at its `exit`, when the argument has no lane set. */
  | { kind: 'if' | 'loop'; phis: Node[]; spansSweeps?: boolean }
  | { kind: 'exit' | 'end'; opening: Node }
  /** Ends a sweep. */
  | { kind: 'cut' }
  /** A record skips the rest of its sweep, and of its region, when the argument has no lane set. */
  | { kind: 'gate' }
  /** Makes no code: it only holds others alive. */
  | { kind: 'group' };

export const CONTROL_FLOW: ReadonlySet<Instruction['kind']> = new Set(['if', 'loop', 'exit', 'end', 'cut'] as const);

export interface Node extends Value {
  readonly id: number;
  instruction: Instruction;
  args: Node[];
  constant: number | undefined;
  /** The same for a whole draw and, addresses apart, in all lanes. */
  isInvariant: boolean;
  /** It depends on nothing but its arguments. */
  isPure: boolean;
  /** Its region has closed, so an equal instruction must be made anew. */
  isStale: boolean;
  /** The innermost branch or loop that it is in. */
  region: Node | undefined;
  /** What must also run if this does, though it is no argument. */
  needs: Node[] | undefined;
}

export function openingOf(node: Node): Node {
  const { instruction } = node;
  return instruction.kind === 'end' || instruction.kind === 'exit' ? instruction.opening : node;
}

export const phisOf = ({ instruction }: Node): Node[] => ('phis' in instruction ? instruction.phis : []);

/** Whether it opens, leaves or ends a region with a look-up in it. */
export function spansSweeps(node: Node): boolean {
  const { instruction } = openingOf(node);
  return 'phis' in instruction && instruction.spansSweeps === true;
}
