// Memoizes what a loop computes from its induction variables and uniforms alone, such as a filter's angles and weights.
// That is the same for every quad, so the first quad to reach an iteration writes a row of a table, and the others load
// it.
import { remembered } from '../../common/memoize.js';
import type { Graph } from '../ir/graph.js';
import { type Instruction, type Node, phisOf } from '../ir/node.js';
import { OPERATIONS, type Operation } from '../ir/operations.js';
import { costOf } from './costs.js';
import { eliminateDeadCode } from './dead-code.js';

/** The iterations that do not fit share the last row, which is written every time. */
const TABLE_BYTES = 1 << 15;
const MAX_COLUMNS = 64;
/** The table starts with a vector that says where its first unwritten row is. */
const FIRST_ROW = 16;
/** In simple instructions. */
const COST = { worthLoading: 4, table: 10 };

/** A value that depends only on invariants and its loop's induction variables. */
interface Derived {
  loop: Node;
  /** Of it and all that it is made from. */
  cost: number;
}

function isInductionVariable(phi: Node): boolean {
  const [first, next] = phi.args;
  return first.isInvariant && next.isPure && next.args.every((arg) => arg === phi || arg.isInvariant);
}

function findDerivedValues(body: readonly Node[]): Map<Node, Derived> {
  const values = new Map<Node, Derived>();
  const openLoops = new Set<Node>();
  body.forEach((node) => {
    const { instruction } = node;
    if (instruction.kind === 'loop') {
      openLoops.add(node);
      for (const phi of instruction.phis.filter(isInductionVariable)) values.set(phi, { loop: node, cost: 0 });
    } else if (instruction.kind === 'end') {
      openLoops.delete(instruction.opening);
    } else if (node.isPure && openLoops.size > 0) {
      const args = node.args.filter((arg) => !arg.isInvariant).map((arg) => values.get(arg));
      const loop = args[0]?.loop;
      if (loop && openLoops.has(loop) && args.every((arg) => arg?.loop === loop))
        values.set(node, { loop, cost: args.reduce((sum, arg) => sum + (arg?.cost ?? 0), costOf(node)) });
    }
  });
  return values;
}

/** For each loop, the costly derived values that have a user which is not derived. */
function chooseColumns(derived: ReadonlyMap<Node, Derived>, body: readonly Node[]): Map<Node, Set<Node>> {
  const columns = new Map<Node, Set<Node>>();
  [...body, ...body.flatMap(phisOf)].forEach((user) => {
    if (derived.has(user)) return;
    user.args.forEach((arg) => {
      const value = derived.get(arg);
      if (value && value.cost >= COST.worthLoading) remembered(columns, value.loop, () => new Set()).add(arg);
    });
  });
  return columns;
}

/** Replaces the columns with loads, and returns the instructions that must now start each iteration. */
function writeTable(graph: Graph, loop: Node, formulas: readonly Node[], columns: readonly Node[], offset: number) {
  const added: Node[] = [];
  let region = loop;
  function add(instruction: Instruction, args: Node[] = [], dependencies?: Node[]): Node {
    const node = Object.assign(graph.create(instruction, args), { region, dependencies });
    added.push(node);
    return node;
  }
  const operate = (operation: Operation, a: Node, b: Node) => add(OPERATIONS[operation], [a, b]);
  const rowBytes = columns.length * 4;
  const addressOf = (column: number) => ({ base: 'scratch', offset: offset + FIRST_ROW + column * 4 }) as const;

  const row = Object.assign(graph.create({ kind: 'phi' }, [graph.int(0)]), { region });
  const lastRow = graph.int((Math.floor((TABLE_BYTES - FIRST_ROW) / rowBytes) - 1) * rowBytes);
  const nextRow = operate('i32x4.min_s', operate('i32x4.add', row, graph.int(rowBytes)), lastRow);
  row.args.push(nextRow);
  phisOf(loop).push(row);

  const emptied = graph.appendInvariant({ kind: 'table', offset, words: [0] });
  const unwritten = add({ kind: 'load', base: 'scratch', offset }, [], [emptied]);
  const opening = (region = add({ kind: 'if', phis: [] }, [operate('i32x4.ge_s', row, unwritten)]));
  const copies = new Map<Node, Node>();
  const copyOf = (node: Node): Node => copies.get(node) ?? node;
  for (const node of formulas) copies.set(node, add(node.instruction, node.args.map(copyOf), node.dependencies));
  const writes = columns.map((node, column) => add({ kind: 'scatter', ...addressOf(column) }, [row, copyOf(node)]));
  writes.push(add({ kind: 'store', base: 'scratch', offset }, [nextRow]));
  add({ kind: 'end', opening });

  columns.forEach((node, column) => {
    Object.assign(node, { instruction: { kind: 'splat', ...addressOf(column) }, args: [row], dependencies: writes });
  });
  return added;
}

export function tabulateLoops(graph: Graph): void {
  const derived = findDerivedValues(graph.body);
  if (derived.size === 0) return;
  const formulasByLoop = new Map<Node, Node[]>();
  for (const [node, { loop }] of derived) if (node.isPure) remembered(formulasByLoop, loop, () => []).push(node);
  for (const [loop, chosen] of chooseColumns(derived, graph.body)) {
    const formulas = formulasByLoop.get(loop) ?? [];
    const columns = [...chosen].slice(0, MAX_COLUMNS);
    const saving = formulas.reduce((sum, node) => sum + costOf(node), -columns.length);
    const offset = saving > COST.table ? graph.scratch.allocate('tableBytes', TABLE_BYTES) : undefined;
    if (offset === undefined) continue;
    graph.insertAfter(loop, writeTable(graph, loop, formulas, columns, offset));
  }
  eliminateDeadCode(graph);
}
