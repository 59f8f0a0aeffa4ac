// Declarations of inputs, outputs and uniforms outside blocks.
import { Problem } from '../error.js';
import type { Name, Qualifiers, VariablesNode } from '../parse/syntax.js';
import type { Variable } from '../tree.js';
import { type Type, typeName } from '../types.js';
import type { Context } from './context.js';
import { allowOnly, checkNotVoid, checkType, precisionOf, sized, withSize } from './declared-types.js';
import { contains, elementOf, hasSampler, isBoolean, isInteger, isMatrix } from './type-rules.js';

type Role = 'a uniform' | 'a vertex input' | 'a vertex output' | 'a fragment input' | 'a fragment output';

const VARYING: (keyof Qualifiers)[] = ['storage', 'precision', 'interpolation', 'centroid'];
const ALLOWED: Record<Role, (keyof Qualifiers)[]> = {
  'a uniform': ['storage', 'precision'],
  'a vertex input': ['storage', 'precision', 'layout'],
  'a vertex output': [...VARYING, 'invariant'],
  'a fragment input': VARYING,
  'a fragment output': ['storage', 'precision', 'layout', 'invariant'],
};

export function checkInterfaceVariables(context: Context, node: VariablesNode, keyword: Name): void {
  if (keyword.text === 'inout') throw new Problem("'inout' can only be used on a parameter", keyword.at);
  const storage = keyword.text === 'in' ? 'input' : keyword.text === 'out' ? 'output' : 'uniform';
  const role: Role = storage === 'uniform' ? 'a uniform' : `a ${context.stage} ${storage}`;
  const { qualifiers } = node;
  // Desktop GLSL repeats `invariant` on the input that an invariant output feeds.
  const mayEchoInvariant = !context.strict && role === 'a fragment input';
  allowOnly(qualifiers, mayEchoInvariant ? ALLOWED['a vertex output'] : ALLOWED[role], role);

  const base = checkType(context, node.type);
  for (const { name, size, initializer } of node.declarators) {
    const { text, at } = name;
    if (initializer) throw new Problem(`${role} cannot have an initializer`, initializer.at);
    const type = checkNotVoid(sized(withSize(context, base, size, at), at), at);
    const variable: Variable = {
      name: text,
      type,
      at,
      storage,
      precision: precisionOf(context, type, qualifiers.precision, at),
      flat: qualifiers.interpolation?.text === 'flat',
      invariant: qualifiers.invariant !== undefined,
      location: locationOf(qualifiers, role),
      isUsed: false,
    };
    const flaw = role === 'a uniform' ? undefined : typeFlaw(type, role);
    if (flaw) throw new Problem(`${role} cannot ${flaw}, and '${text}' is ${typeName(type)}`, at);
    if ((role === 'a vertex output' || role === 'a fragment input') && !variable.flat && contains(type, isInteger)) {
      throw new Problem(`'${text}' must be declared 'flat', because integers cannot be interpolated`, at);
    }
    context.declareVariable(variable);
    if (role === 'a fragment output') checkOnlyColor(context, variable);
  }
}

function locationOf({ layout = [] }: Qualifiers, role: Role): number | undefined {
  for (const { name, value } of layout) {
    if (name.text !== 'location') throw new Problem(`'${name.text}' is not a layout qualifier for ${role}`, name.at);
    if (value === undefined) throw new Problem("'location' needs a number, as in location = 0", name.at);
  }
  return layout.at(-1)?.value;
}

function typeFlaw(type: Type, role: Role): string | undefined {
  if (hasSampler(type)) return 'hold a sampler';
  if (contains(type, isBoolean)) return 'hold a bool';
  const element = elementOf(type);
  if (role === 'a vertex input') return type.kind === 'numeric' ? undefined : 'be an array or a struct';
  if (role === 'a fragment output')
    return element.kind === 'struct' || isMatrix(element) ? 'be a struct or a matrix' : undefined;
  if (element.kind !== 'struct') return undefined;
  if (type.kind === 'array') return 'be an array of structs';
  return element.fields.every((field) => field.type.kind === 'numeric')
    ? undefined
    : 'be a struct that holds arrays or structs';
}

function checkOnlyColor(context: Context, { type, location, at }: Variable): void {
  const colors = context.interface.filter(({ name, storage }) => storage === 'output' && !name.startsWith('gl_'));
  if (colors.length > 1 || (type.kind === 'array' && type.length > 1) || location) {
    throw new Problem('several colour outputs are not supported: declare one, at location 0', at);
  }
}

/** As in `invariant gl_Position;`. */
export function markInvariant(context: Context, { text, at }: Name): void {
  const meaning = context.find(text);
  if (meaning?.kind !== 'variable') throw new Problem(`'${text}' is not a declared variable`, at);
  const { variable } = meaning;
  const isEcho = !context.strict && context.stage === 'fragment' && variable.storage === 'input';
  if (variable.storage !== 'output' && !isEcho)
    throw new Problem(`'${text}' is not an output, so cannot be invariant`, at);
  if (variable.isUsed) throw new Problem(`'${text}' must be made invariant before it is used`, at);
  variable.invariant = true;
}
