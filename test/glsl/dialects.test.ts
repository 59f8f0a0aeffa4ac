import { describe, expect, test } from 'vitest';
import { checkShader } from '../../src/shader/glsl/check/index.js';
import { Extension, type WebGlRules } from '../../src/shader/glsl/dialect.js';
import type { Stage } from '../../src/shader/glsl/error.js';
import { fitsInVectors } from '../../src/shader/glsl/link/packing.js';
import { type Type, numeric } from '../../src/shader/glsl/types.js';
import { Problem } from '../../src/shader/problem.js';

const WEBGL_1: WebGlRules = { version: 1, extensions: Object.values(Extension) };
const WEBGL_2: WebGlRules = { version: 2, extensions: [] };
const enable = (name: string) => `\n#extension ${name} : enable\n`;

/** `text` is `globals @ body of main`, or only the body. */
function verdict(text: string, webgl?: WebGlRules, stage: Stage = 'fragment', header = ''): string {
  const [body, globals = ''] = text.split('@').reverse();
  try {
    checkShader(`${header}precision highp float;\n${globals}\nvoid main() { ${body} }`, stage, true, webgl);
    return 'accepted';
  } catch (error) {
    if (error instanceof Problem) return error.message;
    throw error;
  }
}

describe('GLSL ES 1.00', () => {
  test.each([
    'float layout, smooth, centroid, case, uvec2, mat2x3, sampler2DArray, texture; case = 1.0;',
    'float round(float x) { return x; } int max(int a, int b) { return a; } @ max(1, 2); max(1.0, round(2.0));',
    'float a[(2, 3)]; float, b = 1.0;',
    'struct S { vec3[2] a; }; vec3 f(vec3[2]); vec3 f(vec3[2] a) { return a[1]; } @ S s; f(s.a);',
    'invariant gl_FragCoord; invariant varying vec2 v[2]; @ gl_FragColor.xy = v[1];',
    'int i = 0; while (i < 3) i++;',
  ])('takes %s', (text) => expect(verdict(text)).toBe('accepted'));

  test.each([
    ['1 % 2;', "'%' needs '#version 300 es'"],
    ['int i; i <<= 1;', "'<<' needs"],
    ['1.0f;', "suffix 'f'"],
    ['float a[2], b[2]; a = b;', "'=' on arrays"],
    ['struct S { int a[1]; }; S s; s == s;', "'==' on arrays"],
    ['float[2] a;', 'size after'],
    ['float[2] f(); @', 'size after'],
    ['float a[2]; a.length();', 'length()'],
    ['switch (1) {}', 'reserved'],
    ['in vec4 v; @', 'outside a parameter list'],
    ['attribute vec4 v; @', 'only available in vertex'],
    ['varying int v; @', 'hold an int'],
    ['abs(1);', 'cannot be called with (int)'],
    ['round(1.0);', "no function 'round'"],
    ['dFdx(1.0);', 'GL_OES_standard_derivatives'],
    ['uniform sampler2D s; @ texture2DLod(s, vec2(0), 0.0);', 'only available in vertex'],
    ['float sin(float x) { return x; } @', 'built-in'],
    ['void f(); void f(); @', 'second prototype'],
    ['invariant gl_FrontFacing; @', 'cannot be invariant'],
    ['gl_FragColor = gl_FragData[0];', 'both'],
    ['gl_FragDepth;', 'not declared'],
  ])('refuses %s', (text, message) => expect(verdict(text)).toContain(message));
});

