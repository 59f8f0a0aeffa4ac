import { describe, expect, test } from 'vitest';
import { checkShader } from '../../src/shader/glsl/check/index.js';
import type { Stage } from '../../src/shader/glsl/error.js';
import { typeName } from '../../src/shader/glsl/types.js';
import { Problem } from '../../src/shader/problem.js';

/** `globals @ body of main`, or only the body. */
function shader(text: string): string {
  const [body, globals = ''] = text.split('@').reverse();
  return `#version 300 es\nprecision highp float;\n${globals}\nvoid main() { ${body} }`;
}

function problemOf(source: string, strict: boolean, stage: Stage = 'fragment'): Problem | undefined {
  try {
    checkShader(source, stage, strict);
    return undefined;
  } catch (error) {
    if (error instanceof Problem) return error;
    throw error;
  }
}

describe('valid shaders', () => {
  test.each([
    'struct S { float a[2]; }; @ S[2] s; S t[] = s; t[1].a[0] = S[](s[0], s[1])[1].a[1];',
    'struct S { int v; }; @ int S = S(1).v;',
    'float x = 1.0; { float x = x; }',
    'int i = 0; while (bool go = i < 3) i++;',
    'switch (1) { case 0: case 1: int a; default: a = 2; }',
    'float f(float); float f(int x) { return f(1.0); } float f(float x) { return x; } @ f(1);',
    'layout(std140, row_major) uniform B { mat3 m; } b[2]; @ vec3 v = b[1].m[0];',
    'vec2 v = mat3x2(1) * vec3(1); v *= mat2(1); ivec2 s = ivec2(1) << 2u;',
    'precision highp sampler3D; @',
  ])('%s', (text) => expect(problemOf(shader(text), true)).toBeUndefined());

  test.each([
    ['1 + 2 * 3 << 1', 'int', [14]],
    ['10 - 3 - 2', 'int', [5]],
    ['0xffffffff', 'int', [-1]],
    ['0xffffffffu', 'uint', [0xffffffff]],
    ['017', 'int', [15]],
    ['.1e0f', 'float', [Math.fround(0.1)]],
    ['true || false && false', 'bool', [1]],
    ['false ? 1 : true ? 2 : 3', 'int', [2]],
    ['vec3(1, 2, 3).zx', 'vec2', [3, 1]],
    ['float[](1.0, 2.0).length() + gl_MaxVertexAttribs', 'int', [18]],
    ['max(2, 5)', 'int', [5]],
  ])('%s is a constant %s', (expression, type, value) => {
    const [global] = checkShader(shader(`const ${type} c = ${expression}; ${type} g = c; @`), 'vertex', true).globals;
    expect(global).toMatchObject({ initializer: { variable: { value } } });
  });

  test('the interface has what is declared, and the built-in variables that are used', () => {
    const source = shader('flat in ivec2 a; uniform B { float m; }; out vec4 c; @ c = gl_FragCoord * m;');
    const variables = checkShader(source, 'fragment', true).interface;
    expect(variables.map((v) => [v.storage, typeName(v.type), v.name, v.isUsed].join(' '))).toEqual([
      'input ivec2 a false',
      'uniform float m true',
      'output vec4 c true',
      'input vec4 gl_FragCoord true',
    ]);
  });
});

describe('what only strict mode refuses', () => {
  test.each([
    ['float x = 1;', 'must be float, not int'],
    ['vec2 v = vec2(1) * 2;', "'*' cannot be applied to vec2 and int"],
    ['float x = pow(2.0, 3) + clamp(0.5, 0, 1);', "'pow' cannot be called with (float, int)"],
    ['float f(float x) { return 1; } @ f(2);', "the result of 'f'"],
    ['uniform float u; float g = u; @', 'must be a constant expression'],
    ['mat2 inverse(mat2 m) { return m; } @ inverse(mat2(1)); inverse(mat3(1));', 'built-in function'],
    ['in flat int i; @', "'flat' must come before 'in'"],
    ['float sample;', 'reserved word'],
    ['void f() {}; @', 'expected a type'],
    ['float x; vec2 v = x.xx;', "float has no field 'xx'"],
  ])('%s', (text, message) => {
    expect(problemOf(shader(text), true)?.message).toContain(message);
    expect(problemOf(shader(text), false)).toBeUndefined();
  });

  test('a float without a precision', () => {
    const source = '#version 300 es\nout vec4 c; void main() {}';
    expect(problemOf(source, true)?.message).toContain('no default precision');
    expect(problemOf(source, false)).toBeUndefined();
  });

  test('a conversion is spelled out', () => {
    const [global] = checkShader('float g = 1 / 2; void main() {}', 'vertex', false).globals;
    expect(global).toMatchObject({
      initializer: { kind: 'construct', args: [{ kind: 'binary', type: { scalar: 'int' } }] },
    });
  });
});

