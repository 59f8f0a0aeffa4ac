// What a loop works out from its counter and uniforms alone, such as a filter's angles and weights, is the same for every
// record. The first record to reach a turn writes those values to a row of a table, and the others only load them.
import { remembered } from '../../common/memoize.js';
import type { Operation } from '../glsl/builder.js';
import type { Graph } from './graph.js';
import { type Instruction, type Node, phisOf } from './node.js';
import type { NodeSet } from './node-set.js';
import { OPERATIONS } from './operations.js';

/** The turns that do not fit share the last row, which is written every time. */
const TURN_TABLE_BYTES = 1 << 15;
const MAX_COLUMNS = 64;
/** The table starts with a vector that says where its first unwritten row is. */
const FIRST_ROW = 16;
/** In simple instructions. */
const COST = { slow: 5, lanes: 8, worthLoading: 4, table: 10 };

/** A value that depends on nothing but invariants and the number of its loop's turn. */
interface Steady {
  loop: Node;
  /** Of it and all that it is made from. */
  cost: number;
}

/** A row holds one word for all lanes. */
const isUniform = ({ isInvariant, instruction }: Node): boolean => isInvariant && instruction.kind !== 'laneOffsets';

function isCounter(phi: Node): boolean {
  const [first, next] = phi.args;
  return isUniform(first) && next.isPure && next.args.every((arg) => arg === phi || isUniform(arg));
}

function costOf({ instruction }: Node): number {
  if (instruction.kind === 'gather' || instruction.kind === 'eachLane') return COST.lanes;
  return instruction.kind === 'operation' && instruction.isSlow ? COST.slow : 1;
}

function findSteadyValues(body: readonly Node[]): Map<Node, Steady> {
  const values = new Map<Node, Steady>();
  const openLoops = new Set<Node>();
  body.forEach((node) => {
    const { instruction } = node;
    if (instruction.kind === 'loop') {
      openLoops.add(node);
      for (const phi of instruction.phis.filter(isCounter)) values.set(phi, { loop: node, cost: 0 });
    } else if (instruction.kind === 'end') {
      openLoops.delete(instruction.opening);
    } else if (node.isPure && openLoops.size > 0) {
      const args = node.args.filter((arg) => !isUniform(arg)).map((arg) => values.get(arg));
      const loop = args[0]?.loop;
      if (loop && openLoops.has(loop) && args.every((arg) => arg?.loop === loop))
        values.set(node, { loop, cost: args.reduce((sum, arg) => sum + (arg?.cost ?? 0), costOf(node)) });
    }
  });
  return values;
}

/** For each loop, the costly steady values that anything else takes. */
function chooseColumns(steady: ReadonlyMap<Node, Steady>, live: NodeSet): Map<Node, Set<Node>> {
  const columns = new Map<Node, Set<Node>>();
  live.nodes.forEach((user) => {
    if (steady.has(user)) return;
    user.args.forEach((arg) => {
      const value = steady.get(arg);
      if (value && value.cost >= COST.worthLoading) remembered(columns, value.loop, () => new Set()).add(arg);
    });
  });
  return columns;
}

/** Turns the columns into loads, and returns the instructions that must now start each turn. */
function writeTable(graph: Graph, loop: Node, formulas: readonly Node[], columns: readonly Node[], offset: number) {
  const added: Node[] = [];
  let region = loop;
  function add(instruction: Instruction, args: Node[] = [], needs?: Node[]): Node {
    const node = Object.assign(graph.create(instruction, args), { region, needs });
    added.push(node);
    return node;
  }
  const operate = (operation: Operation, a: Node, b: Node) => add(OPERATIONS[operation], [a, b]);
  const rowBytes = columns.length * 4;
  const cellOf = (column: number) => ({ base: 'scratch', offset: offset + FIRST_ROW + column * 4 }) as const;

  const row = Object.assign(graph.create({ kind: 'phi' }, [graph.int(0)]), { region });
  const lastRow = graph.int((Math.floor((TURN_TABLE_BYTES - FIRST_ROW) / rowBytes) - 1) * rowBytes);
  const nextRow = operate('i32x4.min_s', operate('i32x4.add', row, graph.int(rowBytes)), lastRow);
  row.args.push(nextRow);
  phisOf(loop).push(row);

  const emptied = graph.appendInvariant({ kind: 'table', offset, words: [0] });
  const unwritten = add({ kind: 'load', base: 'scratch', offset }, [], [emptied]);
  const opening = (region = add({ kind: 'if', phis: [] }, [operate('i32x4.ge_s', row, unwritten)]));
  const copies = new Map<Node, Node>();
  const copyOf = (node: Node): Node => copies.get(node) ?? node;
  for (const node of formulas) copies.set(node, add(node.instruction, node.args.map(copyOf), node.needs));
  const writes = columns.map((node, column) => add({ kind: 'scatter', ...cellOf(column) }, [row, copyOf(node)]));
  writes.push(add({ kind: 'store', base: 'scratch', offset }, [nextRow]));
  add({ kind: 'end', opening });

  columns.forEach((node, column) => {
    Object.assign(node, { instruction: { kind: 'splat', ...cellOf(column) }, args: [row], needs: writes });
  });
  return added;
}

/** Returns whether the graph has changed. */
export function tabulateTurns(graph: Graph, live: NodeSet): boolean {
  const steady = findSteadyValues(graph.body.filter((node) => live.has(node) || node.instruction.kind === 'end'));
  const formulasByLoop = new Map<Node, Node[]>();
  for (const [node, { loop }] of steady) if (node.isPure) remembered(formulasByLoop, loop, () => []).push(node);
  let hasChanged = false;
  for (const [loop, chosen] of chooseColumns(steady, live)) {
    const formulas = formulasByLoop.get(loop) ?? [];
    const columns = [...chosen].slice(0, MAX_COLUMNS);
    const saving = formulas.reduce((sum, node) => sum + costOf(node), -columns.length);
    const offset = saving > COST.table ? graph.findRoom('tableBytes', TURN_TABLE_BYTES) : undefined;
    if (offset === undefined) continue;
    graph.insertAfter(loop, writeTable(graph, loop, formulas, columns, offset));
    hasChanged = true;
  }
  return hasChanged;
}
