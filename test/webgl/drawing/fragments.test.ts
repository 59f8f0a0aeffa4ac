import { describe, expect, it } from 'vitest';
import { random } from '../../../bench/shapes.js';
import { expectError, expectNoError, openWebGL1, openWebGL2, readPixel, readPixels } from '../support.js';
import { reds, silenceWarnings, usePaint } from './scene.js';

silenceWarnings();

const COMPARISONS = {
  NEVER: () => false,
  LESS: (a, b) => a < b,
  EQUAL: (a, b) => a === b,
  LEQUAL: (a, b) => a <= b,
  GREATER: (a, b) => a > b,
  NOTEQUAL: (a, b) => a !== b,
  GEQUAL: (a, b) => a >= b,
  ALWAYS: () => true,
};

describe('blending', () => {
  // Fractions of two, so that floats hold every result exactly.
  const [source, stored, constant] = [
    [0.75, 0.25, 0.5, 0.625],
    [0.125, 0.875, 0.25, 0.5],
    [0.375, 0.0625, 1, 0.1875],
  ];
  const PLAIN_FACTORS = {
    SRC_COLOR: (channel) => source[channel],
    SRC_ALPHA: () => source[3],
    DST_COLOR: (channel) => stored[channel],
    DST_ALPHA: () => stored[3],
    CONSTANT_COLOR: (channel) => constant[channel],
    CONSTANT_ALPHA: () => constant[3],
  };
  const FACTORS = {
    ZERO: () => 0,
    ONE: () => 1,
    SRC_ALPHA_SATURATE: (channel) => (channel === 3 ? 1 : Math.min(source[3], 1 - stored[3])),
    ...PLAIN_FACTORS,
  };
  for (const [name, factor] of Object.entries(PLAIN_FACTORS)) FACTORS[`ONE_MINUS_${name}`] = (at) => 1 - factor(at);
  const EQUATIONS = {
    FUNC_ADD: (a, b) => a + b,
    FUNC_SUBTRACT: (a, b) => a - b,
    FUNC_REVERSE_SUBTRACT: (a, b) => b - a,
    MIN: (a, b, channel) => Math.min(source[channel], stored[channel]),
    MAX: (a, b, channel) => Math.max(source[channel], stored[channel]),
  };
  const names = Object.keys(FACTORS);
  const pairs = names.flatMap((first) => names.map((second) => [first, second]));
  const allowed = pairs.filter((pair) => !/CONSTANT_COLOR/.test(pair.join()) || !/CONSTANT_ALPHA/.test(pair.join()));

  /** Blends pixel i by pair i, and its alpha by the pair reversed. Gives what the pixels should be. */
  function blendAll(gl, equation) {
    const paint = usePaint(gl);
    gl.clearColor(...stored);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.enable(gl.BLEND);
    gl.blendColor(...constant);
    gl.blendEquation(gl[equation]);
    return allowed.flatMap(([first, second], x) => {
      gl.viewport(x, 0, 1, 1);
      gl.blendFuncSeparate(gl[first], gl[second], gl[second], gl[first]);
      paint(source);
      return [0, 1, 2, 3].map((at) => {
        const [a, b] = at === 3 ? [second, first] : [first, second];
        return EQUATIONS[equation](source[at] * FACTORS[a](at), stored[at] * FACTORS[b](at), at);
      });
    });
  }

  it.each(Object.keys(EQUATIONS))('by %s is exact in floats, for every pair of factors', (equation) => {
    const gl = openWebGL2();
    gl.getExtension('EXT_color_buffer_float');
    const renderbuffer = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32F, allowed.length, 1);
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, renderbuffer);
    const expected = blendAll(gl, equation);
    const pixels = new Float32Array(expected.length);
    gl.readPixels(0, 0, allowed.length, 1, gl.RGBA, gl.FLOAT, pixels);
    expect([...pixels].map((value) => value + 0)).toEqual(expected);
  });

  it.each(Object.keys(EQUATIONS))('by %s is clamped in bytes, and off by no more than their rounding', (equation) => {
    const gl = openWebGL2({ width: allowed.length, height: 1 });
    const expected = blendAll(gl, equation).map((value) => Math.min(Math.max(value, 0), 1) * 255);
    expect(Math.max(...readPixels(gl).map((byte, at) => Math.abs(byte - expected[at])))).toBeLessThan(1.5);
  });

  it('has the limits of WebGL 1 there', () => {
    const gl = openWebGL1();
    expectError(gl, 'INVALID_ENUM', () => gl.blendFunc(gl.ONE, gl.SRC_ALPHA_SATURATE));
    expectError(gl, 'INVALID_OPERATION', () => gl.blendFunc(gl.CONSTANT_COLOR, gl.CONSTANT_ALPHA));
    expectError(gl, 'INVALID_ENUM', () => gl.blendEquationSeparate(gl.FUNC_SUBTRACT, 0x8007));
    expect(gl.getParameter(gl.BLEND_EQUATION_RGB)).toBe(gl.FUNC_ADD);
    gl.blendEquation(gl.getExtension('EXT_blend_minmax')!.MIN_EXT);
    expect(gl.getParameter(gl.BLEND_EQUATION_ALPHA)).toBe(0x8007);
  });
});

