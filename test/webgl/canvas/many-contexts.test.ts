// No context is lost for the number or the size of others, and what is dead takes no room.
import fc from 'fast-check';
import { createCanvas } from 'rastrum/webgl';
import { expect, it } from 'vitest';
import { random } from '../../../bench/shapes.js';
import { RGBA8 } from '../../../src/device/index.js';
import { innerOf } from '../../../src/webgl/api/objects.js';
import { prepareWebGL } from '../../robustness/same-bytes/webgl.js';
import { createFuzzer } from '../context/fuzz-calls.js';
import { silenceWarnings, usePaint } from '../drawing/scene.js';
import { openWebGL2, readPixel, readPixels } from '../support.js';

const MB = 2 ** 20;

silenceWarnings();

const queueOf = (gl) => innerOf(gl).queue;
const pageOut = (gl) => queueOf(gl).recorder.memory.pageOut();

/** Holds 64 MB, of which it touches little. */
function openHeavy(shade) {
  const gl = openWebGL2();
  gl.bindRenderbuffer(gl.RENDERBUFFER, gl.createRenderbuffer());
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, 4096, 4096);
  usePaint(gl)([shade / 255, 1, 0, 1]);
  return gl;
}

it('contexts that only probe take no memory', () => {
  const gl = openWebGL2({ width: 1920, height: 1080 });
  gl.getParameter(gl.MAX_TEXTURE_SIZE);
  expect([queueOf(gl).recorder.memory.heldBytes, queueOf(gl).memoryBytes]).toEqual([0, 0]);
});

it('more than 4 GiB of contexts, made in one task, all keep their pictures and their pending draws', () => {
  const all = Array.from({ length: 80 }, (_, shade) => openHeavy(shade));
  expect(queueOf(all.at(-1)).memoryBytes).toBeLessThan(512 * MB);
  expect(all.map((gl) => readPixel(gl))).toEqual(all.map((_, shade) => [shade, 255, 0, 255]));
  for (const gl of all) gl.getExtension('WEBGL_lose_context')!.loseContext();
});

it('a thousand small ones keep theirs', () => {
  const all = Array.from({ length: 1000 }, (_, index) => {
    const gl = openWebGL2();
    gl.clearColor((index % 256) / 255, 0, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    return gl;
  });
  expect(all.map((gl) => readPixel(gl)[0])).toEqual(all.map((_, index) => index % 256));
});

it('a frame of many features is the same after its storage has been away', () => {
  const canvas = createCanvas(200, 150, { threads: 2 });
  const gl = canvas.getContext('webgl2')!;
  const draw = prepareWebGL(gl);
  draw();
  const first = Buffer.from(canvas.readFrame().color);
  pageOut(gl);
  expect([queueOf(gl).recorder.memory.heldBytes, first.equals(canvas.readFrame().color)]).toEqual([0, true]);
  pageOut(gl);
  draw();
  pageOut(gl);
  expect(first.equals(canvas.readFrame().color)).toBe(true);
});

it('storage that is away still counts towards the memory limit', () => {
  const gl = createCanvas(1, 1, { memoryLimit: 16 * MB }).getContext('webgl2')!;
  const store = (bytes) => {
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, bytes, gl.STATIC_DRAW);
    return gl.getError();
  };
  expect([store(20 * MB), queueOf(gl).memoryBytes]).toEqual([gl.OUT_OF_MEMORY, 0]);
  expect(store(10 * MB)).toBe(gl.NO_ERROR);
  pageOut(gl);
  expect(store(10 * MB)).toBe(gl.OUT_OF_MEMORY);
});

it('a picture with straight alpha is the same after it has been away', () => {
  const [gl, other] = [openWebGL2(), openWebGL2()];
  const frame = queueOf(gl).createFrame({ width: 2, height: 2, samples: 1, color: RGBA8 });
  frame.clear([0.2, 0, 0, 0.2], 1);
  const picture = frame.present(true);
  pageOut(gl);
  other.bindBuffer(other.ARRAY_BUFFER, other.createBuffer());
  other.bufferData(other.ARRAY_BUFFER, new Uint8Array(2000).fill(0xa5), other.STATIC_DRAW);
  expect([picture.plane().isFastCleared, ...picture.contents.subarray(0, 4)]).toEqual([false, 255, 0, 0, 51]);
});

it('any calls give the same pixels if the storage leaves after each', () => {
  const play = (seed, antialias, leaves) => {
    const [gl, other] = [openWebGL2({ width: 70, height: 40, antialias, stencil: true }), openWebGL2()];
    const step = createFuzzer(gl, 2, random(seed));
    const seen = Array.from({ length: 250 }, (_, count) => {
      step();
      if (leaves) pageOut(gl);
      // Takes the addresses that have come free, and spoils them.
      other.bindBuffer(other.ARRAY_BUFFER, other.createBuffer());
      other.bufferData(other.ARRAY_BUFFER, new Uint8Array(2000).fill(0xa5), other.STATIC_DRAW);
      return count % 25 === 24 ? Buffer.from(readPixels(gl, 0, 0, 70, 40)).toString('base64') : '';
    });
    for (const each of [gl, other]) each.getExtension('WEBGL_lose_context')!.loseContext();
    return seen;
  };
  const isSame = fc.property(fc.noShrink(fc.noBias(fc.nat())), fc.boolean(), (seed, antialias) => {
    expect(play(seed, antialias, true)).toEqual(play(seed, antialias, false));
  });
  fc.assert(isSame, { numRuns: 8 });
});
