// Shows a function's IR as text, for tests and for whoever works on a pass.
import type { Graph } from './graph.js';
import { type Instruction, type Node, phisOf, sourceOf } from './node.js';
import { floatOf } from './operations.js';

function nameOf(instruction: Instruction): string {
  if ('base' in instruction) return `${instruction.kind} ${instruction.base}+${instruction.offset}`;
  switch (instruction.kind) {
    case 'operation':
      return instruction.name;
    case 'shift':
      return `${instruction.operation}<${instruction.count}>`;
    case 'scalarized':
      return instruction.operation + (instruction.right === undefined ? '' : `<${instruction.right}>`);
    case 'shuffle':
      return `shuffle<${instruction.lanes.join('')}>`;
    case 'call':
      return `call ${instruction.callee}`;
    default:
      return instruction.kind;
  }
}

/** Small integers, and −1, would make odd floats. */
const showConstant = (bits: number): string =>
  Math.abs(bits) < 2 ** 23 ? String(bits) : `${Number(floatOf(bits).toPrecision(7))}f`;

/** Values are numbered as they first appear, so equal code prints alike. */
export function print({ prologue, body }: Pick<Graph, 'prologue' | 'body'>): string {
  const numbers = new Map<Node, number>();
  const lines: string[] = [];
  let depth = 0;
  const write = (line: string) => lines.push('  '.repeat(depth) + line);

  function show(value: Node): string {
    const { instruction, constant } = value;
    if (constant !== undefined) return showConstant(constant);
    if (instruction.kind === 'load' && instruction.base === 'record') return `input+${instruction.offset}`;
    if (instruction.kind === 'result') return `${show(sourceOf(value))}.${'rgba'[instruction.channel]}`;
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return `v${numbers.get(value)}`;
  }

  function define(node: Node): void {
    const hasValue = node.type !== 'none' || node.instruction.kind === 'lookUp';
    const result = hasValue ? `${show(node)}${node.type === 'none' ? '' : `: ${node.type}`} = ` : '';
    write(`${result}${nameOf(node.instruction)} ${node.args.map(show).join(', ')}`.trimEnd());
  }

  for (const node of [...prologue, ...body]) {
    const { instruction } = node;
    if (node === body[0] && prologue.length > 0) write('for each quad:');
    if (instruction.kind === 'loop') {
      write('loop');
      depth++;
      instruction.phis.forEach(define);
    } else if (instruction.kind === 'exit') {
      write(`exit unless ${show(instruction.opening.args[0])}`);
    } else if (instruction.kind === 'end') {
      depth--;
      write('end');
      if (instruction.opening.instruction.kind === 'if') phisOf(instruction.opening).forEach(define);
    } else if (instruction.kind !== 'nop') {
      define(node);
      if (instruction.kind === 'if') depth++;
    }
  }
  return lines.join('\n');
}
