// Declarations of inputs, outputs and uniforms outside blocks.
import { MAX_OUTPUTS } from '../../../device/generated/layout.js';
import { Problem } from '../../problem.js';
import { refuseIn100 } from '../dialect.js';
import { MAX_CLIP_DISTANCES } from '../limits.js';
import type { Name, Qualifiers, VariablesNode } from '../parse/syntax.js';
import { type Variable, isColorOutput } from '../tree.js';
import { type Type, elementOf, lengthOf, typeName } from '../types.js';
import type { Context } from './context.js';
import { allowOnly, checkNotVoid, checkType, precisionOf, sized, withSize } from './declared-types.js';
import { contains, hasSampler, isBoolean, isInteger, isMatrix } from './type-rules.js';

type Role = 'a uniform' | 'a vertex input' | 'a vertex output' | 'a fragment input' | 'a fragment output';

const VARYING: (keyof Qualifiers)[] = ['storage', 'precision', 'interpolation', 'centroid'];
const ALLOWED: Record<Role, (keyof Qualifiers)[]> = {
  'a uniform': ['storage', 'precision'],
  'a vertex input': ['storage', 'precision', 'layout'],
  'a vertex output': [...VARYING, 'invariant'],
  'a fragment input': VARYING,
  'a fragment output': ['storage', 'precision', 'layout', 'invariant'],
};

/** Version 100 and desktop GLSL repeat `invariant` on the input that an invariant output feeds. */
const echoesInvariant = ({ stage, strict, dialect }: Context) =>
  stage === 'fragment' && (!strict || dialect.version === 100);

function storageOf({ stage, dialect }: Context, { text, at }: Name): 'input' | 'output' | 'uniform' {
  if (text === 'uniform') return text;
  if (text === 'varying') return stage === 'vertex' ? 'output' : 'input';
  if (text === 'attribute') {
    if (stage !== 'vertex') throw new Problem("'attribute' is only available in vertex shaders", at);
    return 'input';
  }
  if (text === 'inout') throw new Problem("'inout' can only be used on a parameter", at);
  refuseIn100(dialect, `'${text}' outside a parameter list`, at);
  return text === 'in' ? 'input' : 'output';
}

export function checkInterfaceVariables(context: Context, node: VariablesNode, keyword: Name): void {
  const storage = storageOf(context, keyword);
  const role: Role = storage === 'uniform' ? 'a uniform' : `a ${context.stage} ${storage}`;
  const { qualifiers } = node;
  allowOnly(
    qualifiers,
    ALLOWED[role === 'a fragment input' && echoesInvariant(context) ? 'a vertex output' : role],
    role,
  );

  const base = checkType(context, node.type);
  for (const { name, size, initializer } of node.declarators) {
    const { text, at } = name;
    if (initializer) throw new Problem(`${role} cannot have an initializer`, initializer.at);
    const type = checkNotVoid(sized(withSize(context, base, size, at), at), at);
    if (text === 'gl_ClipDistance' && resizeClipDistances(context, name, storage, type)) continue;
    const variable: Variable = {
      name: text,
      type,
      at,
      storage,
      precision: precisionOf(context, type, qualifiers.precision, at),
      flat: qualifiers.interpolation?.text === 'flat',
      centroid: qualifiers.centroid !== undefined,
      location: locationOf(qualifiers, role),
      isUsed: false,
    };
    const flaw = role === 'a uniform' ? undefined : typeFlaw(context, type, role);
    if (flaw) throw new Problem(`${role} cannot ${flaw}, and '${text}' is ${typeName(type)}`, at);
    if ((role === 'a vertex output' || role === 'a fragment input') && !variable.flat && contains(type, isInteger)) {
      throw new Problem(`'${text}' must be declared 'flat', because integers cannot be interpolated`, at);
    }
    context.declareVariable(variable);
    if (qualifiers.invariant) context.invariants.add(text);
  }
}

/** The one built-in variable that may be declared again, to give it a length. Returns whether there is such a variable. */
function resizeClipDistances(context: Context, { text, at }: Name, storage: Variable['storage'], type: Type): boolean {
  const symbol = context.find(text);
  if (symbol?.kind !== 'variable') return false;
  const { variable } = symbol;
  const fits = type.kind === 'array' && typeName(type.element) === 'float' && type.length <= MAX_CLIP_DISTANCES;
  if (!fits || storage !== variable.storage || variable.isUsed)
    throw new Problem(
      `${text} is an ${variable.storage} of up to ${MAX_CLIP_DISTANCES} floats, declared before its use`,
      at,
    );
  variable.type = type;
  return true;
}

function locationOf({ layout = [] }: Qualifiers, role: Role): number | undefined {
  for (const { name, value } of layout) {
    if (name.text !== 'location') throw new Problem(`'${name.text}' is not a layout qualifier for ${role}`, name.at);
    if (value === undefined) throw new Problem("'location' needs a number, as in location = 0", name.at);
  }
  return layout.at(-1)?.value;
}

function typeFlaw({ dialect }: Context, type: Type, role: Role): string | undefined {
  if (hasSampler(type)) return 'hold a sampler';
  if (contains(type, isBoolean)) return 'hold a bool';
  const element = elementOf(type);
  if (dialect.version === 100 && (element.kind === 'struct' || isInteger(element))) return 'be a struct or hold an int';
  if (role === 'a vertex input') return type.kind === 'numeric' ? undefined : 'be an array or a struct';
  if (role === 'a fragment output')
    return element.kind === 'struct' || isMatrix(element) ? 'be a struct or a matrix' : undefined;
  if (element.kind !== 'struct') return undefined;
  if (type.kind === 'array') return 'be an array of structs';
  return element.fields.every((field) => field.type.kind === 'numeric')
    ? undefined
    : 'be a struct that holds arrays or structs';
}

/** As in `invariant gl_Position;`. */
export function markInvariant(context: Context, { text, at }: Name): void {
  const symbol = context.find(text);
  if (symbol?.kind !== 'variable') throw new Problem(`'${text}' is not a declared variable`, at);
  const { variable } = symbol;
  const isEcho =
    echoesInvariant(context) && variable.storage === 'input' && !(context.strict && text === 'gl_FrontFacing');
  if (variable.storage !== 'output' && !isEcho)
    throw new Problem(`'${text}' is not an output, so cannot be invariant`, at);
  if (variable.isUsed) throw new Problem(`'${text}' must be made invariant before it is used`, at);
  context.invariants.add(text);
}

/** The rules for a fragment shader's colour outputs, taken together. */
export function checkColorOutputs({ interface: variables, dialect }: Context): void {
  const colors = variables.filter(isColorOutput);
  if (dialect.version === 100 && colors.length > 1)
    throw new Problem('a shader cannot use both gl_FragColor and gl_FragData', colors[1].at);

  const owners: string[] = [];
  for (const { name, type, location, at } of colors) {
    const [first, end] = [location ?? 0, (location ?? 0) + lengthOf(type)];
    if (!dialect.webgl && (colors.length > 1 || end > 1))
      throw new Problem('several colour outputs are not supported outside WebGL: declare one, at location 0', at);
    if (location === undefined && colors.length > 1)
      throw new Problem(`'${name}' needs a location, since there are several outputs`, at);
    if (end > MAX_OUTPUTS) throw new Problem(`the locations of outputs end at ${MAX_OUTPUTS - 1}`, at);
    for (let taken = first; taken < end; taken++) {
      if (owners[taken]) throw new Problem(`'${name}' and '${owners[taken]}' both have location ${taken}`, at);
      owners[taken] = name;
    }
  }
}
