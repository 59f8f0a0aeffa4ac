import { describe, expect, it } from 'vitest';
import { drawProgram } from './integer-programs.js';

const HEADER = '#version 300 es\nprecision highp float;\n';
const pair = (vertex, fragment, color = 'vec4(1)', assignments = '') => ({
  vertex: `${HEADER}in vec4 position; ${vertex} void main() { gl_Position = position; ${assignments} }`,
  fragment: `${HEADER}out vec4 color; ${fragment} void main() { color = ${color}; }`,
});
const refusal = (stage: string, reason: RegExp) => ({
  name: 'ShaderError',
  stage,
  line: 3,
  reason: expect.stringMatching(reason) as unknown,
});

describe('linking', () => {
  it.each([
    ['', 'in vec4 v;', /no output 'v'/],
    ['out vec3 v;', 'in vec4 v;', /vec4 here, but a vec3/],
    ['flat out vec4 v;', 'in vec4 v;', /flat/],
    ['uniform vec3 v;', 'uniform vec4 v;', /vec4 here, but a vec3/],
    ['struct S { float a; }; out S s;', 'struct S { float b; }; in S s; vec4 v;', /members of 's'/],
    ['uniform B { vec4 v; float w; };', 'uniform B { vec4 v; };', /block 'B'/],
    ['uniform B { vec4 v; };', 'uniform vec4 v;', /same uniform block/],
    [
      '',
      'uniform highp sampler3D s; vec4 v; void f() { textureSize(s, 0); }',
      /sampler3D is not supported outside WebGL/,
    ],
  ])('refuses %j with %j', async (vertex, fragment, reason) => {
    await expect(drawProgram(pair(vertex, fragment, 'v'))).rejects.toMatchObject(refusal('fragment', reason));
  });

  it.each([
    ['', false],
    ['', true],
    ['#version 100\n', true],
    ['#version 120\n', false],
  ])('draws GLSL ES 1.00 after %j, strict: %s', async (version, strict) => {
    const vertex = `${version}attribute vec4 position; varying float uint; void main() { gl_Position = position; uint = 0.2; }`;
    const fragment = `${version}#extension GL_OES_standard_derivatives : require
      precision mediump float; varying float uint;
      void main() { gl_FragData[0] = vec4(uint, dFdx(gl_FragCoord.x), float(__VERSION__) / 255.0, 1); }`;
    expect((await drawProgram({ vertex, fragment, strict })).at(0, 0)).toEqual([51, 255, 100, 255]);
  });

  it('asks for equal precisions only in strict mode', async () => {
    const source = pair('uniform highp float u;', 'uniform lowp float u;');
    expect((await drawProgram(source)).at(0, 0)).toEqual([255, 255, 255, 255]);
    await expect(drawProgram({ ...source, strict: true })).rejects.toMatchObject(refusal('fragment', /precision/));
  });

  it('matches varyings by name, whatever else is declared', async () => {
    const source = pair(
      'flat out int n; out vec4 spare[40]; out vec3 v;',
      'in vec3 v; in float absent; flat in int n;',
      'vec4(v.z, v.x, float(n) / 255.0, 1)',
      'n = 9; v = vec3(0.2, 0.4, 0.6);',
    );
    expect((await drawProgram(source)).at(3, 3)).toEqual([153, 51, 9, 255]);
  });

  it('shares a block that has an instance name in one stage only', async () => {
    const source = pair(
      'uniform B { float a, b; }; out float v;',
      'uniform B { float a, b; } named; in float v;',
      'vec4(v, named.b, 0, 1)',
      'v = a;',
    );
    expect((await drawProgram({ ...source, uniforms: { B: { a: 0.2, b: 0.4 } } })).at(3, 3)).toEqual([51, 102, 0, 255]);
  });
});

describe('limits', () => {
  const chain = (count: number, body: (callee: string) => string) =>
    'float f0(float x) { return x * x + 0.1; }' +
    Array.from({ length: count }, (_, i) => `float f${i + 1}(float x) { return ${body(`f${i}`)}; }`).join('');
  const matrices = [0, 1, 2, 3].map((i) => `m${i}`);

  it.each([
    ['varyings', pair('out vec4 v[31];', 'in vec4 v[31];', 'v[0]'), 'fragment', /120 components/],
    ['inputs', pair(`in mat4 ${matrices.join()};`, '', 'vec4(1)', `${matrices.join('*')};`), 'vertex', /16 vectors/],
    ['uniforms', pair('uniform vec4 a[4000];', 'uniform vec4 b[4000];'), 'fragment', /16384 components/],
    ['arrays', pair('', 'mat4 a[1000], b[1000], c[1000], d[1000], e[1000];'), 'fragment', /components in all/],
    [
      'inlining',
      pair(
        '',
        chain(40, (f) => `${f}(${f}(x))`),
        'vec4(f40(gl_FragCoord.x))',
      ),
      'fragment',
      /too large/,
    ],
    [
      'calls',
      pair(
        '',
        chain(400, (f) => `${f}(x)`),
        'vec4(f400(gl_FragCoord.x))',
      ),
      'fragment',
      /deep/,
    ],
  ])('on %s', async (_, source, stage, reason) => {
    await expect(drawProgram(source)).rejects.toMatchObject(refusal(stage, reason));
  });

  it('leave room for thousands of inlined calls', async () => {
    const source = pair(
      '',
      chain(11, (f) => `${f}(${f}(x))`),
      'vec4(f11(gl_FragCoord.x / 32.0))',
    );
    const fixedPoint = (1 - Math.sqrt(0.6)) / 2;
    expect((await drawProgram(source)).levels()).toEqual([Math.round(255 * fixedPoint)]);
  });
});
