// What the WebGL tests share: a context, a program, a triangle that fills the viewport, pixels and errors.
import { createCanvas } from 'rastrum/webgl';
import { expect } from 'vitest';

export type AnyContext = WebGLRenderingContext | WebGL2RenderingContext;

export interface ContextOptions extends WebGLContextAttributes {
  width?: number;
  height?: number;
  threads?: number;
}

function open(kind: 'webgl' | 'webgl2', { width = 4, height = 4, threads = 1, ...attributes }: ContextOptions) {
  return createCanvas(width, height, { threads }).getContext(kind, { antialias: false, ...attributes });
}

/** By default 4×4, on one thread, and not antialiased. */
export const openWebGL2 = (options: ContextOptions = {}) => open('webgl2', options) as WebGL2RenderingContext;
export const openWebGL1 = (options: ContextOptions = {}) => open('webgl', options) as WebGLRenderingContext;

/** Vertex shaders for `drawFullViewport`. `uv` runs from 0 to 1 over the viewport. */
export const VERTEX_100 = `attribute vec4 position; varying vec2 uv;
void main() { uv = position.xy * 0.5 + 0.5; gl_Position = position; }`;
export const VERTEX_300 = `#version 300 es
in vec4 position; out vec2 uv;
void main() { uv = position.xy * 0.5 + 0.5; gl_Position = position; }`;

/** Compiles, links and uses a program, with `position` at location 0. Throws the logs if it does not link. */
export function buildProgram(
  gl: AnyContext,
  vertex: string,
  fragment: string,
  beforeLink?: (program: WebGLProgram) => void,
): WebGLProgram {
  const program = gl.createProgram();
  const logs = [vertex, fragment].map((source, index) => {
    const shader = gl.createShader(index === 0 ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER)!;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return gl.getShaderInfoLog(shader);
  });
  gl.bindAttribLocation(program, 0, 'position');
  beforeLink?.(program);
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS))
    throw new Error([...logs, gl.getProgramInfoLog(program)].join('\n').trim());
  gl.useProgram(program);
  return program;
}

/** Draws one triangle over the whole viewport, at depth `z` in clip space, through location 0. */
export function drawFullViewport(gl: AnyContext, z = 0): void {
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, Float32Array.of(-1, -1, z, 3, -1, z, -1, 3, z), gl.STATIC_DRAW);
  gl.enableVertexAttribArray(0);
  gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
}

/** RGBA8 of a rectangle of the read framebuffer, bottom row first. By default that of the whole drawing buffer. */
export function readPixels(
  gl: AnyContext,
  x = 0,
  y = 0,
  width = gl.drawingBufferWidth,
  height = gl.drawingBufferHeight,
): number[] {
  const pixels = new Uint8Array(width * height * 4);
  gl.readPixels(x, y, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return [...pixels];
}

export const readPixel = (gl: AnyContext, x = 0, y = 0): number[] => readPixels(gl, x, y, 1, 1);

const ERRORS = [
  'NO_ERROR',
  'INVALID_ENUM',
  'INVALID_VALUE',
  'INVALID_OPERATION',
  'INVALID_FRAMEBUFFER_OPERATION',
  'OUT_OF_MEMORY',
  'CONTEXT_LOST_WEBGL',
] as const;
export type ErrorName = (typeof ERRORS)[number];

function nextError(gl: AnyContext): ErrorName | undefined {
  const code = gl.getError();
  return ERRORS.find((name) => gl[name] === code);
}

export function expectNoError(gl: AnyContext): void {
  expect(nextError(gl)).toBe('NO_ERROR');
}

/** Expects that `action` sets this error and no other. Without an action, that the error has been set. */
export function expectError(gl: AnyContext, name: ErrorName, action?: () => unknown): void {
  if (action) {
    expect(nextError(gl), 'before the call').toBe('NO_ERROR');
    action();
  }
  expect([nextError(gl), nextError(gl)], action?.toString()).toEqual([name, 'NO_ERROR']);
}