describe('the stencil', () => {
  function openStencil(stored) {
    const gl = openWebGL2({ width: 1, height: 1, stencil: true });
    gl.enable(gl.STENCIL_TEST);
    gl.clearStencil(stored);
    gl.clear(gl.STENCIL_BUFFER_BIT);
    return { gl, paint: usePaint(gl) };
  }

  /** Adds up its bits as red. */
  function readStencil({ gl, paint }) {
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.disable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE);
    gl.stencilOp(gl.KEEP, gl.KEEP, gl.KEEP);
    for (let bit = 1; bit < 256; bit *= 2) {
      gl.stencilFunc(gl.EQUAL, bit, bit);
      paint([bit / 255, 0, 0, 0]);
    }
    return readPixel(gl)[0];
  }

  it.each([
    ['KEEP', 5, 5],
    ['ZERO', 5, 0],
    ['REPLACE', 5, 77],
    ['INCR', 5, 6],
    ['INCR', 255, 255],
    ['DECR', 5, 4],
    ['DECR', 0, 0],
    ['INVERT', 5, 250],
    ['INCR_WRAP', 255, 0],
    ['DECR_WRAP', 0, 255],
  ])('takes %s from %i to %i, at each of its three outcomes', (operation, before, after) => {
    for (const outcome of [0, 1, 2]) {
      const scene = openStencil(before);
      const { gl } = scene;
      gl.enable(gl.DEPTH_TEST);
      gl.depthFunc(outcome === 1 ? gl.NEVER : gl.ALWAYS);
      gl.stencilFunc(outcome === 0 ? gl.NEVER : gl.ALWAYS, 77, 0xff);
      gl.stencilOp(...[0, 1, 2].map((index) => (index === outcome ? gl[operation] : gl.KEEP)));
      scene.paint();
      expect(readStencil(scene)).toBe(after);
    }
  });

  it.each(Object.entries(COMPARISONS))('compares by %s, under its mask', (name, passes) => {
    for (const reference of [4, 5, 6]) {
      const { gl, paint } = openStencil(0x35);
      gl.stencilFunc(gl[name], 0xa0 + reference, 0x0f);
      paint();
      expect(readPixel(gl)[0] === 255).toBe(passes(reference, 5));
    }
  });

  it('writes and clears under its mask, by the face in view', () => {
    const scene = openStencil(0);
    const { gl } = scene;
    gl.stencilMask(0xc0);
    gl.clearBufferiv(gl.STENCIL, 0, [0x17f]);
    gl.stencilMask(0x0f);
    gl.stencilOpSeparate(gl.BACK, gl.KEEP, gl.KEEP, gl.INVERT);
    scene.paint();
    gl.frontFace(gl.CW);
    scene.paint();
    expect(readStencil(scene)).toBe(0x4f);
  });

  it.each([false, true])('masks whole tiles and parts of them alike, with antialias %s', (antialias) => {
    const [width, height] = [200, 136];
    const gl = openWebGL2({ width, height, stencil: true, antialias });
    const paint = usePaint(gl);
    const next = random(antialias ? 2 : 1);
    const pick = (choices) => choices[Math.floor(next() * choices.length)];
    const pixels = Array.from({ length: width * height }, () => ({ red: 0, stencil: 0, z: 1 }));
    const UPDATES = { KEEP: (old) => old, REPLACE: (_, reference) => reference, INVERT: (old) => old ^ 3 };
    gl.enable(gl.STENCIL_TEST);
    gl.stencilMask(3);

    for (let red = 1; red < 256; red++) {
      const [left, right] = [pick([0, 0, 64, 70]), pick([128, 131, width, width])];
      const [bottom, top] = [pick([0, 0, 5, 64]), pick([65, 128, height])];
      const comparisons = [0, 1].map(() => pick([...Object.keys(COMPARISONS), 'ALWAYS', 'ALWAYS', 'EQUAL']));
      const [reference, side, z] = [pick([0, 1, 2]), pick([0, 1]), pick([1, 2, 0.5]) / red - 1];
      const [update, usesDepth] = [pick(['KEEP', 'KEEP', 'KEEP', 'REPLACE', 'INVERT']), pick([false, true])];
      gl.viewport(left, bottom, right - left, top - bottom);
      gl.frontFace([gl.CCW, gl.CW][side]);
      gl[usesDepth ? 'enable' : 'disable'](gl.DEPTH_TEST);
      [gl.FRONT, gl.BACK].forEach((face, i) => gl.stencilFuncSeparate(face, gl[comparisons[i]], reference, 3));
      gl.stencilOp(gl.KEEP, gl.KEEP, gl[update]);
      paint([red / 255, 0, 0, 1], z);

      for (let y = bottom; y < top; y++) {
        for (const pixel of pixels.slice(y * width + left, y * width + right)) {
          if (!COMPARISONS[comparisons[side]](reference, pixel.stencil) || (usesDepth && z >= pixel.z)) continue;
          Object.assign(pixel, { red, stencil: UPDATES[update](pixel.stencil, reference) }, usesDepth && { z });
        }
      }
      // Between these, the draws share a pass.
      if (red % 15 === 0) expect(reds(gl)).toEqual(pixels.map((pixel) => pixel.red));
    }
  });

  it('must have one reference for both faces, once that is clamped', () => {
    const { gl, paint } = openStencil(0);
    gl.stencilFuncSeparate(gl.BACK, gl.ALWAYS, -3, 0xff);
    paint();
    gl.stencilFuncSeparate(gl.BACK, gl.ALWAYS, 1, 0xff);
    expectError(gl, 'INVALID_OPERATION', paint);
  });
});

