// Chooses among the overloads of a function.
import { type Position, Problem } from '../../problem.js';
import { type BuiltinSignature, findBuiltin } from '../builtins/index.js';
import { extensionOf, hasBuiltin, isOverloadOf100 } from '../builtins/versions.js';
import { isHeldTo100 } from '../dialect.js';
import { MAX_TEXEL_OFFSET, MIN_TEXEL_OFFSET } from '../limits.js';
import { replacementHint } from '../parse/words.js';
import type { Expression } from '../tree.js';
import { type Type, typeName } from '../types.js';
import type { Context, FunctionRecord } from './context.js';
import { foldAsBrowsers } from './domains.js';
import { canWiden, convert, isInteger, sameType, widen } from './type-rules.js';
import { checkWritable, constantValue } from './values.js';

const MOST_BUILTIN_ARGUMENTS = 5;

export const typeList = (values: readonly { type: Type }[]) => values.map(({ type }) => typeName(type)).join(', ');

/** The built-in function that takes exactly these types, in the shader's language. */
export function builtinFor(
  context: Context,
  name: string,
  types: readonly Type[],
  stage = context.stage,
): BuiltinSignature | undefined {
  const { dialect } = context;
  const isKnown = hasBuiltin(dialect, stage, name) && (!isHeldTo100(dialect) || isOverloadOf100(name, types));
  return isKnown ? findBuiltin(name, types, stage) : undefined;
}

function unknownFunction({ dialect, stage }: Context, name: string, at: Position): Problem {
  const other = stage === 'vertex' ? 'fragment' : 'vertex';
  const extension = dialect.version === 100 && extensionOf(name);
  if (hasBuiltin(dialect, other, name)) return new Problem(`${name} is only available in ${other} shaders`, at);
  if (extension) return new Problem(`${name} needs the extension ${extension}`, at);
  return new Problem(`no function '${name}' is declared before this point${replacementHint(name, dialect)}`, at);
}

export function checkCall(context: Context, name: string, args: Expression[], at: Position): Expression {
  const symbol = context.find(name);
  if (symbol && symbol.kind !== 'functions')
    throw new Problem(`'${name}' is a ${symbol.kind} here, not a function`, at);
  if (!symbol && !hasBuiltin(context.dialect, context.stage, name)) throw unknownFunction(context, name, at);
  const exact = symbol?.overloads.get(typeList(args));
  if (exact && conversionCount(exact, args) === 0) return callUser(context, exact, args, at);
  const builtin = callBuiltin(context, name, args, at);
  if (builtin) return builtin;

  const overloads = [...(symbol?.overloads.values() ?? [])];
  if (!context.strict) {
    const closest = closestOverload(overloads, args, at);
    const call = closest ? callUser(context, closest, args, at) : callBuiltinWidened(context, name, args, at);
    if (call) return call;
  }
  const types = args.map((arg) => arg.type);
  if (!symbol && builtinFor(context, name, types, 'fragment')) {
    throw new Problem(`${name}(${typeList(args)}) is only available in fragment shaders`, at);
  }
  const known = [...(symbol?.overloads.keys() ?? [])].slice(0, 4).map((list) => `(${list})`);
  throw new Problem(
    `'${name}' cannot be called with (${typeList(args)})${symbol ? `; it takes ${known.join(' or ')}` : ''}`,
    at,
  );
}

/** Infinite if the arguments cannot be made to fit. */
function conversionCount({ function: { parameters } }: FunctionRecord, args: Expression[]): number {
  if (parameters.length !== args.length) return Infinity;
  return parameters.reduce((count, { variable, direction }, index) => {
    if (sameType(args[index].type, variable.type)) return count;
    return direction === 'in' && canWiden(args[index].type, variable.type) ? count + 1 : Infinity;
  }, 0);
}

function closestOverload(overloads: FunctionRecord[], args: Expression[], at: Position): FunctionRecord | undefined {
  const [best, second] = overloads
    .map((record) => ({ record, count: conversionCount(record, args) }))
    .filter(({ count }) => count < Infinity)
    .sort((a, b) => a.count - b.count);
  if (second && second.count === best.count) {
    throw new Problem(
      `more than one '${best.record.function.name}' fits (${typeList(args)}); convert the arguments`,
      at,
    );
  }
  return best?.record;
}

function callUser(context: Context, record: FunctionRecord, given: Expression[], at: Position): Expression {
  const callee = record.function;
  const args = callee.parameters.map(({ variable, direction }, index) => {
    if (direction !== 'in') checkWritable(context, given[index], given[index].at);
    return convert(context, given[index], variable.type, 'the argument');
  });
  (context.currentFunction?.calls ?? context.globalCalls).push({ callee: record, at, depth: context.depth });
  return { kind: 'call', at, type: callee.result, callee, args };
}

function callBuiltin(context: Context, name: string, args: Expression[], at: Position): Expression | undefined {
  const types = args.map((arg) => arg.type);
  const signature = builtinFor(context, name, types);
  if (!signature) return undefined;
  if (!signature.isConstant) checkSpecialArguments(context, name, signature, args);
  return foldAsBrowsers(context, name, { kind: 'builtin', at, type: signature.result, signature, args });
}

function checkSpecialArguments(context: Context, name: string, signature: BuiltinSignature, args: Expression[]): void {
  for (const index of signature.outArgs) checkWritable(context, args[index], args[index].at);
  for (const index of signature.constantArgs) {
    const offsets = constantValue(context, args[index], `the offset of ${name}`);
    if (offsets.some((offset) => offset < MIN_TEXEL_OFFSET || offset > MAX_TEXEL_OFFSET)) {
      throw new Problem(`a texel offset must be from ${MIN_TEXEL_OFFSET} to ${MAX_TEXEL_OFFSET}`, args[index].at);
    }
  }
}

/** Tries each choice of integer arguments to convert. A choice comes before all that include it. */
function callBuiltinWidened(context: Context, name: string, args: Expression[], at: Position): Expression | undefined {
  if (args.length > MOST_BUILTIN_ARGUMENTS) return undefined;
  const integers = args.reduce((mask, arg, index) => (isInteger(arg.type) ? mask | (1 << index) : mask), 0);
  for (const scalar of ['uint', 'float'] as const) {
    for (let choice = 1; choice <= integers; choice++) {
      if (choice & ~integers) continue;
      const widened = args.map((arg, index) => (choice & (1 << index) ? widen(arg, scalar) : arg));
      const call = callBuiltin(context, name, widened, at);
      if (call) return call;
    }
  }
  return undefined;
}
