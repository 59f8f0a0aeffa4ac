// Prototypes and definitions of functions.
import { Problem } from '../../problem.js';
import { hasBuiltin } from '../builtins/versions.js';
import { refuseIn100 } from '../dialect.js';
import type { Name, NodeOf, ParameterNode } from '../parse/syntax.js';
import type { UserFunction, Variable } from '../tree.js';
import { type Precision, typeName } from '../types.js';
import { builtinFor, typeList } from './calls.js';
import type { Context, FunctionRecord } from './context.js';
import { withoutDeadCode } from './dead-code.js';
import { allowOnly, checkNotVoid, checkType, precisionOf, sized, withSize } from './declared-types.js';
import { checkStatements } from './statements.js';
import { hasArray, hasSampler, sameType } from './type-rules.js';

export function checkFunction(context: Context, node: NodeOf<'function'>): void {
  const { text: name, at } = node.name;
  allowOnly(node.qualifiers, ['precision'], "a function's result");
  const result = sized(checkType(context, node.result), node.result.at);
  if (hasSampler(result)) throw new Problem('a function cannot return a sampler', node.result.at);
  if (hasArray(result)) refuseIn100(context.dialect, 'returning an array', node.result.at);
  const precision = precisionOf(context, result, node.qualifiers.precision, node.result.at);
  const parameters = node.parameters.map((parameter) => checkParameter(context, parameter));
  if (name === 'main' && (result.kind !== 'void' || parameters.length > 0)) {
    throw new Problem("main must be declared as 'void main()'", at);
  }

  const record = declareFunction(context, node.name, { name, result, parameters }, precision);
  const { body } = node;
  if (!body) {
    if (record.hasPrototype) refuseIn100(context.dialect, `a second prototype of '${name}'`, at);
    record.hasPrototype = true;
    return;
  }
  if (record.function.body) throw new Problem(`'${name}' is already defined for these parameters`, at);

  record.function.parameters = parameters;
  context.currentFunction = record;
  context.inScope(() => {
    for (const { variable } of parameters) if (variable.name) context.declareVariable(variable);
    record.function.body = { kind: 'block', at, body: withoutDeadCode(checkStatements(context, body)) };
  });
  context.currentFunction = undefined;
  if (result.kind !== 'void' && !record.returnsValue) {
    throw new Problem(`'${name}' must return a value of type ${typeName(result)}, but has no return statement`, at);
  }
}

function checkParameter(context: Context, node: ParameterNode): UserFunction['parameters'][number] {
  const { qualifiers } = node;
  const at = node.name?.at ?? node.type.at;
  const direction = qualifiers.storage?.text ?? 'in';
  allowOnly(qualifiers, ['constant', 'storage', 'precision'], 'a parameter');
  if (direction !== 'in' && direction !== 'out' && direction !== 'inout') {
    throw new Problem(`'${direction}' cannot be used on a parameter`, at);
  }
  if (node.type.members) throw new Problem('a struct cannot be defined in a parameter list', node.type.at);
  const type = checkNotVoid(sized(withSize(context, checkType(context, node.type), node.size, at), at), at);
  if (direction !== 'in' && (qualifiers.constant || hasSampler(type))) {
    throw new Problem(`a ${qualifiers.constant ? 'const' : 'sampler'} parameter cannot be '${direction}'`, at);
  }
  const precision = precisionOf(context, type, qualifiers.precision, at);
  const variable: Variable = { name: node.name?.text ?? '', type, at, storage: 'local', precision, isUsed: false };
  if (qualifiers.constant) context.constParameters.add(variable);
  return { variable, direction };
}

/** GLSL ES 3.00 lets no built-in function be overloaded, but Chromium does not notice these. */
const OVERLOADED_IN_CHROMIUM = ['mix', 'texture', 'textureSize', 'textureLod', 'textureGrad', 'texelFetch'];

function overloadsOf(context: Context, name: Name): Map<string, FunctionRecord> {
  const symbol = context.find(name.text);
  if (symbol?.kind === 'functions') return symbol.overloads;
  const { strict, version, webgl } = context.dialect;
  const isAllowed = !strict || version === 100 || (webgl && OVERLOADED_IN_CHROMIUM.includes(name.text));
  if (!isAllowed && hasBuiltin(context.dialect, context.stage, name.text)) {
    throw new Problem(`'${name.text}' is a built-in function and cannot be redeclared or overloaded`, name.at);
  }
  const overloads = new Map<string, FunctionRecord>();
  context.declare(name, { kind: 'functions', overloads });
  return overloads;
}

function qualifiersOf(context: Context, { parameters }: UserFunction, result: Precision | undefined): string {
  const directions = parameters.map(({ variable, direction }) => [direction, context.constParameters.has(variable)]);
  const { strict, webgl } = context.dialect;
  const precisions = strict && !webgl ? [result, ...parameters.map(({ variable }) => variable.precision)] : [];
  return [directions, precisions].join();
}

function declareFunction(
  context: Context,
  name: Name,
  declared: UserFunction,
  precision: Precision | undefined,
): FunctionRecord {
  const { text, at } = name;
  const overloads = overloadsOf(context, name);
  const variables = declared.parameters.map(({ variable }) => variable);
  const key = typeList(variables);
  const types = variables.map(({ type }) => type);
  if (context.strict && builtinFor(context, text, types))
    throw new Problem(`${text}(${key}) is a built-in function and cannot be redeclared`, at);
  const earlier = overloads.get(key);
  if (!earlier) {
    const record: FunctionRecord = {
      function: declared,
      at,
      precision,
      calls: [],
      depth: 0,
      returnsValue: false,
      hasPrototype: false,
    };
    overloads.set(key, record);
    context.functions.push(record);
    return record;
  }
  const before = `${text}(${key}) was declared on line ${earlier.at.line}`;
  if (!sameType(earlier.function.result, declared.result)) {
    throw new Problem(`${before} to return ${typeName(earlier.function.result)}`, at);
  }
  if (qualifiersOf(context, earlier.function, earlier.precision) !== qualifiersOf(context, declared, precision))
    throw new Problem(`${before} with other qualifiers`, at);
  return earlier;
}