describe('depth', () => {
  it.each(Object.entries(COMPARISONS))('compares by %s, within its range', (name, passes) => {
    const gl = openWebGL2({ width: 3, height: 1 });
    const paint = usePaint(gl);
    gl.clearBufferfv(gl.DEPTH, 0, [0.75]);
    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl[name]);
    gl.depthRange(0.5, 1);
    const depths = [-0.5, 0, 0.5];
    depths.forEach((z, x) => (gl.viewport(x, 0, 1, 1), paint(undefined, z)));
    expect(reds(gl)).toEqual(depths.map((z) => (passes(z, 0) ? 255 : 0)));
  });
});

describe('coverage', () => {
  it.each([0, 1, 2, 3, 4])('of %i samples in 4 comes from alpha, or from sampleCoverage', (samples) => {
    const gl = openWebGL2({ width: 3, height: 1, antialias: true });
    const paint = usePaint(gl);
    const color = [0.8, 0, 0, samples / 4];
    gl.viewport(0, 0, 1, 1);
    gl.enable(gl.SAMPLE_ALPHA_TO_COVERAGE);
    paint(color);
    gl.disable(gl.SAMPLE_ALPHA_TO_COVERAGE);
    gl.enable(gl.SAMPLE_COVERAGE);
    for (const x of [1, 2]) {
      gl.viewport(x, 0, 1, 1);
      gl.sampleCoverage(samples / 4, x === 2);
      paint(color);
    }
    expect(reds(gl)).toEqual([samples * 51, samples * 51, (4 - samples) * 51]);
  });
});

describe('a clear', () => {
  it('keeps to the scissor and the colour mask, and is discarded with the rasterizer', () => {
    const gl = openWebGL2({ width: 2, height: 1 });
    gl.clearBufferfv(gl.COLOR, 0, [9, 0.2, 0.4, 0.6, 0.8], 1);
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(1, -5, 2 ** 31 - 1, 2 ** 31 - 1);
    gl.colorMask(true, false, true, false);
    gl.clearColor(2, 1, -1, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.enable(gl.RASTERIZER_DISCARD);
    gl.clearBufferfv(gl.COLOR, 0, [0, 0, 0, 0]);
    expect(readPixels(gl)).toEqual([51, 102, 153, 204, 255, 102, 0, 204]);
    expectNoError(gl);
  });

  it('must be of the kind that the buffer holds', () => {
    const gl = openWebGL2();
    expectError(gl, 'INVALID_OPERATION', () => gl.clearBufferiv(gl.COLOR, 0, [1, 1, 1, 1]));
    expectError(gl, 'INVALID_VALUE', () => gl.clearBufferfv(gl.COLOR, 0, [1, 1, 1, 1], 1));
    expectError(gl, 'INVALID_ENUM', () => gl.clearBufferuiv(gl.STENCIL, 0, [1]));
  });
});
