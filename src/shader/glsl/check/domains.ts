// A browser works out constant expressions itself, and gives zero for a function whose argument is out of its domain.
import type { Expression } from '../tree.js';
import type { Context } from './context.js';
import { constantValue, isConstant } from './values.js';

const OUTSIDE = new Map<string, (x: number, y: number) => boolean>([
  ['asin', (x) => Math.abs(x) > 1],
  ['acos', (x) => Math.abs(x) > 1],
  ['acosh', (x) => x < 1],
  ['atanh', (x) => Math.abs(x) >= 1],
  ['pow', (x, y) => x < 0 || (x === 0 && y <= 0)],
  ['log', (x) => x <= 0],
  ['log2', (x) => x <= 0],
  ['sqrt', (x) => x < 0],
  ['inversesqrt', (x) => x <= 0],
]);

export function foldAsBrowsers(context: Context, name: string, call: Expression & { kind: 'builtin' }): Expression {
  const isOutside = OUTSIDE.get(name);
  if (!isOutside || !context.dialect.webgl || !isConstant(context, call)) return call;
  const [results, xs, ys = xs] = [call, ...call.args].map((part) => constantValue(context, part, name));
  const value = results.map((result, i) => (isOutside(xs[i], ys[i]) ? 0 : result));
  return { kind: 'constant', at: call.at, type: call.type, value };
}
