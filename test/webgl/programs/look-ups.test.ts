import { expect, test } from 'vitest';
import { VERTEX_100, buildProgram, openWebGL1, openWebGL2 } from '../support.js';
import { WHITE, drawnPixel, paint } from './support.js';

function nearest(gl: WebGL2RenderingContext, target: number): void {
  gl.bindTexture(target, gl.createTexture());
  gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.texParameteri(target, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
}

test.each([
  ['isampler3D', 'textureSize(s, 0) == ivec3(2, 2, 3)'],
  ['isampler3D', 'texelFetchOffset(s, ivec3(1, 0, 0), 0, ivec3(0, 1, 2)) == ivec4(-11, 0, 0, 1)'],
  ['isampler3D', 'textureProjOffset(s, vec4(1.5, 0.5, 0.2, 2), ivec3(0, 0, 1)).r == -5'],
  ['isampler2DArray', 'textureLod(s, vec3(0.2, 0.7, 1.6), 0.0).r == -10'],
  ['isampler2DArray', 'textureGradOffset(s, vec3(0.2, 0.2, 1), vec2(0), vec2(0), ivec2(1, 0)).r == -5'],
])('in an %s, %s', (type, holds) => {
  const gl = openWebGL2();
  const target = type === 'isampler3D' ? gl.TEXTURE_3D : gl.TEXTURE_2D_ARRAY;
  nearest(gl, target);
  gl.texImage3D(
    target,
    0,
    gl.R32I,
    2,
    2,
    3,
    0,
    gl.RED_INTEGER,
    gl.INT,
    Int32Array.from({ length: 12 }, (_, i) => -i),
  );
  paint(gl, `uniform highp ${type} s;`, holds);
  expect(drawnPixel(gl)).toEqual(WHITE);
});

test.each([
  ['sampler2DShadow', 'texture(s, vec3(0.5, 0.5, DEPTH))'],
  ['sampler2DShadow', 'textureProjLod(s, vec4(0.5, 0.5, DEPTH, 1) * 4.0, 0.0)'],
  ['sampler2DArrayShadow', 'texture(s, vec4(0.5, 0.5, 1, DEPTH))'],
])('a %s compares in %s', (type, lookUp) => {
  const gl = openWebGL2();
  const target = type === 'sampler2DShadow' ? gl.TEXTURE_2D : gl.TEXTURE_2D_ARRAY;
  nearest(gl, target);
  gl.texParameteri(target, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
  const format = [gl.DEPTH_COMPONENT, gl.FLOAT] as const;
  if (target === gl.TEXTURE_2D)
    gl.texImage2D(target, 0, gl.DEPTH_COMPONENT32F, 1, 1, 0, ...format, Float32Array.of(0.5));
  else gl.texImage3D(target, 0, gl.DEPTH_COMPONENT32F, 1, 1, 2, 0, ...format, Float32Array.of(0, 0.5));
  paint(gl, `uniform highp ${type} s;`, `${lookUp.replace('DEPTH', '0.4')}, ${lookUp.replace('DEPTH', '0.6')}, 0, 1`);
  expect(drawnPixel(gl)).toEqual([255, 0, 0, 255]);
});

test("a loop's counter picks among samplers, also when the loop is not unrolled", () => {
  const gl = openWebGL1();
  const fragment = `precision highp float; uniform sampler2D s[2];
    void main() { if (gl_FragCoord.x > 1.0) discard; for (int i = 0; i < 40; i++) gl_FragColor += texture2D(s[i / 30], vec2(0)); }`;
  const program = buildProgram(gl, VERTEX_100, fragment);
  for (const unit of [0, 1]) {
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array.of(1 - unit, unit, 0, 1));
  }
  gl.uniform1iv(gl.getUniformLocation(program, 's'), [0, 1]);
  expect(drawnPixel(gl)).toEqual([30, 10, 0, 40]);
});

test('a loop with a look-up in it loses the context if it does not end', () => {
  const gl = openWebGL2({ width: 64, height: 64 });
  paint(
    gl,
    'uniform sampler2D s; float spin() { float x = 1.0; while (x > 0.0) x += texture(s, vec2(x)).r; return x; }',
    'spin() > 0.0',
  );
  drawnPixel(gl);
  expect(gl.isContextLost()).toBe(true);
});