describe.each([true, false])('invalid shaders, strict: %s', (strict) => {
  test.each([
    ['int i = 1.0;', 'must be int, not float'],
    ['float x; x += vec2(1);', 'cannot be stored in float'],
    ['1.0 % 2.0;', 'use mod()'],
    ['mat3(1) * vec4(1);', 'mat3 and vec4'],
    ['if (1) {}', 'the condition must be bool'],
    ['vec3(1, 2);', 'needs 3 components'],
    ['vec2(1, 2, 3);', 'too many arguments'],
    ['vec2 v; v.z;', "no component 'z'"],
    ['vec2 v; v.xg;', 'not a swizzle'],
    ['vec2 v; v.xx = v;', 'repeats a component'],
    ['float a[2]; a[1 + 1];', 'index 2 is out of range'],
    ['int n = 2; float a[n];', 'must be a constant expression'],
    ['float a[2][2];', 'arrays of arrays'],
    ['const int c = (1, 2);', 'must be a constant expression'],
    ['uniform float u; @ u++;', 'is a uniform'],
    ['void f(out int x) {} @ f(1);', 'only a variable'],
    ['void f(const int x) { x = 1; } @', 'is const'],
    ['for (int i;;) { int i; }', 'already declared'],
    ['if (true) int a; a;', "'a' is not declared"],
    ['gl_Position;', 'only available in vertex shaders'],
    ['gl_FragColor;', 'out vec4 color'],
    ['int gl_x;', 'reserved'],
    ['void b(); void a() { b(); } void b() { a(); } @', 'recursion is not allowed: b calls a calls b'],
    ['void f(); @ f();', 'never defined'],
    ['int f() {} @', 'has no return statement'],
    ['int f(); float f(); @', 'to return int'],
    ['switch (1) { case 1: case 1: break; }', 'already has case 1'],
    ['switch (1) { case 1: continue; }', 'inside a loop'],
    ['in int i; @', "must be declared 'flat'"],
    ['out vec4 a, b; @', 'several colour outputs'],
    ['uniform sampler2D s[2]; @ int i; texture(s[i], vec2(0));', 'array of samplers'],
    ['uniform sampler2D s; @ textureOffset(s, vec2(0), ivec2(8));', 'from -8 to 7'],
    ['4294967296;', '32 bits'],
    ['09;', 'octal'],
    ['(float) 1;', 'no casts'],
  ])('%s', (text, message) => expect(problemOf(shader(text), strict)?.message).toContain(message));
});

test('a forgotten semicolon is reported on its own line', () => {
  expect(problemOf('void main() {\n  int a = 1\n  a++;\n}', false)?.at).toEqual({ line: 2, column: 12 });
});

describe('limits', () => {
  const chain = (count: number, link: (n: number) => string) =>
    Array.from({ length: count }, (_, n) => link(n)).join('\n');

  test.each([
    ['parentheses', `${'('.repeat(9000)}1${')'.repeat(9000)};`],
    ['operators of every level', `${'1||1^^1&&1|1^1&1==1<1<<1+1*('.repeat(900)}1${')'.repeat(900)};`],
    ['blocks', '{'.repeat(9000) + '}'.repeat(9000)],
    ['prefixes', `${'!'.repeat(9000)}true;`],
    ['sums', `1${'+1'.repeat(9000)};`],
    ['swizzles', `vec2(1)${'.xy'.repeat(9000)};`],
    ['else if', `${'if (true); else '.repeat(3000)};`],
    ['calls', `void f0() {} ${chain(3000, (n) => `void f${n + 1}() { f${n}(); }`)} @`],
    ['structs', `struct S0 { int a; }; ${chain(40, (n) => `struct S${n + 1} { S${n} a; };`)} @`],
    ['arrays', 'vec4 a[1000000000];'],
    ['names', `int ${'a'.repeat(1025)};`],
  ])('%s', (_, text) => expect(problemOf(shader(text), false)?.message).toContain('the limit of'));

  test('a sum of 300 terms is within them', () => {
    expect(problemOf(shader(`const int c = 1${'+1'.repeat(299)};`), true)).toBeUndefined();
  });
});
