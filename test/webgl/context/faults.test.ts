import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { innerOf } from '../../../src/webgl/api/objects.js';
import { feedFloats, fillBuffer, nextTask, readBuffer, silenceWarnings, usePaint } from '../drawing/scene.js';
import {
  buildProgram,
  drawFullViewport,
  expectError,
  expectNoError,
  openWebGL2,
  readPixel,
  VERTEX_300,
} from '../support.js';

const MB = 2 ** 20;
const GREEN = [0, 255, 0, 255];

silenceWarnings();

/** The clock that a worker's silence is measured by. */
const clock = vi.hoisted(() => ({ rate: 1 }));
vi.mock('../../../src/common/platform.js', async (original) => ({
  ...(await original<object>()),
  now: () => performance.now() * clock.rate,
}));

function hurryClock(rate) {
  clock.rate = rate;
  onTestFinished(() => void (clock.rate = 1));
}

const queueOf = (gl) => innerOf(gl).queue;
const deviceOf = (gl) => queueOf(gl).recorder.device;

/** Takes up addresses without touching them. */
function fillMemory(gl) {
  const { heap } = deviceOf(gl);
  const ballast = heap.allocate(4096 * MB - heap.top - 8 * MB, 'ballast');
  onTestFinished(() => heap.free(ballast));
}

function expectToDraw(gl) {
  usePaint(gl)([0, 1, 0, 1]);
  expect(readPixel(gl)).toEqual(GREEN);
  expectNoError(gl);
}

/** Expects the loss, prevents its event, and expects a context that works again. */
async function expectLossAndReturn(gl, reason) {
  expect([gl.isContextLost(), gl.getError()]).toEqual([true, gl.CONTEXT_LOST_WEBGL]);
  expect(() => gl.canvas.readFrame()).toThrow(reason);
  const next = (type) => new Promise((resolve) => gl.canvas.addEventListener(type, resolve));
  gl.canvas.addEventListener('webglcontextlost', (event) => event.preventDefault());
  const [lost] = await Promise.all([next('webglcontextlost'), next('webglcontextrestored')]);
  expect(lost.statusMessage).toMatch(reason);
  expectToDraw(gl);
}

describe('running out of memory', () => {
  it('is OUT_OF_MEMORY, changes nothing, and the context goes on', () => {
    const gl = openWebGL2();
    expectToDraw(gl);
    const buffer = fillBuffer(gl, gl.COPY_READ_BUFFER, Uint8Array.of(1, 2, 3));
    fillMemory(gl);

    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.bindRenderbuffer(gl.RENDERBUFFER, gl.createRenderbuffer());
    for (const tooMuch of [
      () => gl.bufferData(gl.COPY_READ_BUFFER, 64 * MB, gl.STREAM_DRAW),
      () => gl.bufferData(gl.COPY_READ_BUFFER, 2 ** 40, gl.STREAM_DRAW),
      () => gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 4096, 4096),
      () => gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, 4096, 4096),
      () => (gl.disableVertexAttribArray(0), gl.drawArrays(gl.TRIANGLES, 0, 2 ** 30)),
    ]) {
      expectError(gl, 'OUT_OF_MEMORY', tooMuch);
    }
    expect(readBuffer(gl, gl.COPY_READ_BUFFER, Uint8Array)).toEqual([1, 2, 3]);
    expect([gl.isBuffer(buffer), gl.getTexParameter(gl.TEXTURE_2D, gl.TEXTURE_IMMUTABLE_FORMAT)]).toEqual([
      true,
      false,
    ]);
    expectToDraw(gl);
  });

  it('makes readFrame throw if the picture lacks something, and nobody has asked for the error', () => {
    // A device of its own has no gaps.
    const gl = openWebGL2({ threads: 4 });
    expectToDraw(gl);
    fillMemory(gl);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 8192, 8192);
    expect(() => gl.canvas.readFrame()).toThrow(/not whole: texStorage2D: Out of memory: a 8192×8192 image/);
    expect([...gl.canvas.readFrame().color.subarray(0, 4)]).toEqual(GREEN);

    Object.assign(gl.canvas, { width: 8192, height: 8192 });
    gl.clear(gl.COLOR_BUFFER_BIT);
    expectError(gl, 'OUT_OF_MEMORY');
    expect(() => gl.canvas.readFrame()).toThrow(/Out of memory/);
  });
});

