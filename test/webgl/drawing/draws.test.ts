import { describe, expect, it } from 'vitest';
import { buildProgram, expectError, expectNoError, openWebGL1, openWebGL2, readPixel, readPixels } from '../support.js';
import { feedFloats, fillBuffer, reds, silenceWarnings, useColumns, usePaint } from './scene.js';

silenceWarnings();

function openColumns(open = openWebGL2) {
  const gl = open({ width: 8, height: 1 });
  useColumns(gl);
  feedFloats(gl, 0, 1, [0, 1, 2, 3, 4, 5, 6, 7]);
  return gl;
}

const lit = (gl) => reds(gl).flatMap((red, column) => (red ? [column] : []));

describe.each([
  ['UNSIGNED_BYTE', Uint8Array],
  ['UNSIGNED_SHORT', Uint16Array],
  ['UNSIGNED_INT', Uint32Array],
])('indices of type %s', (type, Type) => {
  it('are read from their offset', () => {
    const gl = openColumns();
    fillBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, Type.of(100, 6, 1, 4, 100));
    gl.drawElements(gl.POINTS, 2, gl[type], Type.BYTES_PER_ELEMENT);
    gl.drawRangeElements(gl.POINTS, 0, 1, 1, gl[type], 3 * Type.BYTES_PER_ELEMENT);
    expect(lit(gl)).toEqual([1, 4, 6]);
  });

  it('restart a strip in WebGL 2, and are a vertex like any other in WebGL 1', () => {
    for (const open of [openWebGL2, openWebGL1]) {
      const gl = open({ width: 8, height: 1 });
      gl.getExtension('OES_element_index_uint');
      usePaint(gl);
      feedFloats(
        gl,
        0,
        2,
        [-1, -0.5, 0.5, 1].flatMap((x) => [x, -1, x, 1]),
      );
      fillBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, Type.of(0, 1, 2, 3, -1, 4, 5, 6, 7));
      gl.drawElements(gl.TRIANGLE_STRIP, 9, gl[type], 0);
      // In WebGL 1 it is a vertex at the origin, which joins the two strips, unless its number is too large.
      const inWebGL1 = Type === Uint32Array ? [gl.INVALID_OPERATION, []] : [0, [0, 1, 2, 3, 4, 5, 6, 7]];
      expect([gl.getError(), lit(gl)]).toEqual(open === openWebGL2 ? [0, [0, 1, 6, 7]] : inWebGL1);
    }
  });
});

describe('a draw', () => {
  it('that reaches outside its indices, or far outside a buffer, is an error and draws nothing', () => {
    const gl = openColumns();
    fillBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, Uint16Array.of(0, 8));
    for (const wrong of [
      () => gl.drawArrays(gl.POINTS, 0, 2 ** 21),
      () => gl.drawArrays(gl.POINTS, 2 ** 31 - 1, 2 ** 31 - 1),
      () => gl.drawElements(gl.POINTS, 1, gl.UNSIGNED_SHORT, 4),
      () => gl.drawElements(gl.POINTS, 1, gl.UNSIGNED_SHORT, 1),
    ]) {
      expectError(gl, 'INVALID_OPERATION', wrong);
    }
    expect(lit(gl)).toEqual([]);
  });

  it.each([
    ['in order', (gl) => gl.drawArrays(gl.POINTS, 1, 7)],
    ['by indices', (gl) => gl.drawElements(gl.POINTS, 7, gl.UNSIGNED_BYTE, 0)],
  ])('reads zeros past the end of a buffer, %s', (_, draw) => {
    const gl = openColumns();
    fillBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, Uint8Array.of(7, 6, 5, 4, 3, 2, 1));
    feedFloats(gl, 1, 1, [9, 9, 9, 9, 9, 9, 9, 9]);
    draw(gl);
    for (const shades of [[10, 20, 30, 40, 50], [10], []]) {
      gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(shades), gl.STATIC_DRAW);
      draw(gl);
      expect(reds(gl)).toEqual([0, 1, 2, 3, 4, 5, 6, 7].map((column) => (column && shades[column]) || 0));
    }
    expectNoError(gl);
  });

  it('reads zeros for the instances that a buffer lacks', () => {
    const gl = openColumns();
    feedFloats(gl, 1, 1, [10]);
    feedFloats(gl, 2, 1, [0, 1, 2]);
    gl.vertexAttribDivisor(1, 2);
    gl.vertexAttribDivisor(2, 1);
    gl.drawArraysInstanced(gl.POINTS, 0, 1, 3);
    expect(readPixels(gl, 0, 0, 3, 1)).toEqual([10, 0, 0, 255, 10, 0, 0, 255, 0, 0, 0, 255]);
  });

  it('ignores the size of an array that the program does not read, but not the lack of its buffer', () => {
    const gl = openColumns();
    feedFloats(gl, 9, 4, []);
    gl.drawArrays(gl.POINTS, 2, 2);
    expect(lit(gl)).toEqual([2, 3]);
    gl.enableVertexAttribArray(10);
    expectError(gl, 'INVALID_OPERATION', () => gl.drawArrays(gl.POINTS, 2, 2));
  });

  it('needs an output of the right kind for each draw buffer, unless colour is masked', () => {
    const gl = openWebGL2();
    const fragment = '#version 300 es\nout highp uvec4 color; void main() { color = uvec4(1); }';
    buildProgram(gl, '#version 300 es\nvoid main() {}', fragment);
    expectError(gl, 'INVALID_OPERATION', () => gl.drawArrays(gl.POINTS, 0, 1));
    gl.colorMask(false, false, false, false);
    gl.drawArrays(gl.POINTS, 0, 1);
    expectNoError(gl);
  });

  it('shows the part of a wide point that is in view, though its centre is not', () => {
    const gl = openWebGL2({ width: 8, height: 1 });
    const vertex = 'void main() { gl_PointSize = 6.0; gl_Position = vec4(1.25, 0, 0, 1); }';
    buildProgram(gl, vertex, 'void main() { gl_FragColor = vec4(1); }');
    gl.drawArrays(gl.POINTS, 0, 1);
    expect(lit(gl)).toEqual([6, 7]);
  });

  it.each([
    ['BACK', 'CCW', 255],
    ['BACK', 'CW', 0],
    ['FRONT', 'CW', 255],
    ['FRONT_AND_BACK', 'CCW', 0],
  ])('culls %s faces, with %s in front', (faces, winding, red) => {
    const gl = openWebGL2();
    gl.enable(gl.CULL_FACE);
    gl.cullFace(gl[faces]);
    gl.frontFace(gl[winding]);
    usePaint(gl)();
    expect(readPixel(gl)[0]).toBe(red);
  });
});

