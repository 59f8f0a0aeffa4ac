// Evaluates the 32-bit integer expressions of #if, #elif and #line.
import { Problem } from '../../problem.js';
import { MAX_NESTING } from '../limits.js';
import { type Directive, type Lexeme, expectEnd, expected } from './token.js';

type Operation = (a: number, b: number) => number | boolean;

/** The loosest first. */
const LEVELS: Record<string, Operation>[] = [
  { '||': (a, b) => a !== 0 || b !== 0 },
  { '&&': (a, b) => a !== 0 && b !== 0 },
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b },
  { '<<': (a, b) => a << b, '>>': (a, b) => a >> b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': Math.imul, '/': (a, b) => a / b, '%': (a, b) => a % b },
];
const BINARY = new Map(
  LEVELS.flatMap((operations, level) => Object.entries(operations).map(([text, apply]) => [text, { level, apply }])),
);
const UNARY = new Map<string, (value: number) => number>([
  ['+', (value) => value],
  ['-', (value) => -value | 0],
  ['~', (value) => ~value],
  ['!', (value) => Number(value === 0)],
]);

function integerValue({ text, at }: Lexeme): number {
  const match = /^(?:(0[0-7]*)|([1-9]\d*|0x[\da-f]+))u?$/i.exec(text);
  if (!match) throw new Problem(`the preprocessor takes integers only, and '${text}' is not one`, at);
  const value = match[1] ? parseInt(match[1], 8) : Number(match[2]);
  if (value >= 2 ** 32) throw new Problem(`'${text}' does not fit in 32 bits`, at);
  return value | 0;
}

/** Reads the operands of a directive, whose macros have been expanded. */
export class ExpressionReader {
  private next = 0;
  private depth = 0;

  constructor(
    private readonly directive: Directive,
    /** Desktop GLSL reads a name that is no macro as 0; GLSL ES refuses it. */
    private readonly allowsUnknownNames: boolean,
  ) {}

  get isDone(): boolean {
    return this.next >= this.directive.operands.length;
  }

  read(): number {
    return this.readBinary(0, true);
  }

  readLast(): number {
    const value = this.read();
    expectEnd(this.directive, this.next);
    return value;
  }

  /** What `&&` or `||` passes over is not live: it must be well formed, but need have no value. */
  private readBinary(leastLevel: number, isLive: boolean): number {
    let left = this.readOperand(isLive);
    while (!this.isDone) {
      const { text, at } = this.directive.operands[this.next];
      const operator = BINARY.get(text);
      if (!operator || operator.level < leastLevel) break;
      this.next++;
      const isDecided = text === (left === 0 ? '&&' : '||');
      const right = this.readBinary(operator.level + 1, isLive && !isDecided);
      if (isLive && right === 0 && (text === '/' || text === '%')) throw new Problem('division by zero', at);
      left = Number(operator.apply(left, right)) | 0;
    }
    return left;
  }

  private readOperand(isLive: boolean): number {
    const token = this.directive.operands.at(this.next++);
    if (token?.kind === 'number') return integerValue(token);
    if (token?.kind === 'word') {
      if (!isLive || this.allowsUnknownNames) return 0;
      throw new Problem(`'${token.text}' is not a macro with a value`, token.at);
    }
    const unary = token && UNARY.get(token.text);
    if (!token || (!unary && token.text !== '(')) throw expected('an integer', this.directive, this.next - 1);
    if (++this.depth > MAX_NESTING)
      throw new Problem(`the expression nests deeper than the limit of ${MAX_NESTING}`, token.at);
    const value = unary ? unary(this.readOperand(isLive)) : this.readBinary(0, isLive);
    if (!unary && this.directive.operands.at(this.next++)?.text !== ')')
      throw expected("')'", this.directive, this.next - 1);
    this.depth--;
    return value;
  }
}
