import { describe, expect, test } from 'vitest';
import { once } from '../../bench/once.js';
import { renderWithMesa } from '../../bench/renderers/mesa.js';
import { renderWithRastrum } from '../../bench/renderers/rastrum.js';
import { findBuiltin } from '../../src/shader/glsl/builtins/index.js';
import { type NumericType, numeric, typeName } from '../../src/shader/glsl/types.js';
import { requireMesa } from '../support/mesa.js';
import { asFloats, probeFrame } from '../support/probes.js';

const TRIALS = 64;
/** llvmpipe's own asin and acos are that far off. accuracy.test.ts holds ours to the exact values. */
const toleranceOf = (name: string) => (name === 'asin' || name === 'acos' ? 5e-4 : 5e-5);

/** The functions by their numbers of overloads in the specification. */
const GROUPS: Record<string, Record<number, string>> = {
  angles: { 4: 'radians degrees sin cos tan asin acos sinh cosh tanh asinh acosh atanh', 8: 'atan' },
  exponential: { 4: 'pow exp log exp2 log2 sqrt inversesqrt' },
  common: {
    4: 'floor trunc round roundEven ceil fract modf isnan isinf',
    7: 'mod step smoothstep',
    8: 'abs sign',
    11: 'mix',
    21: 'min max clamp',
  },
  packing: {
    1: 'packSnorm2x16 unpackSnorm2x16 packUnorm2x16 unpackUnorm2x16 packHalf2x16 unpackHalf2x16',
    4: 'floatBitsToInt floatBitsToUint intBitsToFloat uintBitsToFloat',
  },
  geometric: { 1: 'cross', 4: 'length distance dot normalize faceforward reflect refract' },
  matrix: { 3: 'determinant inverse', 9: 'matrixCompMult outerProduct transpose' },
  relational: { 3: 'any all not', 9: 'lessThan lessThanEqual greaterThan greaterThanEqual', 12: 'equal notEqual' },
  derivative: { 4: 'dFdx dFdy fwidth' },
};

const between = (low: number, high: number) => `nextFloat(float(${low}), float(${high}))`;
const SPECIAL = '(nextBits() % 2u == 0u ? uintBitsToFloat(0x7f800000u | nextBits() & 0x80400000u) : 1.0)';
/** For functions that are not defined, or not exercised, all over (−4, 4): the floats for each parameter. */
const DOMAINS: Record<string, string[]> = {
  'asin acos atanh': [between(-0.96875, 0.96875)],
  tan: [between(-1.5, 1.5)],
  acosh: [between(1.125, 9.125)],
  'log log2 sqrt inversesqrt pow': [between(0.125, 16.125)],
  mod: [between(-8, 8), between(0.5, 2.5)],
  clamp: [between(-4, 4), between(-2, 0), between(0, 2)],
  smoothstep: [between(-3, -1), between(1, 3)],
  refract: [between(-1, 1), between(-1, 1), between(0.5, 2.5)],
  'packSnorm2x16 packUnorm2x16': [between(-1.25, 1.25)],
  'isnan isinf': [SPECIAL],
  'dFdx dFdy fwidth': [`${between(-4, 4)} * gl_FragCoord.y`],
  'equal notEqual lessThanEqual greaterThanEqual': Array<string>(2).fill(`floor(${between(-1, 2)})`),
};

const TYPES = [1, 2, 3, 4].flatMap((rows) => [
  ...(['float', 'int', 'uint', 'bool'] as const).map((scalar) => numeric(scalar, rows)),
  ...(rows > 1 ? [2, 3, 4] : []).map((columns) => numeric('float', rows, columns)),
]);
const extended = (lists: NumericType[][]) => lists.flatMap((list) => TYPES.map((type) => [...list, type]));
const ARGUMENT_LISTS = [extended([[]]), extended(extended([[]])), extended(extended(extended([[]])))].flat();

