import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fillBuffer, readBuffer, silenceWarnings, usePaint } from '../drawing/scene.js';
import { openWebGL1, openWebGL2, readPixels } from '../support.js';
import { createFuzzer, randomFrom } from './fuzz-calls.js';

const RUNS = Math.ceil(Number(process.env.RASTRUM_FUZZ_RUNS ?? 300) / 20);
const STEPS = 300;

silenceWarnings();

/** A context on the same device, whose storage comes to lie among that of the fuzzed ones. */
function openBystander() {
  const gl = openWebGL2({ width: 16, height: 16, preserveDrawingBuffer: true });
  usePaint(gl)([0.2, 0.4, 0.6, 0.8]);
  const pixels = readPixels(gl);
  const buffers: WebGLBuffer[] = [];
  return {
    spread: () => buffers.push(fillBuffer(gl, gl.ARRAY_BUFFER, new Uint8Array(64).fill(0xa5))),
    check() {
      expect(readPixels(gl)).toEqual(pixels);
      for (const buffer of buffers.splice(0)) {
        gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
        expect(new Set(readBuffer(gl, gl.ARRAY_BUFFER, Uint8Array))).toEqual(new Set([0xa5]));
        gl.deleteBuffer(buffer);
      }
    },
  };
}

it.each([
  [1, openWebGL1],
  [2, openWebGL2],
] as const)('no sequence of calls breaks WebGL %i, or touches another context', (version, open) => {
  const bystander = openBystander();
  let draws = 0;
  const survives = fc.property(fc.noShrink(fc.noBias(fc.integer())), fc.boolean(), (seed, antialias) => {
    const gl = open({ width: 70, height: 40, antialias, stencil: true });
    const step = createFuzzer(gl, version, randomFrom(seed));
    for (let count = 0; count < STEPS; count++) {
      if (step()) draws++;
      if (count % 5 === 0) bystander.spread();
    }
    gl.finish();
    expect(gl.isContextLost()).toBe(false);
    bystander.check();
    gl.getExtension('WEBGL_lose_context')!.loseContext();
  });
  fc.assert(survives, { numRuns: RUNS });
  expect(draws).toBeGreaterThan(RUNS);
});