describe('a long loop', () => {
  const looping = (body) => `#version 300 es
    precision highp float; uniform int turns; uniform sampler2D map; in vec2 uv; out vec4 color;
    void main() { vec2 sum = vec2(0); for (int i = 0; i < turns; i++) { ${body} } color = vec4(sum.y, sum.x == float(turns), 0, 1); }`;

  it.each([
    ['plain arithmetic', 'sum.x += 1.0;'],
    ['look-ups', 'sum += vec2(1, texture(map, sum).r);'],
    ['a costly branch that is never taken', `sum.x += 1.0; if (sum.x < 0.0) { ${'sum = sin(sum.yx);'.repeat(200)} }`],
  ])('of two million turns with %s is drawn', (_, body) => {
    const gl = openWebGL2({ width: 2, height: 2 });
    gl.uniform1i(gl.getUniformLocation(buildProgram(gl, VERTEX_300, looping(body)), 'turns'), 2_000_000);
    drawFullViewport(gl);
    expect(readPixel(gl)).toEqual(GREEN);
  });

  it('keeps the heartbeat of its worker beating', async () => {
    const gl = openWebGL2({ width: 128, height: 2, threads: 2 });
    const { pool } = deviceOf(gl);
    await pool.started();
    const body = 'if (uv.x < 0.5 && i > turns / 50) break; sum.x += 1.0;';
    gl.uniform1i(gl.getUniformLocation(buildProgram(gl, VERTEX_300, looping(body)), 'turns'), 8_000_000);
    drawFullViewport(gl);
    // Ten seconds of silence would pass within the worker's one call of the program.
    hurryClock(50);
    expect(readPixel(gl, 127)).toEqual(GREEN);
  });
});

describe('a fault', () => {
  it('in the form of an endless loop loses its context, and no other', async () => {
    const [gl, other] = [openWebGL2(), openWebGL2()];
    usePaint(other)([0, 1, 0, 1]);
    const fragment = `#version 300 es
      precision highp float; in vec2 uv; out vec4 color;
      void main() { color = vec4(0); while (uv.x > -1.0) color += 1.0; }`;
    buildProgram(gl, VERTEX_300, fragment);
    drawFullViewport(gl);
    readPixel(gl);
    expect(readPixel(other)).toEqual(GREEN);
    await expectLossAndReturn(gl, /loop/i);
  });

  it('in the form of a lost worker loses its context and no other, and the worker is replaced', async () => {
    const [gl, other] = [openWebGL2({ width: 512, height: 512, threads: 2 }), openWebGL2({ threads: 2 })];
    usePaint(other)([0, 1, 0, 1]);
    const { pool } = deviceOf(gl);
    await pool.started();
    const worker = await pool.slots[0].worker.thread;
    const paint = usePaint(gl);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE);

    // Ends the worker once it has a task in hand.
    const { scheduler } = pool;
    const post = scheduler.post.bind(scheduler);
    scheduler.post = (task, count) => {
      post(task, count);
      if (count < 16) return;
      scheduler.post = post;
      for (let spin = 0; spin < 1e9 && !scheduler.isBusy(1); spin++);
      void worker.terminate();
      hurryClock(50);
    };
    for (let layer = 0; layer < 60; layer++) paint([1, 1, 1, 0.01]);
    gl.finish();
    clock.rate = 1;
    expect(readPixel(other)).toEqual(GREEN);
    await expectLossAndReturn(gl, /worker/);
    await pool.started();
    expect(pool.slots[0].isReady).toBe(true);
  });
});

it('a long run that streams buffers, textures and queries leaves memory flat', async () => {
  const gl = openWebGL2({ width: 32, height: 32, threads: 3 });
  const fragment = `#version 300 es
    precision highp float; in vec2 uv; uniform sampler2D picture; out vec4 color;
    void main() { color = texture(picture, uv); }`;
  buildProgram(gl, VERTEX_300, fragment);
  const indices = fillBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, 0);

  function drawFrame(frame) {
    const side = 8 + (frame % 50);
    const [array, texture, query] = [gl.createVertexArray(), gl.createTexture(), gl.createQuery()];
    gl.bindVertexArray(array);
    const corners = feedFloats(gl, 0, 2, [-1, -1, 3, -1, -1, 3, ...Array(side * 40).fill(0)]);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, indices);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint16Array(side).fill(1, 1).fill(2, 2), gl.STREAM_DRAW);
    gl.bindTexture(gl.TEXTURE_2D, texture);
    const texels = new Uint8Array(side * side * 4).fill(frame);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, side, side, 0, gl.RGBA, gl.UNSIGNED_BYTE, texels);
    gl.generateMipmap(gl.TEXTURE_2D);
    gl.beginQuery(gl.ANY_SAMPLES_PASSED, query);
    gl.drawElements(gl.TRIANGLES, side, gl.UNSIGNED_SHORT, 0);
    gl.deleteQuery(query);
    // The vertex array holds the last reference to the buffer.
    gl.bindVertexArray(null);
    gl.deleteBuffer(corners);
    gl.deleteVertexArray(array);
    gl.deleteTexture(texture);
  }

  const sizes = [];
  for (let round = 0; round < 4; round++) {
    for (let frame = 0; frame < 200; frame++) drawFrame(frame);
    expect(readPixel(gl)).toEqual([199, 199, 199, 199]);
    sizes.push([queueOf(gl).recorder.memory.heldBytes, queueOf(gl).memoryBytes]);
    await nextTask();
  }
  expect(sizes[3]).toEqual(sizes[1]);
  expectNoError(gl);
});
