import { describe, expect, it } from 'vitest';
import { expectError, expectNoError, openWebGL1, openWebGL2 } from '../support.js';
import { feedFloats, fillBuffer, readBuffer, reds, silenceWarnings, useCapture, useColumns } from './scene.js';

silenceWarnings();

describe('a buffer', () => {
  it('starts as zeros, also when it is given the same size again', () => {
    const gl = openWebGL2();
    fillBuffer(gl, gl.ARRAY_BUFFER, Uint8Array.of(1, 2, 3));
    gl.bufferData(gl.ARRAY_BUFFER, 3, gl.STREAM_READ);
    expect(readBuffer(gl, gl.ARRAY_BUFFER, Uint8Array)).toEqual([0, 0, 0]);
    expect(gl.getBufferParameter(gl.ARRAY_BUFFER, gl.BUFFER_USAGE)).toBe(gl.STREAM_READ);
  });

  it('is written, copied and read by ranges of elements', () => {
    const gl = openWebGL2();
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, Uint16Array.of(0, 1, 2, 3, 4, 5, 6), gl.STATIC_DRAW, 1, 5);
    gl.copyBufferSubData(gl.ARRAY_BUFFER, gl.ARRAY_BUFFER, 0, 6, 4);
    const into = Uint16Array.of(9, 9, 9, 9, 9);
    gl.getBufferSubData(gl.ARRAY_BUFFER, 4, into, 1, 3);
    expect([...into]).toEqual([9, 3, 1, 2, 9]);
  });

  it('refuses ranges outside it or outside the array, and stays as it was', () => {
    const gl = openWebGL2();
    const target = gl.ARRAY_BUFFER;
    fillBuffer(gl, target, Uint8Array.of(1, 2, 3, 4));
    for (const wrong of [
      () => gl.bufferSubData(target, 3, new Uint8Array(2)),
      () => gl.bufferSubData(target, -1, new Uint8Array(1)),
      () => gl.bufferSubData(target, 0, new Uint8Array(2), 3),
      () => gl.bufferData(target, new Uint8Array(2), gl.STATIC_DRAW, 1, 2),
      () => gl.bufferData(target, null, gl.STATIC_DRAW),
      () => gl.copyBufferSubData(target, target, 0, 1, 2),
      () => gl.getBufferSubData(target, 2 ** 40, new Uint8Array(1)),
    ]) {
      expectError(gl, 'INVALID_VALUE', wrong);
    }
    expect(readBuffer(gl, target, Uint8Array)).toEqual([1, 2, 3, 4]);
  });

  it('holds either indices or other data', () => {
    const gl = openWebGL2();
    const indices = fillBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, 4);
    fillBuffer(gl, gl.ARRAY_BUFFER, 4);
    expectError(gl, 'INVALID_OPERATION', () => gl.bindBuffer(gl.ARRAY_BUFFER, indices));
    gl.bindBuffer(gl.COPY_WRITE_BUFFER, indices);
    expectError(gl, 'INVALID_OPERATION', () => gl.copyBufferSubData(gl.ARRAY_BUFFER, gl.COPY_WRITE_BUFFER, 0, 0, 4));
  });

  it('gives each draw what it held at the time', () => {
    const gl = openWebGL2({ width: 8, height: 1 });
    useColumns(gl);
    feedFloats(gl, 0, 1, [0, 1, 2, 3, 4, 5, 6, 7]);
    feedFloats(gl, 1, 1, Array(8).fill(0));
    fillBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, 1);
    for (let column = 0; column < 8; column++) {
      const shades = new Float32Array(8 + (column % 3)).fill(10 + column);
      if (column % 2) gl.bufferData(gl.ARRAY_BUFFER, shades, gl.STREAM_DRAW);
      else gl.bufferSubData(gl.ARRAY_BUFFER, 0, shades, 0, 8);
      gl.bufferSubData(gl.ELEMENT_ARRAY_BUFFER, 0, Uint8Array.of(column));
      gl.drawElements(gl.POINTS, 1, gl.UNSIGNED_BYTE, 0);
    }
    expect(reds(gl)).toEqual([10, 11, 12, 13, 14, 15, 16, 17]);
  });

  it('outlives its deletion in a vertex array that is not bound, and in no other', () => {
    const gl = openWebGL1({ width: 8, height: 1 });
    const arrays = gl.getExtension('OES_vertex_array_object')!;
    const [keeper, loser] = [arrays.createVertexArrayOES(), arrays.createVertexArrayOES()];
    useColumns(gl);
    arrays.bindVertexArrayOES(keeper);
    const buffer = feedFloats(gl, 0, 1, [3]);
    arrays.bindVertexArrayOES(loser);
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 1, gl.FLOAT, false, 0, 0);
    gl.deleteBuffer(buffer);
    expectError(gl, 'INVALID_OPERATION', () => gl.drawArrays(gl.POINTS, 0, 1));
    arrays.bindVertexArrayOES(keeper);
    gl.drawArrays(gl.POINTS, 0, 1);
    expect(reds(gl)).toEqual([0, 0, 0, 255, 0, 0, 0, 0]);
    expect([gl.isBuffer(buffer), gl.getParameter(gl.ARRAY_BUFFER_BINDING)]).toEqual([false, null]);
  });
});

