// Small programs and buffers for the tests of drawing.
import { beforeAll, vi } from 'vitest';
import { buildProgram, drawFullViewport, readPixels, VERTEX_100 } from '../support.js';

export function silenceWarnings(): void {
  beforeAll(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}));
}

export const nextTask = () => new Promise((resolve) => setTimeout(resolve, 0));

export function fillBuffer(gl, target, contents) {
  const buffer = gl.createBuffer();
  gl.bindBuffer(target, buffer);
  gl.bufferData(target, contents, gl.STATIC_DRAW);
  return buffer;
}

export function feedFloats(gl, location, size, values) {
  const buffer = fillBuffer(gl, gl.ARRAY_BUFFER, new Float32Array(values));
  gl.enableVertexAttribArray(location);
  gl.vertexAttribPointer(location, size, gl.FLOAT, false, 0, 0);
  return buffer;
}

/** Uses a program of one colour, and gives a function that covers the viewport with it. */
export function usePaint(gl) {
  const fragment = 'precision highp float; uniform vec4 color; void main() { gl_FragColor = color; }';
  const location = gl.getUniformLocation(buildProgram(gl, VERTEX_100, fragment), 'color');
  gl.uniform4f(location, 1, 1, 1, 1);
  return (color = [1, 1, 1, 1], z = 0) => {
    gl.uniform4fv(location, color);
    drawFullViewport(gl, z);
  };
}

/** For a canvas of 8×1: each vertex is a point in column `position + shift`, whose red byte is `shade`. */
export function useColumns(gl) {
  const vertex = `attribute float position, shade, shift; varying float red;
    void main() { red = shade / 255.0; gl_PointSize = 1.0; gl_Position = vec4((position + shift + 0.5) / 4.0 - 1.0, 0, 0, 1); }`;
  const fragment = 'precision highp float; varying float red; void main() { gl_FragColor = vec4(red, 0, 0, 1); }';
  buildProgram(gl, vertex, fragment, (program) => {
    gl.bindAttribLocation(program, 1, 'shade');
    gl.bindAttribLocation(program, 2, 'shift');
  });
  gl.vertexAttrib1f(1, 255);
}

export const reds = (gl) => readPixels(gl).filter((_, index) => index % 4 === 0);

export function readBuffer(gl, target, Type) {
  const values = new Type(gl.getBufferParameter(target, gl.BUFFER_SIZE) / Type.BYTES_PER_ELEMENT);
  gl.getBufferSubData(target, 0, values);
  return [...values];
}

export function useCapture(gl, vertex, varyings, mode = gl.INTERLEAVED_ATTRIBS) {
  const fragment = '#version 300 es\nout lowp vec4 color; void main() { color = vec4(1); }';
  return buildProgram(gl, `#version 300 es\n${vertex}`, fragment, (program) =>
    gl.transformFeedbackVaryings(program, varyings, mode),
  );
}
