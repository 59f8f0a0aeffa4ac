// What the tests of textures and framebuffers share.
import { VERTEX_300, buildProgram, drawFullViewport, expectNoError, openWebGL2 } from '../support.js';

export type Gl = WebGL2RenderingContext;
export type Kind = 'float' | 'int' | 'uint';

/** A context that can draw to floats and filter them, and takes rows without padding. */
export function openWithFloats(): Gl {
  const gl = openWebGL2();
  gl.getExtension('EXT_color_buffer_float');
  gl.getExtension('OES_texture_float_linear');
  gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
  return gl;
}

export function bindNewTexture(gl, target = gl.TEXTURE_2D, minFilter = gl.NEAREST, magFilter = gl.NEAREST) {
  const texture = gl.createTexture();
  gl.bindTexture(target, texture);
  gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, minFilter);
  gl.texParameteri(target, gl.TEXTURE_MAG_FILTER, magFilter);
  return texture;
}

/** Binds a new framebuffer with a renderbuffer for each pair of attachment and format, and fits the viewport to it. */
export function bindNewTarget(gl: Gl, attachments: number[][], width = 1, height = 1, samples = 0) {
  const framebuffer = gl.createFramebuffer();
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  for (const [attachment, format] of attachments) {
    const renderbuffer = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, format, width, height);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, renderbuffer);
  }
  gl.viewport(0, 0, width, height);
  return framebuffer;
}

export function bindTextureAsTarget(gl, texture, level = 0) {
  const framebuffer = gl.createFramebuffer();
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, level);
  return framebuffer;
}

export function readNumbers(gl: Gl, kind: Kind, width = 1, height = 1): number[] {
  const values = new { float: Float32Array, int: Int32Array, uint: Uint32Array }[kind](4 * width * height);
  const type = { float: gl.FLOAT, int: gl.INT, uint: gl.UNSIGNED_INT }[kind];
  gl.readPixels(0, 0, width, height, kind === 'float' ? gl.RGBA : gl.RGBA_INTEGER, type, values);
  expectNoError(gl);
  return [...values];
}

export const PREFIX = { float: '', int: 'i', uint: 'u' };

export function useFragment(gl: Gl, body: string) {
  return buildProgram(
    gl,
    VERTEX_300,
    `#version 300 es\nprecision highp float; precision highp int; in vec2 uv;\n${body}`,
  );
}

/** The value of an expression in which `image`, of the type `sampler`, is unit 0, for each pixel of a row or rectangle. */
export function evaluate(gl: Gl, sampler: string, expression: string, width = 1, height = 1): number[] {
  const kind = sampler[0] === 'i' ? 'int' : sampler[0] === 'u' ? 'uint' : 'float';
  const format = { float: gl.RGBA32F, int: gl.RGBA32I, uint: gl.RGBA32UI }[kind];
  const vector = `${PREFIX[kind]}vec4`;
  bindNewTarget(gl, [[gl.COLOR_ATTACHMENT0, format]], width, height);
  useFragment(
    gl,
    `uniform highp ${sampler} image; out ${vector} value; void main() { value = ${vector}(${expression}); }`,
  );
  drawFullViewport(gl);
  return readNumbers(gl, kind, width, height);
}

/** The texels of a level of the bound 2D texture. */
export function texelsOf(gl: Gl, width = 1, height = 1, kind: Kind = 'float', level = 0): number[] {
  return evaluate(gl, `${PREFIX[kind]}sampler2D`, `texelFetch(image, ivec2(gl_FragCoord.xy), ${level})`, width, height);
}

export const asBytes = (values: number[]) => values.map((value) => Math.round(value * 255));
export const reds = (values: number[]) => values.filter((_, index) => index % 4 === 0);
export const rounded = (values: number[], digits = 5) => values.map((value) => Number(value.toFixed(digits)) + 0);
