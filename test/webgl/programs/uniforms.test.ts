import { expect, test } from 'vitest';
import { expectError, expectNoError, openWebGL2 } from '../support.js';
import { WHITE, drawnPixel, paint } from './support.js';

function setUp(declarations: string, color: string) {
  const gl = openWebGL2();
  const program = paint(gl, declarations, color);
  const at = (name: string) => gl.getUniformLocation(program, name)!;
  return { gl, program, at, valueOf: (name: string): unknown => gl.getUniform(program, at(name)) };
}

test('active uniforms are those that main reaches, with structs taken apart', () => {
  const { gl, program, at } = setUp(
    'struct S { bool b; vec2 v[3]; }; uniform S s[2]; uniform float idle; void f() { idle; }',
    's[1].v[0].x + gl_DepthRange.far',
  );
  const listed = Array.from({ length: gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS) }, (_, i) =>
    gl.getActiveUniform(program, i)!,
  );
  expect(listed.map(({ name, size }) => `${name} ${size}`)).toEqual([
    's[0].b 1',
    's[0].v[0] 3',
    's[1].b 1',
    's[1].v[0] 3',
    'gl_DepthRange.near 1',
    'gl_DepthRange.far 1',
    'gl_DepthRange.diff 1',
  ]);
  expect(['s[1].v', 's[1].v[2]'].map(at)).not.toContain(null);
  expect(['s', 's[1].v[3]', 's[0].b[0]', 'idle', 'gl_DepthRange.far'].map(at)).toEqual(new Array(5).fill(null));
  expectError(gl, 'INVALID_VALUE', () => at('s$'));
});

test('values reach the shader, and read back in their own types', () => {
  const { gl, at, valueOf } = setUp(
    'uniform bvec2 b; uniform uint u; uniform mat2x3 m; uniform ivec2 i;',
    'b == bvec2(0, 1) && u == 0xffffffffu && m == mat2x3(1, 3, 5, 2, 4, 6) && i == ivec2(-2, 3) && gl_DepthRange.diff == 0.25',
  );
  gl.uniform2f(at('b'), -0, 0.5);
  gl.uniform1ui(at('u'), -1);
  gl.uniformMatrix2x3fv(at('m'), true, [9, 1, 2, 3, 4, 5, 6, 9], 1, 6);
  gl.uniform2iv(at('i'), [-2.5, 3]);
  gl.depthRange(0.5, 0.75);
  expect(drawnPixel(gl)).toEqual(WHITE);
  expect(['b', 'u', 'i'].map(valueOf)).toEqual([[false, true], 0xffffffff, Int32Array.of(-2, 3)]);
});

test('a list stops at the end of its array', () => {
  const { gl, at, valueOf } = setUp('uniform float a[3], after;', 'a[0] + after');
  gl.uniform1fv(at('a[1]'), [1, 2, 3, 4]);
  expect(['a', 'a[1]', 'a[2]', 'after'].map(valueOf)).toEqual([0, 1, 2, 0]);
});

test('a wrong call changes nothing', () => {
  const { gl, program, at, valueOf } = setUp('uniform vec4 v; uniform sampler2D s[2];', 'texture(s[1], v.xy)');
  const ones = new Float32Array(8).fill(1);
  expectError(gl, 'INVALID_OPERATION', () => gl.uniform4i(at('v'), 1, 1, 1, 1));
  expectError(gl, 'INVALID_OPERATION', () => gl.uniformMatrix2fv(at('v'), false, ones, 4));
  expectError(gl, 'INVALID_OPERATION', () => gl.uniform4fv(at('v'), ones));
  expectError(gl, 'INVALID_VALUE', () => gl.uniform4fv(at('v'), ones, 1));
  expectError(gl, 'INVALID_VALUE', () => gl.uniform4fv(at('v'), ones, 6, 4));
  expectError(gl, 'INVALID_VALUE', () => gl.uniform1iv(at('s'), [1, 64]));
  gl.uniform1f(null, 1);
  expectNoError(gl);
  expect(['v', 's'].map(valueOf)).toEqual([new Float32Array(4), 0]);

  const old = at('v');
  gl.linkProgram(program);
  expectError(gl, 'INVALID_OPERATION', () => gl.uniform4f(old, 1, 1, 1, 1));
});

test('samplers of two types cannot share a unit', () => {
  const { gl, program, at } = setUp(
    'uniform sampler2D a; uniform samplerCube b;',
    'texture(a, vec2(0)) * texture(b, vec3(1))',
  );
  gl.validateProgram(program);
  expect(gl.getProgramParameter(program, gl.VALIDATE_STATUS)).toBe(false);
  gl.uniform1i(at('b'), 1);
  expect(drawnPixel(gl)).toEqual([0, 0, 0, 255]);
  gl.uniform1i(at('a'), 1);
  expectError(gl, 'INVALID_OPERATION', () => gl.drawArrays(gl.TRIANGLES, 0, 3));
});

const BLOCK = `struct S { vec2 v; }; uniform B {
  float f; vec3 v; bool b; layout(row_major) mat2x3 m; float a[2]; S s; int last; } block[2];`;

test('a block is laid out as std140', () => {
  const { gl, program } = setUp(BLOCK, 'block[1].f');
  const indices = gl.getUniformIndices(program, ['B.f', 'B.v', 'B.b', 'B.m', 'B.a[0]', 'B.s.v', 'B.last'])!;
  expect(gl.getActiveUniforms(program, indices, gl.UNIFORM_OFFSET)).toEqual([0, 16, 28, 32, 80, 112, 128]);
  expect(gl.getActiveUniforms(program, indices, gl.UNIFORM_ARRAY_STRIDE)).toEqual([0, 0, 0, 0, 16, 0, 0]);
  expect(gl.getActiveUniformBlockName(program, 1)).toBe('B[1]');
  expect(gl.getActiveUniformBlockParameter(program, 1, gl.UNIFORM_BLOCK_DATA_SIZE)).toBe(144);
  expect(gl.getActiveUniformBlockParameter(program, 1, gl.UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER)).toBe(false);
  expect(gl.getUniformLocation(program, 'B.f')).toBeNull();
});

test('a draw reads the ranges that are bound then, and needs all of them', () => {
  const { gl, program } = setUp(
    BLOCK,
    'block[0].f == 0.0 && block[1].b == true && block[1].m == mat2x3(12, 16, 20, 13, 17, 21) && block[1].a[1] == 28.0',
  );
  const buffer = gl.createBuffer();
  gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, buffer);
  gl.bufferData(
    gl.UNIFORM_BUFFER,
    Float32Array.from({ length: 40 }, (_, i) => i),
    gl.DYNAMIC_DRAW,
  );
  gl.uniformBlockBinding(program, gl.getUniformBlockIndex(program, 'B[1]'), 5);
  expectError(gl, 'INVALID_OPERATION', () => gl.drawArrays(gl.TRIANGLES, 0, 3));
  gl.bindBufferRange(gl.UNIFORM_BUFFER, 5, buffer, 16, 140);
  expectError(gl, 'INVALID_OPERATION', () => gl.drawArrays(gl.TRIANGLES, 0, 3));
  gl.bindBufferRange(gl.UNIFORM_BUFFER, 5, buffer, 16, 144);
  expect(drawnPixel(gl)).toEqual(WHITE);
  gl.bufferSubData(gl.UNIFORM_BUFFER, 0, Float32Array.of(1));
  expect(drawnPixel(gl)).toEqual([0, 0, 0, 0]);
});
