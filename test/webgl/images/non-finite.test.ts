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
