import { runInNewContext } from 'node:vm';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { expectError, expectNoError, openWebGL1, openWebGL2 } from '../support.js';
import { contextMembers, membersOf } from './idl.js';

/** Khronos's pages check the members of those that are theirs. */
const NOT_IN_TYPESCRIPT = /^STACKGL|clip_c|_clamp$|stencil_texturing/;

let warn;
beforeEach(() => {
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  warn.mockClear();
});

function expectMembers(object, { methods, constants }, extra: string[] = []) {
  const prototype = Object.getPrototypeOf(object);
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(([, { enumerable }]) => enumerable);
  const ofType = (type) => own.filter(([, { value }]) => typeof value === type);
  const lengths = {};
  for (const { name, parameters } of methods)
    lengths[name] = Math.min(lengths[name] ?? Infinity, parameters.filter(({ isOptional }) => !isOptional).length);
  const found = ofType('function').filter(([name]) => !extra.includes(name));
  expect(Object.fromEntries(found.map(([name, { value }]) => [name, value.length]))).toEqual(lengths);
  expect(Object.fromEntries(ofType('number').map(([name, { value }]) => [name, value]))).toEqual(constants);
  expect(Object.keys(object)).toEqual([]);
  expect(Object.getPrototypeOf(prototype)).toBe(Object.prototype);
}

describe.each([
  [1, openWebGL1, 'WebGLRenderingContext'],
  [2, openWebGL2, 'WebGL2RenderingContext'],
] as const)('WebGL %i', (version, open, className) => {
  it('has just the methods and constants of the IDL, on its prototype', () => {
    const gl = open();
    expectMembers(gl, contextMembers(version), ['drawingBufferStorage']);
    expect([gl.constructor.name, gl[Symbol.toStringTag], gl.constructor.TRIANGLES]).toEqual([className, className, 4]);
    expect(() => new gl.constructor()).toThrow('Illegal constructor');
  });

  it('gives each extension the members of its IDL', () => {
    const gl = open();
    for (const name of gl.getSupportedExtensions()!) {
      if (!NOT_IN_TYPESCRIPT.test(name)) expectMembers(gl.getExtension(name), membersOf(name));
    }
  });

  it('finds an extension by its name in any case, and gives the same object again', () => {
    const gl = open();
    expectError(gl, 'INVALID_ENUM', () => gl.getParameter(0x9246));
    const info = gl.getExtension('webgl_DEBUG_renderer_info');
    expect(gl.getExtension('WEBGL_debug_renderer_info')).toBe(info);
    expect(gl.getParameter(info.UNMASKED_RENDERER_WEBGL)).toBe('Rastrum');
    expect(gl.getExtension('WEBGL_nothing')).toBeNull();
    expect(gl.getExtension('OES_vertex_array_object') !== null).toBe(version === 1);
  });

  it('says which version it is, and has the parameters of that alone', () => {
    const gl = open();
    expect(gl.getParameter(gl.VERSION)).toMatch(new RegExp(`^WebGL ${version}\\.0 `));
    const { RASTERIZER_DISCARD } = contextMembers(2).constants;
    expect(gl.getParameter(RASTERIZER_DISCARD)).toBe(version === 2 ? false : null);
    expect(gl.getError()).toBe(version === 2 ? gl.NO_ERROR : gl.INVALID_ENUM);
  });
});

describe('arguments', () => {
  it('are converted as Web IDL says', () => {
    const gl = openWebGL2();
    gl.scissor('3', 2 ** 32 + 5, { valueOf: () => 7.9 }, null);
    expect([...gl.getParameter(gl.SCISSOR_BOX)]).toEqual([3, 5, 7, 0]);
    gl.colorMask('yes', 0, {}, undefined);
    expect(gl.getParameter(gl.COLOR_WRITEMASK)).toEqual([true, false, true, false]);
    gl.vertexAttrib4fv(1, new Set(['0.5', true, 0.1, 4]));
    expect([...gl.getVertexAttrib(1, gl.CURRENT_VERTEX_ATTRIB)]).toEqual([0.5, 1, Math.fround(0.1), 4]);
    gl.stencilMask(-2);
    expect(gl.getParameter(gl.STENCIL_WRITEMASK)).toBe(2 ** 32 - 2);
    expectNoError(gl);
  });

  it('of the wrong type or number throw a TypeError, and set no error', () => {
    const gl = openWebGL2();
    expect(() => gl.bindBuffer(gl.ARRAY_BUFFER, gl.createTexture())).toThrow(/bindBuffer.*'WebGLBuffer'/);
    for (const wrong of [
      () => gl.bindBuffer(gl.ARRAY_BUFFER),
      () => gl.bindBuffer(gl.ARRAY_BUFFER, Object.create(Object.getPrototypeOf(gl.createBuffer()))),
      () => gl.clear(1n),
      () => gl.getExtension(Symbol()),
      () => gl.vertexAttrib4fv(0, 'four'),
      () => gl.bufferData(gl.ARRAY_BUFFER, new ArrayBuffer(4), gl.STATIC_DRAW, 0),
      () => gl.clear.call({}, 0),
      () => gl.clear.call(openWebGL1(), 0),
    ]) {
      expect(wrong).toThrow(TypeError);
    }
    expectNoError(gl);
  });

  it('may come from another realm', () => {
    const gl = openWebGL2();
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, runInNewContext('Uint8Array.of(1, 2, 3, 4).buffer'), gl.STATIC_DRAW);
    gl.bufferSubData(gl.ARRAY_BUFFER, 2, runInNewContext('Uint16Array.of(9, 0x0605)'), 1);
    const bytes = runInNewContext('new Uint8Array(4)');
    gl.getBufferSubData(gl.ARRAY_BUFFER, 0, bytes);
    expect([...bytes]).toEqual([1, 2, 5, 6]);
  });
});

describe('errors', () => {
  it('are held once each, and given oldest first', () => {
    const gl = openWebGL2();
    gl.lineWidth(0);
    gl.enable(0);
    gl.lineWidth(NaN);
    expect([gl.getError(), gl.getError(), gl.getError()]).toEqual([gl.INVALID_VALUE, gl.INVALID_ENUM, gl.NO_ERROR]);
  });

  it('name their cause on the console, but only so many times', () => {
    const gl = openWebGL2();
    for (let count = 0; count < 100; count++) gl.blendFunc(gl.ONE, 0x1234);
    expect(warn.mock.calls[0]).toEqual(['WebGL: INVALID_ENUM: blendFunc: 0x1234 is not a blend factor']);
    expect(warn).toHaveBeenCalledTimes(33);
  });

  it("include the use of another context's object", () => {
    const [gl, other] = [openWebGL2(), openWebGL2()];
    const buffer = other.createBuffer();
    other.bindBuffer(other.ARRAY_BUFFER, buffer);
    expectError(gl, 'INVALID_OPERATION', () => gl.bindBuffer(gl.ARRAY_BUFFER, buffer));
    expectError(gl, 'INVALID_OPERATION', () => gl.deleteBuffer(buffer));
    expect([gl.isBuffer(buffer), other.isBuffer(buffer)]).toEqual([false, true]);
  });
});
