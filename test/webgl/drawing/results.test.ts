// What draws give back beside pixels: queries, fences and transform feedback.
import { describe, expect, it } from 'vitest';
import { expectError, expectNoError, openWebGL2 } from '../support.js';
import { feedFloats, fillBuffer, nextTask, readBuffer, silenceWarnings, useCapture, usePaint } from './scene.js';

silenceWarnings();

function measure(gl, target, action) {
  const query = gl.createQuery();
  gl.beginQuery(target, query);
  action();
  gl.endQuery(target);
  return query;
}

describe('an occlusion query', () => {
  it('tells whether a sample passed, but only in a later task', async () => {
    const gl = openWebGL2();
    const paint = usePaint(gl);
    gl.enable(gl.DEPTH_TEST);
    const queries = [0, 0.5, -0.5].map((z) => measure(gl, gl.ANY_SAMPLES_PASSED, () => paint(undefined, z)));
    const ask = (name) => queries.map((query) => gl.getQueryParameter(query, name));
    gl.finish();
    await Promise.resolve();
    expect(ask(gl.QUERY_RESULT_AVAILABLE)).toEqual([false, false, false]);
    await nextTask();
    expect(ask(gl.QUERY_RESULT_AVAILABLE)).toEqual([true, true, true]);
    expect(ask(gl.QUERY_RESULT)).toEqual([1, 0, 1]);
  });

  it('counts draws that write nothing, and starts afresh when it is used again', async () => {
    const gl = openWebGL2();
    gl.colorMask(false, false, false, false);
    const query = measure(gl, gl.ANY_SAMPLES_PASSED_CONSERVATIVE, usePaint(gl));
    await nextTask();
    expect(gl.getQueryParameter(query, gl.QUERY_RESULT)).toBe(1);
    expectError(gl, 'INVALID_OPERATION', () => gl.beginQuery(gl.ANY_SAMPLES_PASSED, query));
    gl.beginQuery(gl.ANY_SAMPLES_PASSED_CONSERVATIVE, query);
    gl.endQuery(gl.ANY_SAMPLES_PASSED_CONSERVATIVE);
    await nextTask();
    expect(gl.getQueryParameter(query, gl.QUERY_RESULT)).toBe(0);
  });
});

it('a fence is signaled only in a later task', async () => {
  const gl = openWebGL2();
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0)!;
  const status = () => [gl.clientWaitSync(fence, 0, 0), gl.getSyncParameter(fence, gl.SYNC_STATUS)];
  gl.finish();
  expect(status()).toEqual([gl.TIMEOUT_EXPIRED, gl.UNSIGNALED]);
  await nextTask();
  expect(status()).toEqual([gl.ALREADY_SIGNALED, gl.SIGNALED]);
  expectError(gl, 'INVALID_OPERATION', () => expect(gl.clientWaitSync(fence, 0, 1)).toBe(gl.WAIT_FAILED));
});

describe('transform feedback', () => {
  const VERTEX = `in float position; out float twice; out vec2 ids;
    void main() { twice = position * 2.0; ids = vec2(gl_VertexID, gl_InstanceID); }`;

  function openCapture(mode, ...floatCounts) {
    const gl = openWebGL2();
    useCapture(gl, VERTEX, ['twice', 'ids'], gl[mode]);
    feedFloats(gl, 0, 1, [10, 11, 12, 13, 14]);
    const target = gl.TRANSFORM_FEEDBACK_BUFFER;
    const buffers = floatCounts.map((count) => fillBuffer(gl, target, new Float32Array(count).fill(-1)));
    buffers.forEach((buffer, index) => gl.bindBufferBase(target, index, buffer));
    const read = (index) => (gl.bindBuffer(target, buffers[index]), readBuffer(gl, target, Float32Array));
    return { gl, buffers, read };
  }

  it('interleaves whole primitives of each instance, and counts them', async () => {
    const { gl, read } = openCapture('INTERLEAVED_ATTRIBS', 13);
    gl.enable(gl.RASTERIZER_DISCARD);
    gl.beginTransformFeedback(gl.LINES);
    const query = measure(gl, gl.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, () =>
      gl.drawArraysInstanced(gl.LINES, 1, 3, 2),
    );
    gl.endTransformFeedback();
    expect(read(0)).toEqual([22, 1, 0, 24, 2, 0, 22, 1, 1, 24, 2, 1, -1]);
    await nextTask();
    expect(gl.getQueryParameter(query, gl.QUERY_RESULT)).toBe(2);
  });

  it('appends to separate ranges, but not while it is paused', () => {
    const { gl, buffers, read } = openCapture('SEPARATE_ATTRIBS', 4, 4);
    gl.bindBufferRange(gl.TRANSFORM_FEEDBACK_BUFFER, 0, buffers[0], 4, 8);
    gl.beginTransformFeedback(gl.POINTS);
    gl.drawArrays(gl.POINTS, 4, 1);
    gl.pauseTransformFeedback();
    gl.drawArrays(gl.POINTS, 0, 5);
    gl.resumeTransformFeedback();
    expectError(gl, 'INVALID_OPERATION', () => gl.drawArrays(gl.POINTS, 0, 2));
    gl.drawArrays(gl.POINTS, 3, 1);
    gl.endTransformFeedback();
    expect([read(0), read(1)]).toEqual([
      [-1, 28, 26, -1],
      [4, 0, 3, 0],
    ]);
  });

  it('keeps its buffers from other uses', () => {
    const { gl, buffers } = openCapture('INTERLEAVED_ATTRIBS', 30);
    gl.beginTransformFeedback(gl.POINTS);
    expectError(gl, 'INVALID_OPERATION', () => gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, 4, gl.STATIC_DRAW));
    expectError(gl, 'INVALID_OPERATION', () => gl.drawArrays(gl.LINES, 0, 2));
    gl.bindBuffer(gl.COPY_READ_BUFFER, buffers[0]);
    expectError(gl, 'INVALID_OPERATION', () => gl.drawArrays(gl.POINTS, 0, 1));
    gl.deleteBuffer(buffers[0]);
    expectError(gl, 'INVALID_OPERATION', () => gl.drawArrays(gl.POINTS, 0, 1));
    gl.endTransformFeedback();
    gl.drawArrays(gl.POINTS, 0, 1);
    expectNoError(gl);
  });
});
