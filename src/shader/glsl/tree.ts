// A checked shader: every name is resolved, every expression has a type, and every conversion is spelled out.
import type { Position } from '../problem.js';
import type { BuiltinSignature } from './builtins/index.js';
import type { Dialect } from './dialect.js';
import type { Stage } from './error.js';
import type { Precision, Type } from './types.js';

export interface Variable {
  name: string;
  type: Type;
  at: Position;
  /**
   * `'local'` includes parameters. Built-in variables are inputs, outputs and uniforms whose names start with `gl_`.
   * Each member of a uniform block without an instance name is a uniform; a block with one is a uniform struct, or an
   * array of them.
   */
  storage: 'local' | 'global' | 'input' | 'output' | 'uniform';
  /** The components of a constant: floats as rounded to 32 bits, int signed, uint unsigned, bool 0 or 1. */
  value?: readonly number[];
  flat?: boolean;
  centroid?: boolean;
  /** As in `Field`. */
  precision?: Precision;
  rowMajor?: boolean;
  location?: number;
  /** The uniform block that it is, or that it is a member of. */
  block?: { name: string; isMember: boolean };
  /** The memory layout of that block. */
  packing?: 'shared' | 'packed' | 'std140';
  /** Whether any expression names it. */
  isUsed: boolean;
}

/** Among a fragment shader's variables. */
export const isColorOutput = ({ storage, name }: Variable): boolean =>
  storage === 'output' && !name.startsWith('gl_FragDepth');

export type UnaryOperator = '+' | '-' | '!' | '~';
export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '^';
export type BinaryOperator = ArithmeticOperator | '<' | '>' | '<=' | '>=' | '==' | '!=' | '&&' | '||' | '^^';

export type Expression = { type: Type; at: Position } &
  /** In the form of `Variable.value`. */
  (
    | { kind: 'constant'; value: readonly number[] }
    | { kind: 'variable'; variable: Variable }
    | { kind: 'unary'; operator: UnaryOperator; operand: Expression }
    /** The operands have the types that GLSL allows: a scalar may meet a vector, and a matrix a vector. */
    | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
    | { kind: 'assign'; operator?: ArithmeticOperator; target: Expression; value: Expression }
    | { kind: 'increment'; operator: '+' | '-'; isPrefix: boolean; target: Expression }
    /** `truth` is the value of a constant condition. */
    | { kind: 'conditional'; condition: Expression; whenTrue: Expression; whenFalse: Expression; truth?: boolean }
    | { kind: 'sequence'; first: Expression; second: Expression }
    /** Of a scalar, vector, matrix, array or struct, by GLSL's rules. */
    | { kind: 'construct'; args: readonly Expression[] }
    | { kind: 'swizzle'; object: Expression; components: readonly number[] }
    | { kind: 'field'; object: Expression; index: number }
    | { kind: 'index'; object: Expression; index: Expression }
    | { kind: 'call'; callee: UserFunction; args: readonly Expression[] }
    | { kind: 'builtin'; signature: BuiltinSignature; args: readonly Expression[] }
  );

export type Statement = { at: Position } & (
  | { kind: 'block'; body: readonly Statement[] }
  /** Without an initializer, a variable starts as zeros. */
  | { kind: 'declare'; variable: Variable; initializer?: Expression }
  | { kind: 'expression'; expression: Expression }
  | { kind: 'if'; condition: Expression; whenTrue: Statement; whenFalse?: Statement }
  /** A `for` loop's first clause stands before it in a block. A variable declared in a condition does too, and is assigned. */
  | { kind: 'loop'; testsFirst: boolean; condition?: Expression; step?: Expression; body: Statement }
  /** Each section falls through to the next. */
  | { kind: 'switch'; selector: Expression; sections: readonly SwitchSection[] }
  | { kind: 'return'; value?: Expression }
  | { kind: 'break' | 'continue' | 'discard' }
);

export interface SwitchSection {
  labels: readonly (number | 'default')[];
  body: readonly Statement[];
}

export interface UserFunction {
  name: string;
  result: Type;
  parameters: readonly { variable: Variable; direction: 'in' | 'out' | 'inout' }[];
  /** Every function that is called has one, and none is recursive. */
  body?: Statement;
}

export interface Shader {
  stage: Stage;
  dialect: Dialect;
  /** The names that it declares invariant. */
  invariants: ReadonlySet<string>;
  /** Its inputs, outputs and uniforms as declared, and the built-in ones that it uses. */
  interface: readonly Variable[];
  /** The declarations of its other global variables, to run before `main`. */
  globals: readonly Statement[];
  main: UserFunction;
}

export type TreeNode = Expression | Statement;

export function childrenOf(node: TreeNode): readonly (TreeNode | undefined)[] {
  switch (node.kind) {
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'assign':
      return [node.target, node.value];
    case 'increment':
      return [node.target];
    case 'conditional':
    case 'if':
      return [node.condition, node.whenTrue, node.whenFalse];
    case 'sequence':
      return [node.first, node.second];
    case 'construct':
    case 'call':
    case 'builtin':
      return node.args;
    case 'swizzle':
    case 'field':
      return [node.object];
    case 'index':
      return [node.object, node.index];
    case 'block':
      return node.body;
    case 'declare':
      return [node.initializer];
    case 'expression':
      return [node.expression];
    case 'loop':
      return [node.condition, node.step, node.body];
    case 'switch':
      return [node.selector, ...node.sections.flatMap(({ body }) => body)];
    case 'return':
      return [node.value];
    default:
      return [];
  }
}

/** Whether a node, or any node below it, passes a test. Calls are not followed. */
export const containsNode = (node: TreeNode, test: (part: TreeNode) => boolean): boolean =>
  test(node) || childrenOf(node).some((part) => part && containsNode(part, test));

/** The variable that an expression is, or is a part of. */
export function rootOf(expression: Expression): Variable | undefined {
  while ('object' in expression) expression = expression.object;
  return expression.kind === 'variable' ? expression.variable : undefined;
}
