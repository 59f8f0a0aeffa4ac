// Where the specification leaves a choice, or Chromium is more lenient. The expected values are Chromium's.
import { expect, it } from 'vitest';
import {
  VERTEX_100,
  VERTEX_300,
  buildProgram,
  drawFullViewport,
  expectNoError,
  openWebGL1,
  openWebGL2,
  readPixel,
} from '../support.js';

const MEDIUM = 'precision mediump float;';
const HEADER = '#version 300 es\nprecision highp float; out vec4 color; uniform float zero;\n';
const WHITE = 'void main() { gl_FragColor = vec4(1); }';

function draw(gl, vertex, fragment) {
  buildProgram(gl, vertex, fragment);
  drawFullViewport(gl);
  expectNoError(gl);
  return readPixel(gl);
}

it.each([
  ['uniform float time;', 'uniform float time; void main() { gl_FragColor = vec4(1. + time); }'],
  ['varying vec3 v;', `varying vec2 v; ${WHITE}`],
  ['invariant varying vec2 v;', `varying vec2 v; invariant gl_FragCoord; ${WHITE}`],
  ['', `highp float f(); float f() { return 1.; } ${WHITE}`],
  ['', `${WHITE}\0 and more`],
  ['', 'void main() { gl_FragColor = -vec4(4294967296); }'],
])('links %j with %j', (vertex, fragment) => {
  expect(draw(openWebGL1(), vertex + VERTEX_100, MEDIUM + fragment)).toEqual([255, 255, 255, 255]);
});

it('still compares the precisions of a uniform that both stages name', () => {
  const uses = 'uniform float time; float f() { return time; }';
  expect(() => draw(openWebGL1(), uses + VERTEX_100, MEDIUM + uses + WHITE)).toThrow('another precision');
});

it('takes the overloads of built-in functions that Chromium takes, and no others', () => {
  const main = 'void main() { color = vec4(mix(1.), mix(0., 1., .2), 0, 1); }';
  expect(draw(openWebGL2(), VERTEX_300, `${HEADER}float mix(float a) { return a; } ${main}`)).toEqual([
    255, 51, 0, 255,
  ]);
  expect(() => draw(openWebGL2(), VERTEX_300, `${HEADER}int sin(int a) { return a; } ${main}`)).toThrow('built-in');
  const again = 'float mix(float a, float b, float c) { return a; }';
  expect(() => draw(openWebGL2(), VERTEX_300, HEADER + again + main)).toThrow('built-in');
});

it.each([
  'if (1 > 2) gl_FragColor += CUBE;',
  'if (true) {} else gl_FragColor += CUBE;',
  'gl_FragColor += false ? CUBE : vec4(0);',
  'return; gl_FragColor += CUBE;',
  'vec4 unused = CUBE;',
  'CUBE;',
])('a sampler is not active in: %s', (dead) => {
  const fragment = `${MEDIUM}uniform sampler2D flat_; uniform samplerCube cube;\n#define CUBE textureCube(cube, vec3(1))
    void main() { gl_FragColor = texture2D(flat_, vec2(0)); ${dead} }`;
  expect(draw(openWebGL1(), VERTEX_100, fragment)).toEqual([0, 0, 0, 255]);
});

it('keeps the side effects of code whose value is not used', () => {
  const main = 'void main() { float a = 0., b = a += .2; modf(.5, b); a++ > 0.; color = vec4(a - 1., b, 0, 1); }';
  expect(draw(openWebGL2(), VERTEX_300, HEADER + main)).toEqual([51, 0, 0, 255]);
});

it.each([
  ['pow(zero - .5, 1.)', 0.5],
  ['pow(zero - .5, 3.)', 0.125],
  ['pow(zero - .99, 16.)', 0.99 ** 16],
  ['pow(zero - .5, zero + 1.)', 0.5],
  ['pow(-.9, 2.) + sqrt(-1.) + log(0.) + acos(2.) + .5', 0.5],
  ['max(zero / zero, zero + .25) + min(zero / zero, zero + .25)', 0.5],
  ['isnan(asin(zero + 1.5)) && isnan(acos(zero - 1.5)) && isnan(sin(1. / zero))', 1],
  ['acos(zero - 1.000001) / 4.', Math.PI / 4],
])('%s is %f', (expression, value) => {
  const [red] = draw(openWebGL2(), VERTEX_300, `${HEADER}void main() { color = vec4(${expression}); }`);
  expect(red).toBe(Math.round(value * 255));
});

it('counts the lines of an info log as #line says', () => {
  expect(() => draw(openWebGL1(), VERTEX_100, '\n#line 40 3\n\nwrong')).toThrow('ERROR: 3:41:');
});

it.each([
  ['centroid', 0],
  ['', 64],
])('at the edge of a triangle, a varying that is %j is outside it for %i of a pixel', (qualifier, red) => {
  const gl = openWebGL2({ antialias: true });
  // The left edge passes between the first pixel's centre and its last sample.
  const vertex = `#version 300 es\nin vec2 position; ${qualifier} out float side;
    void main() { side = position.x + 1.; gl_Position = vec4(position.x + .35, position.y, 0, 1); }`;
  const fragment = `${HEADER}${qualifier} in float side; void main() { color = vec4(side < 0., 0, 0, 1); }`;
  expect(draw(gl, vertex, fragment)).toEqual([red, 0, 0, 64]);
});

it('draws a multisampled point at least a pixel wide', () => {
  const gl = openWebGL1({ antialias: true, width: 1, height: 1 });
  buildProgram(gl, 'void main() { gl_PointSize = .1; gl_Position = vec4(0, 0, 0, 1); }', WHITE);
  gl.drawArrays(gl.POINTS, 0, 1);
  expect(readPixel(gl)).toEqual([255, 255, 255, 255]);
});

it('gives a stage 32 samplers and 4096 vectors', () => {
  const gl = openWebGL2();
  const sum = Array.from({ length: 32 }, (_, i) => `texture(maps[${i}], vec2(0))`).join(' + ');
  const vertex = VERTEX_300.replace('void', 'uniform vec4 far[4096]; void').replace(
    '= position;',
    '= position + far[4095];',
  );
  expect(draw(gl, vertex, `${HEADER}uniform sampler2D maps[32]; void main() { color = (${sum}) / 160.; }`)).toEqual([
    0, 0, 0, 51,
  ]);
});
