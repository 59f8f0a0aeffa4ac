import { type AnyContext, VERTEX_300, buildProgram, drawFullViewport, expectNoError, readPixel } from '../support.js';

export const HEADER = '#version 300 es\nprecision highp float; precision highp int;\n';
export const WHITE = [255, 255, 255, 255];

/** Uses a program that paints `color`, an expression. */
export const paint = (gl: AnyContext, declarations: string, color: string) =>
  buildProgram(gl, VERTEX_300, `${HEADER}${declarations} out vec4 color; void main() { color = vec4(${color}); }`);

export function drawnPixel(gl: AnyContext): number[] {
  drawFullViewport(gl);
  expectNoError(gl);
  return readPixel(gl);
}

export function compile(gl: AnyContext, type: number, source: string): WebGLShader {
  const shader = gl.createShader(type)!;
  gl.shaderSource(shader, source);
  gl.compileShader(shader);
  return shader;
}
