import { expect, it } from 'vitest';
import { VERTEX_300, buildProgram, drawFullViewport, openWebGL2, readPixel } from '../support.js';

it.each([
  ['R32F', 'RED', 1],
  ['RGBA32F', 'RGBA', 4],
])('keeps a texel of %s that is not finite away from the far edge of a clamped texture', (format, layout, size) => {
  for (const odd of [Infinity, -Infinity, NaN]) {
    const gl = openWebGL2();
    gl.getExtension('OES_texture_float_linear');
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    const texels = new Float32Array(16 * size).fill(1).fill(odd, 0, size);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl[format], 4, 4, 0, gl[layout], gl.FLOAT, texels);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, gl.CLAMP_TO_EDGE);
    const fragment = `#version 300 es
      precision highp float; uniform sampler2D map; out vec4 color;
      void main() { color = vec4(texture(map, vec2(1, 0)).r, texture(map, vec2(0, 1)).r, texture(map, vec2(1)).r, 1); }`;
    buildProgram(gl, VERTEX_300, fragment);
    drawFullViewport(gl);
    expect(readPixel(gl)).toEqual([255, 255, 255, 255]);
  }
});

/** Draws one look-up at a level of detail, into a float target. */
function lookUp(gl, place: string, lod: number): number {
  gl.getExtension('EXT_color_buffer_float');
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  const target = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, target);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32F, 4, 4);
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, target);
  const fragment = `#version 300 es
    precision highp float; uniform sampler2D map; out vec4 color;
    void main() { color = textureLod(map, vec2(${place}), float(${lod})); }`;
  buildProgram(gl, VERTEX_300, fragment);
  drawFullViewport(gl);
  const pixel = new Float32Array(4);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.FLOAT, pixel);
  return pixel[0];
}

it.each([
  ['R32F', 'RED', 1],
  ['RGBA32F', 'RGBA', 4],
])(
  'keeps an infinite texel of %s out of a nearest look-up, when the other filter is linear',
  (format, layout, size) => {
    for (const [magFilter, minFilter, lod] of [
      ['NEAREST', 'LINEAR', -1],
      ['LINEAR', 'NEAREST_MIPMAP_LINEAR', 0.5],
    ] as const) {
      const gl = openWebGL2();
      gl.getExtension('OES_texture_float_linear');
      gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
      const texels = new Float32Array(2 * size).fill(Infinity).fill(1, 0, size);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl[format], 2, 1, 0, gl[layout], gl.FLOAT, texels);
      gl.texImage2D(gl.TEXTURE_2D, 1, gl[format], 1, 1, 0, gl[layout], gl.FLOAT, texels);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl[magFilter]);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl[minFilter]);
      expect(lookUp(gl, '0.3, 0.5', lod)).toBe(1);
    }
  },
);

it('never mixes two levels of bytes to more than 1', () => {
  const gl = openWebGL2();
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texImage2D(
    gl.TEXTURE_2D,
    0,
    gl.RGBA8,
    2,
    1,
    0,
    gl.RGBA,
    gl.UNSIGNED_BYTE,
    new Uint8Array(8).fill(255).fill(254, 0, 4),
  );
  gl.texImage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4).fill(255));
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  const red = lookUp(gl, '0.625, 0.5', 0.75);
  expect(red).toBeLessThanOrEqual(1);
  expect(red).toBeGreaterThan(254.75 / 255);
});