describe('vertex data', () => {
  /** What the shader gets for vertex 1, which lies at an odd multiple of its alignment. */
  function fetch(type, data, size, normalized, Result = Float32Array) {
    const gl = openWebGL2();
    const glslType = { Float32Array: 'vec4', Int32Array: 'ivec4', Uint32Array: 'uvec4' }[Result.name];
    useCapture(gl, `in ${glslType} position; flat out ${glslType} got; void main() { got = position; }`, ['got']);
    const unit = data.BYTES_PER_ELEMENT;
    fillBuffer(gl, gl.ARRAY_BUFFER, unit * 7 + data.byteLength);
    gl.bufferSubData(gl.ARRAY_BUFFER, unit * 7, data);
    gl.enableVertexAttribArray(0);
    if (Result === Float32Array) gl.vertexAttribPointer(0, size, gl[type], normalized, unit * 5, unit * 2);
    else gl.vertexAttribIPointer(0, size, gl[type], unit * 5, unit * 2);
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, fillBuffer(gl, gl.TRANSFORM_FEEDBACK_BUFFER, 16));
    gl.beginTransformFeedback(gl.POINTS);
    gl.drawArrays(gl.POINTS, 1, 1);
    gl.endTransformFeedback();
    expectNoError(gl);
    return readBuffer(gl, gl.TRANSFORM_FEEDBACK_BUFFER, Result);
  }

  it.each([
    ['BYTE', Int8Array, -128, 127],
    ['UNSIGNED_BYTE', Uint8Array, 0, 255],
    ['SHORT', Int16Array, -32768, 32767],
    ['UNSIGNED_SHORT', Uint16Array, 0, 65535],
    ['INT', Int32Array, -(2 ** 31), 2 ** 31 - 1],
    ['UNSIGNED_INT', Uint32Array, 0, 2 ** 32 - 1],
  ])('of type %s is read as it is, normalized, and as integers', (type, Type, least, most) => {
    const data = Type.of(most, least, 0);
    expect(fetch(type, data, 3, false)).toEqual([Math.fround(most), least, 0, 1]);
    expect(fetch(type, data, 3, true)).toEqual([1, Math.sign(least), 0, 1]);
    expect(fetch(type, data, 2, false, least < 0 ? Int32Array : Uint32Array)).toEqual([most, least, 0, 1]);
  });

  it('may be floats, halves or packed', () => {
    expect(fetch('FLOAT', Float32Array.of(-2.5), 1, true)).toEqual([-2.5, 0, 0, 1]);
    expect(fetch('HALF_FLOAT', Uint16Array.of(0x3c00, 0xc100, 1, 0x7c00), 4, false)).toEqual([
      1,
      -2.5,
      2 ** -24,
      1 / 0,
    ]);
    const packed = Uint32Array.of(511 | (512 << 10) | (0 << 20) | (3 << 30));
    expect(fetch('INT_2_10_10_10_REV', packed, 4, false)).toEqual([511, -512, 0, -1]);
    expect(fetch('INT_2_10_10_10_REV', packed, 4, true)).toEqual([1, -1, 0, -1]);
    expect(fetch('UNSIGNED_INT_2_10_10_10_REV', packed, 4, false)).toEqual([511, 512, 0, 3]);
    expect(fetch('UNSIGNED_INT_2_10_10_10_REV', Uint32Array.of(0xc00003ff), 4, true)).toEqual([1, 0, 0, 1]);
  });

  it('must be of the kind that the shader takes', () => {
    const gl = openWebGL2();
    useColumns(gl);
    gl.drawArrays(gl.POINTS, 0, 1);
    gl.vertexAttribI4ui(1, 2 ** 32 - 1, 0, 0, 0);
    expectError(gl, 'INVALID_OPERATION', () => gl.drawArrays(gl.POINTS, 0, 1));
    expect(gl.getVertexAttrib(1, gl.CURRENT_VERTEX_ATTRIB)).toEqual(Uint32Array.of(2 ** 32 - 1, 0, 0, 0));
  });
});
