// A hot program is replaced between frames. Nothing but the time may show it.
import { afterEach, expect, it, vi } from 'vitest';
import { Program } from '../../src/device/resources/program.js';
import { VERTEX_300, buildProgram, drawFullViewport, openWebGL2, readPixels } from '../webgl/support.js';

const SIDE = 200;
const shader = (coverage) => `#version 300 es
  precision highp float; in vec2 uv; out vec4 color; uniform float phase; uniform int turns;
  void main() {
    ${coverage}
    color = vec4(uv, 0, 0.6);
    for (int i = 0; i < turns; i++) color.rgb = abs(sin(3.0 * color.gbr + phase) * cos(color.rgb) * atan(color.brg + 1.0));
  }`;
const DISCARD = 'if (fract(uv.x * 7.0 + uv.y * phase) < 0.4) discard;';

const STATES = {
  'depth tests': () => {},
  'no depth writes': (gl) => gl.depthMask(false),
  blending: (gl) => [gl.enable(gl.BLEND), gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA)],
  'alpha to coverage': (gl) => gl.enable(gl.SAMPLE_ALPHA_TO_COVERAGE),
  'stencil writes': (gl) => [
    gl.enable(gl.STENCIL_TEST),
    gl.stencilFunc(gl.GEQUAL, 1, 255),
    gl.stencilOp(gl.KEEP, gl.INCR, gl.INCR),
  ],
};

afterEach(() => vi.restoreAllMocks());

function drawFrames(coverage, setState, frames) {
  const gl = openWebGL2({ width: SIDE, height: SIDE, antialias: true, stencil: true, threads: 2 });
  const program = buildProgram(gl, VERTEX_300, shader(coverage));
  gl.uniform1i(gl.getUniformLocation(program, 'turns'), 2);
  gl.enable(gl.DEPTH_TEST);
  setState(gl);
  const tierUps = vi.spyOn(Program.prototype, 'tierUp');
  const pictures = Array.from({ length: frames }, () => {
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    for (const z of [0.3, -0.2, 0.1, -0.5]) {
      gl.uniform1f(gl.getUniformLocation(program, 'phase'), 5 * z);
      drawFullViewport(gl, z);
    }
    return Buffer.from(readPixels(gl));
  });
  return { pictures, wasOptimized: new Set(tierUps.mock.results.map(({ value }) => value)).size > 1 };
}

it.each(Object.keys(STATES))('keeps the picture with %s', (state) => {
  for (const coverage of [DISCARD, 'gl_FragDepth = fract(uv.y * phase);']) {
    const { pictures, wasOptimized } = drawFrames(coverage, STATES[state], 4);
    expect(wasOptimized).toBe(true);
    expect(new Set(pictures[0]).size).toBeGreaterThan(50);
    expect(pictures[3].equals(pictures[0])).toBe(true);
    vi.restoreAllMocks();
  }
});

it('spends nothing on a program that draws one picture', () => {
  expect(drawFrames(DISCARD, () => {}, 1).wasOptimized).toBe(false);
});