describe('instances', () => {
  it('step through each array by its divisor', () => {
    const gl = openColumns();
    feedFloats(gl, 1, 1, [10, 20]);
    feedFloats(gl, 2, 1, [0, 2, 4, 6, 8]);
    gl.vertexAttribDivisor(1, 2);
    gl.vertexAttribDivisor(2, 1);
    expectError(gl, 'INVALID_OPERATION', () => gl.drawArraysInstanced(gl.POINTS, 1, 1, 2 ** 21));
    gl.drawArraysInstanced(gl.POINTS, 1, 1, 4);
    expect(reds(gl)).toEqual([0, 10, 0, 10, 0, 20, 0, 20]);
  });

  it('are refused in numbers that could never be drawn', () => {
    const gl = openColumns();
    expectError(gl, 'OUT_OF_MEMORY', () => gl.drawArraysInstanced(gl.POINTS, 0, 8, 2 ** 31 - 1));
  });

  it('need one attribute without a divisor in WebGL 1', () => {
    const gl = openColumns(openWebGL1);
    const instancing = gl.getExtension('ANGLE_instanced_arrays')!;
    fillBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, Uint8Array.of(0));
    const draw = () => instancing.drawElementsInstancedANGLE(gl.POINTS, 1, gl.UNSIGNED_BYTE, 0, 3);
    for (const location of [0, 1, 2]) instancing.vertexAttribDivisorANGLE(location, 1);
    expectError(gl, 'INVALID_OPERATION', draw);
    instancing.vertexAttribDivisorANGLE(2, 0);
    draw();
    expect(lit(gl)).toEqual([0, 1, 2]);
  });
});

describe('WEBGL_multi_draw', () => {
  it('numbers its draws', () => {
    const gl = openColumns();
    const multi = gl.getExtension('WEBGL_multi_draw')!;
    const vertex = `#extension GL_ANGLE_multi_draw : require
      attribute float position; varying float red;
      void main() { red = float(gl_DrawID + 1) / 255.0; gl_PointSize = 1.0; gl_Position = vec4((position + 0.5) / 4.0 - 1.0, 0, 0, 1); }`;
    buildProgram(gl, vertex, 'varying highp float red; void main() { gl_FragColor = vec4(red); }');
    multi.multiDrawArraysWEBGL(gl.POINTS, [9, 4, 0, 1], 1, Int32Array.of(2, 0, 1), 0, 3);
    gl.drawArrays(gl.POINTS, 7, 1);
    expect(reds(gl)).toEqual([0, 3, 0, 0, 1, 1, 0, 1]);
  });

  it('draws no range if one is wrong', () => {
    const gl = openColumns();
    const multi = gl.getExtension('WEBGL_multi_draw')!;
    fillBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, Uint8Array.of(2, 5, 8));
    const draw = (offsets, rows) =>
      multi.multiDrawElementsWEBGL(gl.POINTS, [1, 1], 0, gl.UNSIGNED_BYTE, offsets, 0, rows);
    expectError(gl, 'INVALID_OPERATION', () => draw([0, 3], 2));
    expectError(gl, 'INVALID_OPERATION', () => draw([0, 1], 3));
    expect(lit(gl)).toEqual([]);
    draw([0, 1], 2);
    expect(lit(gl)).toEqual([2, 5]);
  });
});