function randomScalar(name: string, { scalar }: NumericType, position: number): string {
  if (scalar === 'bool') return 'nextBits() % 2u == 0u';
  if (scalar === 'float') {
    const domain = Object.entries(DOMAINS).find(([names]) => names.split(' ').includes(name));
    return domain?.[1][position] ?? between(-4, 4);
  }
  if (name === 'clamp' && position > 0) return `${scalar}(nextBits() % 1000000000u + ${position - 1}000000000u)`;
  return /equal|sign/i.test(name) ? `${scalar}(nextBits() % 3u - 1u)` : `${scalar}(nextBits())`;
}

function componentsOf(variable: string, { rows, columns }: NumericType): string[] {
  if (rows === 1) return [variable];
  const column = (i: number) => (columns > 1 ? `[${Math.floor(i / rows)}]` : '');
  return Array.from({ length: rows * columns }, (_, i) => `${variable}${column(i)}[${i % rows}]`);
}

/** Calls every overload. They share their random scalars, which keeps the shader small. */
function exercise(name: string) {
  const scalars = new Map<string, string>();
  const outputs: { label: string; isFloat: boolean }[] = [];
  function argument(type: NumericType, position: number): string {
    const components = Array.from({ length: type.rows * type.columns }, (_, i) => {
      const variable = `${type.scalar}_${position}_${i}`;
      scalars.set(variable, `${type.scalar} ${variable} = ${randomScalar(name, type, position)};`);
      return variable;
    });
    // A heavy diagonal keeps a matrix far from singular.
    const diagonal = name === 'inverse' ? ` + ${typeName(type)}(17)` : '';
    return `${typeName(type)} a${position} = ${typeName(type)}(${components.join(', ')})${diagonal};`;
  }
  const calls = ARGUMENT_LISTS.flatMap((types) => {
    const { result, outArgs = [] } = findBuiltin(name, types, 'fragment') ?? {};
    if (result?.kind !== 'numeric') return [];
    const values = [...componentsOf('r', result), ...outArgs.flatMap((i) => componentsOf(`a${i}`, types[i]))];
    const label = `${name}(${types.map(typeName).join(', ')})`;
    outputs.push(...values.map((value) => ({ label: `${value} of ${label}`, isFloat: result.scalar === 'float' })));
    const call = `${typeName(result)} r = ${name}(${types.map((_, i) => `a${i}`).join(', ')});`;
    return `{ ${types.map(argument).join(' ')} ${call} ${values.map((value) => `emit(${value});`).join(' ')} }`;
  });
  const source = `void probe() {\n${[...scalars.values(), ...calls].join('\n')}\n}`;
  return { source, count: outputs.length, outputs, overloads: calls.length };
}

const isClose = (actual: number, expected: number, tolerance: number) =>
  Object.is(actual, expected) || Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected));

describe.each(Object.entries(GROUPS))('the %s functions match llvmpipe in every overload', (_, group) => {
  const functions = Object.entries(group).flatMap(([overloads, names]) =>
    names.split(' ').map((name) => ({ name, expected: Number(overloads) })),
  );
  const renderAll = once(async (all: typeof functions) => {
    const probes = all.map(({ name }) => exercise(name));
    const { job, read } = probeFrame(probes, TRIALS);
    return { probes, read, mesa: renderWithMesa(job), ours: await renderWithRastrum(job, { threads: 1 }) };
  });

  functions.forEach(({ name, expected }, index) => {
    test(name, async (context) => {
      requireMesa(context);
      const { probes, read, mesa, ours } = await renderAll(functions);
      expect(probes[index].overloads, 'overloads').toBe(expected);
      const [theirBits, ourBits] = [read(mesa, index), read(ours, index)];
      const faults = probes[index].outputs.flatMap(({ label, isFloat }, row) => {
        const [wanted, actual] = [theirBits[row], ourBits[row]].map((bits) => (isFloat ? asFloats(bits) : bits));
        const trial = actual.findIndex((value, i) =>
          isFloat ? !isClose(value, wanted[i], toleranceOf(name)) : value !== wanted[i],
        );
        return trial < 0 ? [] : `${label} is ${actual[trial]}, not ${wanted[trial]}`;
      });
      expect(faults).toEqual([]);
      expect(new Set(theirBits.flatMap((row) => [...row])).size, 'distinct results').toBeGreaterThan(1);
    });
  });
});
