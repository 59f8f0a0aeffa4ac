import { once } from 'node:events';
import { setImmediate as nextTask } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { silenceWarnings, usePaint } from '../drawing/scene.js';
import { VERTEX_300, buildProgram, drawFullViewport, expectError, expectNoError } from '../support.js';

const MB = 2 ** 20;
const [RED, GREEN] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
];

silenceWarnings();

/** A copy of the library as a page without isolation has it: no shared memory, and so no worker. */
async function importUnshared() {
  vi.resetModules();
  vi.doMock('../../../src/common/platform.js', async (original) => ({
    ...(await original<object>()),
    canShareMemory: () => false,
  }));
  return import('rastrum/webgl');
}

const shared = await import('rastrum/webgl');
const unshared = await importUnshared();

const firstPixel = ({ color }) => [...color.subarray(0, 4)];

/** Green, after so many iterations in each pixel. */
function drawSlowly(gl, iterations) {
  const fragment = `#version 300 es
    precision highp float; uniform int iterations; in vec2 uv; out vec4 color;
    void main() { float x = uv.x; for (int i = 0; i < iterations; i++) x = fract(x * 1.7 + 0.1); color = vec4(0, x < 2.0, 0, 1); }`;
  gl.uniform1i(gl.getUniformLocation(buildProgram(gl, VERTEX_300, fragment), 'iterations'), iterations);
  drawFullViewport(gl);
}

describe.each([
  ['on one thread', shared, 1],
  ['on three threads', shared, 3],
  ['without shared memory', unshared, 1],
])('readFrameAsync %s', (_, { createCanvas }, threads) => {
  function open(side) {
    const canvas = createCanvas(side, side, { threads });
    return { canvas, gl: canvas.getContext('webgl2')! };
  }

  it('gives the picture as it is at the call', async () => {
    const { canvas, gl } = open(100);
    const paint = usePaint(gl);
    paint([1, 0, 0, 1]);
    const first = canvas.readFrameAsync();
    paint([0, 1, 0, 1]);
    const second = canvas.readFrameAsync();
    canvas.width = 10;
    expect((await Promise.all([first, second])).map((frame) => [frame.width, firstPixel(frame)])).toEqual([
      [100, RED],
      [100, GREEN],
    ]);
  });

  it('lets the event loop turn, and other contexts draw meanwhile', async () => {
    const [{ canvas, gl }, other] = [open(512), open(8)];
    drawSlowly(gl, 500);
    let isDone = false;
    const frame = canvas.readFrameAsync().finally(() => (isDone = true));
    for (let turn = 0; turn < 3; turn++) await nextTask();
    expect(isDone).toBe(false);
    usePaint(other.gl)([1, 0, 0, 1]);
    expect(firstPixel(other.canvas.readFrame())).toEqual(RED);
    expect(firstPixel(await frame)).toEqual(GREEN);
  });

  it('ends a frame of hours at an abort, and loses only its context, which can be restored', async () => {
    const [{ canvas, gl }, other] = [open(2048), open(8)];
    usePaint(other.gl)([1, 0, 0, 1]);
    for (let layer = 0; layer < 20; layer++) drawSlowly(gl, 20_000);
    canvas.addEventListener('webglcontextlost', (event) => event.preventDefault());
    await expect(canvas.readFrameAsync({ signal: AbortSignal.timeout(100) })).rejects.toThrow(/timeout/);
    expect(gl.isContextLost()).toBe(true);
    await expect(canvas.readFrameAsync()).rejects.toThrow(/lost: a frame was aborted/);
    await once(canvas, 'webglcontextrestored');
    expect(firstPixel(other.canvas.readFrame())).toEqual(RED);
    canvas.width = canvas.height = 8;
    usePaint(gl)([0, 1, 0, 1]);
    expect(firstPixel(await canvas.readFrameAsync())).toEqual(GREEN);
  });

  it('rejects if the context is lost meanwhile', async () => {
    const { canvas, gl } = open(1024);
    drawSlowly(gl, 2000);
    const frame = canvas.readFrameAsync();
    await nextTask();
    gl.getExtension('WEBGL_lose_context')!.loseContext();
    await expect(frame).rejects.toThrow(/lost: loseContext/);
  });

  it('refuses what is no signal, and stays usable', async () => {
    const { canvas, gl } = open(8);
    usePaint(gl)([0, 1, 0, 1]);
    await expect(canvas.readFrameAsync({ signal: 100 })).rejects.toThrow(/signal must be an AbortSignal/);
    expect(firstPixel(await canvas.readFrameAsync())).toEqual(GREEN);
  });
});

it('without shared memory, the event loop also turns inside one tile', async () => {
  const canvas = unshared.createCanvas(64, 64);
  drawSlowly(canvas.getContext('webgl2'), 40_000);
  let [turns, isDone] = [0, false];
  const frame = canvas.readFrameAsync().finally(() => (isDone = true));
  for (; !isDone; turns++) await nextTask();
  expect(turns).toBeGreaterThan(8);
  expect(firstPixel(await frame)).toEqual(GREEN);
});

describe('memoryLimit', () => {
  const open = (side) => shared.createCanvas(side, side, { memoryLimit: 16 * MB }).getContext('webgl2')!;

  it('refuses what would pass it, and counts each context alone', () => {
    for (const gl of [open(64), open(64)]) {
      const [kept, refused] = [gl.createTexture(), gl.createTexture()];
      const store = (texture) => {
        gl.bindTexture(gl.TEXTURE_2D, texture);
        gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 2048, 1500);
      };
      store(kept);
      expectNoError(gl);
      expectError(gl, 'OUT_OF_MEMORY', () => store(refused));
      gl.deleteTexture(kept);
      store(refused);
      usePaint(gl)([0, 1, 0, 1]);
      expectNoError(gl);
      expect(firstPixel(gl.canvas.readFrame())).toEqual(GREEN);
    }
  });

  it('is named when there can be no picture', async () => {
    const gl = open(2048);
    gl.clear(gl.COLOR_BUFFER_BIT);
    expect(() => gl.canvas.readFrame()).toThrow(/memory limit of 16 MB/);
    await expect(gl.canvas.readFrameAsync()).rejects.toThrow(/memory limit of 16 MB/);
  });

  it('does not stop a frame whose commands and uploads are larger than it', () => {
    const gl = open(16);
    const paint = usePaint(gl);
    const corners = new Float32Array(MB / 4).map((_, i) => [-1, -1, 0, 3, -1, 0, -1, 3, 0][i] ?? 0);
    paint([1, 0, 0, 1]);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.getVertexAttrib(0, gl.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING));
    for (let draw = 0; draw < 50_000; draw++) {
      if (draw % 500 === 0) gl.bufferData(gl.ARRAY_BUFFER, corners, gl.STREAM_DRAW);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    }
    expectNoError(gl);
    expect(firstPixel(gl.canvas.readFrame())).toEqual(RED);
  });

  it.each([0, -1, NaN, '1 GB'])('cannot be %s', (memoryLimit) => {
    expect(() => shared.createCanvas(1, 1, { memoryLimit })).toThrow(/memoryLimit/);
  });
});