describe('WebGL 1', () => {
  test.each([
    'uniform sampler2D s[2]; @ for (int i = 1; i <= 2; i += 1) texture2D(s[i - 1], vec2(0));',
    'for (float x = 1.0; x > 0.0; --x) {}',
    'uniform float u; float a = u; float b = sin(a); @',
    'float a__b;',
    `${enable(Extension.drawBuffers)} @ gl_FragData[gl_MaxDrawBuffers - 1] = gl_FragData[7];`,
    `gl_FragDepthEXT = 1.0; ${enable(Extension.fragDepth)}`,
    `${enable(Extension.textureLod)} uniform samplerCube s; @ textureCubeGradEXT(s, vec3(1), vec3(0), vec3(0));`,
  ])('takes %s', (text) => expect(verdict(text, WEBGL_1)).toBe('accepted'));

  test.each([
    ['while (true) {}', 'only loops of the form'],
    ['do {} while (false);', 'only loops of the form'],
    ['uniform int n; @ for (int i = 0; i < n; i++) {}', 'with a constant'],
    ['for (int i = 1; i < 9; i *= 2) {}', 'add a constant'],
    ['void f(inout int i) {} @ for (int i = 0; i < 9; i++) f(i);', 'counts a loop'],
    ['uniform int n; uniform vec4 v[2]; @ v[n];', 'counters of loops'],
    ['varying float v; float g = v; @', 'constants, uniforms and globals'],
    ['float webgl_x;', 'reserved'],
    [`float ${'a'.repeat(257)};`, '256'],
    ['struct A{int x;}; struct B{A x;}; struct C{B x;}; struct D{C x;}; struct E{D x;}; @', 'limit of 4'],
    ['gl_FragData[1];', 'out of range'],
    ['\n#extension all : disable\n', 'before any code'],
  ])('refuses %s', (text, message) => expect(verdict(text, WEBGL_1)).toContain(message));

  test('lets a vertex shader index its uniforms freely', () => {
    expect(verdict('uniform int n; uniform vec4 v[2]; @ v[n];', WEBGL_1, 'vertex')).toBe('accepted');
  });

  test('has no version 300', () => {
    expect(verdict('', WEBGL_1, 'vertex', '#version 300 es\n')).toContain('WebGL 1 takes version 100');
  });
});

describe('GLSL ES 3.00 in WebGL 2', () => {
  const verdict300 = (text: string) => verdict(text, WEBGL_2, 'fragment', '#version 300 es\n');

  test.each([
    'layout(location = 6) out ivec2 a[2]; layout(location = 0) out vec4 b; @',
    'uniform highp sampler2DArrayShadow s; @ float f = textureGradOffset(s, vec4(0), vec2(0), vec2(0), ivec2(1));',
    'uniform highp usampler3D s; @ uvec4 t = texelFetchOffset(s, textureSize(s, 0), 0, ivec3(-1));',
  ])('takes %s', (text) => expect(verdict300(text)).toBe('accepted'));

  test.each([
    ['out vec4 a, b; @', 'needs a location'],
    ['layout(location = 0) out vec4 a[2]; layout(location = 1) out vec4 b; @', 'both have location 1'],
    ['layout(location = 7) out vec4 a[2]; @', 'end at 7'],
    ['uniform int n; out vec4 a[2]; @ a[n];', 'constant'],
    ['uniform sampler3D s; @', 'no default precision for sampler3D'],
    ['uniform highp samplerCubeShadow s; @ textureLod(s, vec4(1), 0.0);', 'cannot be called'],
    ['layout(packed) uniform B { int x; }; @', 'std140'],
    ['uniform B { int x; } b[2]; @ b[1];', 'only its members are values'],
    ['float a[2]; true ? a : a;', "'?:' on arrays"],
    ['void f() {} @ f(), 1;', "',' on void"],
    ['\n#pragma STDGL invariant(all)\n', 'invariant(all)'],
  ])('refuses %s', (text, message) => expect(verdict300(text)).toContain(message));
});

test('variables are packed in rows of four, and never split', () => {
  const array = (rows: number, length: number): Type => ({ kind: 'array', element: numeric('float', rows), length });
  expect(fitsInVectors([array(3, 8), array(1, 8)], 8)).toBe(true);
  expect(fitsInVectors([array(2, 8), array(2, 4), array(1, 4), array(1, 4)], 8)).toBe(true);
  expect(fitsInVectors([array(1, 9)], 8)).toBe(false);
  expect(fitsInVectors([array(3, 7), array(2, 2)], 8)).toBe(false);
});
