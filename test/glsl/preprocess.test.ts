import { describe, expect, test } from 'vitest';
import { preprocess } from '../../src/shader/glsl/preprocess/index.js';
import { TokenCache } from '../../src/shader/glsl/preprocess/token-cache.js';
import { Problem } from '../../src/shader/problem.js';

const VERSION = '#version 300 es\n';

function output(source: string, strict = false): string {
  const { tokens } = preprocess(source, strict);
  return tokens.map(({ text }) => text).join(' ');
}

function problem(source: string, strict = false): string {
  try {
    return `accepted: ${output(source, strict)}`;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return `${error.at.line}:${error.at.column} ${error.message}`;
  }
}

describe('tokens', () => {
  test('have a kind and the place where they were written', () => {
    expect(preprocess('\uFEFFfl\\\r\noat /* a\rb */ .5\n\t>>=', false).tokens).toMatchObject([
      { kind: 'word', text: 'float', at: { line: 1, column: 1 } },
      { kind: 'number', text: '.5', at: { line: 3, column: 6 } },
      { kind: 'symbol', text: '>>=', at: { line: 4, column: 2 } },
    ]);
  });

  test('of a line that an earlier shader had too, follow the place and the macros of this one', () => {
    const tokenCache = new TokenCache();
    const lines = '#ifdef A\n A + __LINE__\n#endif\n';
    const read = (source) =>
      preprocess(source, true, undefined, tokenCache).tokens.map(
        ({ text, at }) => `${text} at ${at.line}:${at.column}`,
      );
    expect(read(`#define A 1\n${lines}`)).toEqual(['1 at 3:2', '+ at 3:4', '3 at 3:6']);
    expect(read(lines)).toEqual([]);
    expect(read(`\n\n#define A b\n${lines}`)).toEqual(['b at 5:2', '+ at 5:4', '5 at 5:6']);
  });

  test.each([
    ['a+++b^^c<=d', 'a ++ + b ^^ c <= d'],
    ['1.e-3f+0xE+1u-2x v.x', '1.e-3f + 0xE + 1u - 2x v . x'],
    ['a// é \\\nb\nc/*/ */d', 'a c d'],
  ])('%j', (source, tokens) => expect(output(source)).toBe(tokens));
});

test.each([
  ['#define A B\n#define B A 1\nA B', 'A 1 B 1'],
  ['#define F(x, y) y x\nF((a, b), F(1,\n2)) F', '2 1 ( a , b ) F'],
  ['#define F (x)\n#define G() 1\nF G ()', '( x ) 1'],
  ['#define F(x) x\n#define G F\nG(G)(1)', 'F ( 1 )'],
  ['#define A A b\n#define F(x) x\nF(F(A))', 'A b'],
  ['#define N 4\n#define J(a, b) a ## b\n#define K(a, b) J(a, b)\nJ(v, N) K(v, N) x J(, y) J(+, =)', 'vN v4 x y +='],
  ['#define A 1  + 2\n#define A 1 /**/+ 2\n#undef A\nA', 'A'],
  ['#define L __LINE__\nL\n#line 2 * 5 7\nL __FILE__ __VERSION__ GL_ES', '2 10 7 300 1'],
  ['#define L __LINE__\n#define F(x) L x\nF(L\n)', '4 3'],
  ['#if 0\n$\n#bad\n#if (\n#endif\n#elif 1\na\n#elif 1 / 0\n#else\nb\n#endif', 'a'],
  ['#ifndef GL_ES\na\n#else\nb\n#endif\n#\n#pragma any $', 'b'],
])('expands %j', (source, tokens) => expect(output(source)).toBe(tokens));

test.each([
  '1 + 2 * 3 == 7 && 7 - 2 - 1 == 4',
  '-7 / 2 == -3 && 7 % 4 == 3',
  '(1 << 4 | 010 ^ 0xFu & ~4) == 19',
  'defined GL_ES && !defined(X)',
  '1 || X / 0',
])('#if %s holds', (condition) => {
  expect(output(`${VERSION}#if ${condition}\na\n#endif\n#if !(${condition})\nb\n#endif`, true)).toBe('a');
});

test.each([
  ['a /* b', '1:3 this comment is never closed'],
  ['#line 90\na\u00A0b', '2:2 the character U+00A0 is not allowed'],
  ['#define A @\n  A', "2:3 the character '@'"],
  ['#error no, really', '1:2 #error no, really'],
  ['#include <x>', 'no directive #include'],
  ['#define A 1\n#define A 2', 'already defined'],
  ['#define GL_X', 'reserved'],
  ['#undef __LINE__', 'predefined'],
  ['#define F(a, a)', 'two parameters'],
  ['#define F(a) a\nF(1, 2)', 'takes 1 argument, not 2'],
  ['#define F(a) a\nF(1', 'never closed'],
  ['#define A / ## /\nA', 'not one token'],
  ['#if 1', 'has no #endif'],
  ['#else', 'has no #if'],
  ['#if 1\n#else\n#elif 1\n#endif', 'cannot follow #else'],
  ['#if 1.0\n#endif', 'integers only'],
  ['#if 1 % 0\n#endif', 'division by zero'],
  ['#extension GL_X : require', 'GL_X is not supported'],
  ['#extension all : enable', 'warn or disable'],
  ['#version 310 es', 'not supported'],
  ['a\n#version 300 es', 'must come first'],
])('refuses %j', (source, message) => expect(problem(source)).toContain(message));

test('skipped lines may hold anything, and a directive in a comment is none', () => {
  expect(output(`#if 0\n"${'x'.repeat(2000)} / # endif /*\n#endif */ //\\\n#endif\n /**/ # endif\na`)).toBe('a');
});

test.each([
  [`\n${VERSION}a`, 'first line'],
  ['#version 330 core\na', 'not supported'],
  [`${VERSION}#if !X\na\n#endif`, 'not a macro'],
  [`${VERSION}#define D defined(D)\n#if D\na\n#endif`, 'cannot come from a macro'],
  [`${VERSION}a\n#extension GL_X : enable`, 'before any code'],
])('only strict refuses %j', (source, message) => {
  expect(output(source)).toBe('a');
  expect(problem(source, true)).toContain(message);
});

describe('limits', () => {
  const chain = (count: number, body: (previous: string) => string): string =>
    Array.from({ length: count }, (_, i) => `#define M${i + 1} ${body(`M${i}`)}\n`).join('') + `M${count}`;
  const nested = (count: number): string => `${'F('.repeat(count)}a${')'.repeat(count)}`;

  test.each([
    ['size', ' '.repeat(2 ** 20 + 1), 'source is longer'],
    ['a name', 'a'.repeat(1025), 'token is longer'],
    ['doubling macros', chain(60, (name) => `${name} ${name}`), 'macros expand'],
    ['doubling to nothing', `#define M0\n${chain(60, (name) => `${name} ${name}`)}`, 'macros expand'],
    ['doubling arguments', `#define F(x) x x\n${nested(60)}`, 'macros expand'],
    ['doubling names', `#define J(x) x ## x\n#define F(x) J(x)\n${nested(60)}`, 'token is longer'],
    ['a chain of macros', chain(300, (name) => name), 'macros nest'],
    ['nested arguments', `#define F(x) x\n${nested(300)}`, 'macros nest'],
    ['conditionals', '#if 1\n'.repeat(300), 'conditionals nest'],
    ['an expression', `#if ${'('.repeat(50000)}`, 'expression nests'],
  ])('%s', (_, source, message) => expect(problem(source)).toContain(message));
});
