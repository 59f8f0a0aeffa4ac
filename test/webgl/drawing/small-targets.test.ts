import { expect, test } from 'vitest';
import { random } from '../../../bench/shapes.js';
import { bindNewTexture, bindTextureAsTarget, readNumbers } from '../images/support.js';
import { buildProgram, expectNoError, openWebGL2 } from '../support.js';
import { feedFloats } from './scene.js';

const VERTEX = `#version 300 es
  in vec4 position; out vec4 place;
  void main() { place = gl_Position = position; gl_PointSize = 5.0; }`;
const FRAGMENT = `#version 300 es
  precision highp float; in vec4 place; out vec4 color;
  void main() { color = vec4(fract(place.xy * 3.0), 9.0 * dFdy(place.y), 0.5); }`;

/** Two passes, so that the second has to load what the first has left. */
function draw(threads: number, width: number, height: number, format: string, hasDepth: boolean) {
  const gl = openWebGL2({ threads });
  gl.getExtension('EXT_color_buffer_float');
  const newTexture = (format) => {
    const texture = bindNewTexture(gl);
    gl.texStorage2D(gl.TEXTURE_2D, 1, format, width, height);
    return texture;
  };
  bindTextureAsTarget(gl, newTexture(gl[format]));
  if (hasDepth) {
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.TEXTURE_2D, newTexture(gl.DEPTH_COMPONENT24), 0);
    gl.enable(gl.DEPTH_TEST);
  }
  gl.viewport(0, 0, width, height);
  gl.clearColor(0, 0.5, 1, 1);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  buildProgram(gl, VERTEX, FRAGMENT);
  const next = random(width);
  const pictures = [false, true].map((isSecond) => {
    for (const mode of [gl.TRIANGLES, gl.LINES, gl.POINTS]) {
      const reach = (at) => (at < 27 ? 5 : 1);
      feedFloats(
        gl,
        0,
        3,
        Array.from({ length: 108 }, (_, at) => reach(at) * (2 * next() - 1)),
      );
      gl.drawArrays(mode, 0, 36);
    }
    if (!isSecond) {
      gl.enable(gl.BLEND);
      gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
      gl.enable(gl.SCISSOR_TEST);
      gl.scissor(1, height >> 2, width, height >> 1);
    }
    if (format !== 'RGBA8') return readNumbers(gl, 'float', width, height);
    const bytes = new Uint8Array(width * height * 4);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return [...bytes];
  });
  expectNoError(gl);
  gl.getExtension('WEBGL_lose_context')!.loseContext();
  return pictures;
}

test.each([
  [64, 64, 'RGBA8', false],
  [64, 70, 'RGBA8', true],
  [37, 21, 'RGBA16F', true],
  [131, 67, 'RGBA16F', false],
  [50, 3, 'RGBA8', false],
])('threads that share the tiles of a %i × %i target of %s draw what one does', (...target) => {
  const alone = draw(1, ...target);
  expect(new Set(alone[0]).size).toBeGreaterThan(20);
  expect(alone[1]).not.toEqual(alone[0]);
  for (const threads of [2, 7]) expect(draw(threads, ...target)).toEqual(alone);
});
