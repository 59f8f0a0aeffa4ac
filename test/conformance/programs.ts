// Fills a case's placeholders, to make programs that paint white where the outputs are right.
import type { ShaderCase, Value } from './cases.js';

export interface Variant {
  label: 'vertex' | 'fragment' | 'program';
  vertex: string;
  fragment: string;
  /** The vertex input through which an input value arrives. */
  attributeOf: (value: Value) => string;
}

export const POSITION = 'dEQP_Position';
const COLOR = 'dEQP_FragColor';
/** dEQP's tolerance: absolute for matrices, and both absolute and relative for other floats. */
const TOLERANCE = 0.05;
const DECLARE_POSITION = `in highp vec4 ${POSITION};\n`;
const SET_POSITION = `gl_Position = ${POSITION};\n`;

export const referenceOf = ({ name }: Value): string => `ref_${name}`;
export const columnsOf = ({ type }: Value): number => (type.startsWith('mat') ? Number(type[3]) : 1);

const isFloat = ({ type }: Value): boolean => /^(float|vec|mat)/.test(type);
const precise = (type: string): string => (type.startsWith('b') ? type : `highp ${type}`);
const each = (values: Value[], write: (value: Value) => string): string => values.map(write).join('');

/** Values enter and pass between stages as floats; those of other types take another name on the way. */
const carrier = (value: Value): string => (isFloat(value) ? value.type : (/vec./.exec(value.type)?.[0] ?? 'float'));
const carriedName = (value: Value): string => (isFloat(value) ? value.name : `carried_${value.name}`);
const varying = (direction: 'in' | 'out', value: Value): string =>
  `${isFloat(value) ? '' : 'flat '}${direction} highp ${carrier(value)} ${carriedName(value)};\n`;
const unpack = (value: Value): string =>
  isFloat(value) ? '' : `${precise(value.type)} ${value.name} = ${value.type}(${carriedName(value)});\n`;
const variable = ({ type, name }: Value): string => `${precise(type)} ${name};\n`;

function isRight(value: Value): string {
  const { name, type } = value;
  const reference = referenceOf(value);
  if (!isFloat(value)) return `${name} == ${reference}`;
  const slack = `${TOLERANCE} * abs(${reference}) + ${TOLERANCE}`;
  if (type === 'float') return `abs(${name} - ${reference}) <= ${slack}`;
  if (columnsOf(value) === 1) return `all(lessThanEqual(abs(${name} - ${reference}), ${slack}))`;
  return Array.from(
    { length: columnsOf(value) },
    (_, i) => `all(lessThanEqual(abs(${name}[${i}] - ${reference}[${i}]), vec${type.at(-1)}(${TOLERANCE})))`,
  ).join(' && ');
}

function fill(source: string, parts: Record<string, string>): string {
  return source.replace(/\$\{(\w+)(:single-line)?\}/g, (_, name: string, isSingleLine?: string) => {
    if (!Object.hasOwn(parts, name)) throw new Error(`the placeholder ${name} means nothing in this shader`);
    return isSingleLine ? parts[name].replaceAll('\n', ' ') : parts[name];
  });
}

export function variantsOf({ sources, values, version }: ShaderCase): Variant[] {
  const [inputs, outputs, uniforms] = ['input', 'output', 'uniform'].map((wanted) =>
    values.filter(({ role }) => role === wanted),
  );
  const attributes = (nameOf: Variant['attributeOf']): string =>
    DECLARE_POSITION + each(inputs, (value) => `in highp ${carrier(value)} ${nameOf(value)};\n`);
  const judgeDeclarations =
    `layout(location = 0) out mediump vec4 ${COLOR};\n` +
    each(outputs, (value) => `uniform ${precise(value.type)} ${referenceOf(value)};\n`);
  const judge = `${COLOR} = vec4(vec3(${outputs.map(isRight).join(' && ') || 'true'}), 1.0);\n`;
  const setup = each(inputs, unpack);
  const shader = (declarations: string, body: string): string =>
    `#version ${version}\n${declarations}void main() {\n${body}}\n`;

  function asProgram(vertex: string, fragment: string): Variant {
    // A case declares its own structs.
    const declared = each(uniforms, (value) => (value.name.includes('.') ? '' : `uniform ${variable(value)}`));
    return {
      label: 'program',
      attributeOf: carriedName,
      vertex: fill(vertex, {
        VERTEX_DECLARATIONS: attributes(carriedName) + declared,
        VERTEX_SETUP: setup,
        VERTEX_OUTPUT: SET_POSITION,
      }),
      fragment: fill(fragment, {
        FRAGMENT_DECLARATIONS: judgeDeclarations + each(outputs, variable) + declared,
        FRAGMENT_OUTPUT: judge,
        FRAG_COLOR: COLOR,
      }),
    };
  }

  function asVertex(source: string): Variant {
    const others = outputs.filter((value) => !isFloat(value));
    return {
      label: 'vertex',
      attributeOf: carriedName,
      vertex: fill(source, {
        DECLARATIONS:
          attributes(carriedName) + each(outputs, (value) => varying('out', value)) + each(others, variable),
        SETUP: setup,
        OUTPUT: SET_POSITION + each(others, (value) => `${carriedName(value)} = ${carrier(value)}(${value.name});\n`),
        POSITION_FRAG_COLOR: 'gl_Position',
      }),
      fragment: shader(
        judgeDeclarations + each(outputs, (value) => varying('in', value)),
        each(outputs, unpack) + judge,
      ),
    };
  }

  function asFragment(source: string): Variant {
    const attributeOf = ({ name }: Value): string => `given_${name}`;
    return {
      label: 'fragment',
      attributeOf,
      vertex: shader(
        attributes(attributeOf) + each(inputs, (value) => varying('out', value)),
        SET_POSITION + each(inputs, (value) => `${carriedName(value)} = ${attributeOf(value)};\n`),
      ),
      fragment: fill(source, {
        DECLARATIONS: judgeDeclarations + each(inputs, (value) => varying('in', value)) + each(outputs, variable),
        SETUP: setup,
        OUTPUT: judge,
        POSITION_FRAG_COLOR: COLOR,
      }),
    };
  }

  if (sources.both !== undefined) return [asVertex(sources.both), asFragment(sources.both)];
  if (sources.vertex === undefined || sources.fragment === undefined) throw new Error('the case lacks a shader');
  return [asProgram(sources.vertex, sources.fragment)];
}
