// Walks over the checked tree.
import type { Expression, Statement, Variable } from './tree.js';

export type Piece = Expression | Statement;

export function partsOf(piece: Piece): readonly (Piece | undefined)[] {
  switch (piece.kind) {
    case 'unary':
      return [piece.operand];
    case 'binary':
      return [piece.left, piece.right];
    case 'assign':
      return [piece.target, piece.value];
    case 'increment':
      return [piece.target];
    case 'conditional':
    case 'if':
      return [piece.condition, piece.whenTrue, piece.whenFalse];
    case 'sequence':
      return [piece.first, piece.second];
    case 'construct':
    case 'call':
    case 'builtin':
      return piece.args;
    case 'swizzle':
    case 'field':
      return [piece.object];
    case 'index':
      return [piece.object, piece.index];
    case 'block':
      return piece.body;
    case 'declare':
      return [piece.initializer];
    case 'expression':
      return [piece.expression];
    case 'loop':
      return [piece.condition, piece.step, piece.body];
    case 'switch':
      return [piece.selector, ...piece.sections.flatMap(({ body }) => body)];
    case 'return':
      return [piece.value];
    default:
      return [];
  }
}

/** Whether a piece, or any part of it, passes a test. Calls are not followed. */
export const holdsPart = (piece: Piece, test: (part: Piece) => boolean): boolean =>
  test(piece) || partsOf(piece).some((part) => part && holdsPart(part, test));

/** The variable that an expression is, or is a part of. */
export function rootOf(expression: Expression): Variable | undefined {
  while ('object' in expression) expression = expression.object;
  return expression.kind === 'variable' ? expression.variable : undefined;
}
