import { describe, expect, it } from 'vitest';
import { nextTask, silenceWarnings, usePaint } from '../drawing/scene.js';
import { expectError, expectNoError, openWebGL1, openWebGL2, readPixel } from '../support.js';

silenceWarnings();

function listen(gl, { restores }) {
  const events: string[] = [];
  gl.canvas.addEventListener('webglcontextlost', (event) => {
    events.push('lost');
    if (restores) event.preventDefault();
  });
  gl.canvas.addEventListener('webglcontextrestored', () => events.push('restored'));
  return events;
}

describe('a lost context', () => {
  it('says so once, answers with nothing, and sends its event later', async () => {
    const gl = openWebGL2();
    const events = listen(gl, { restores: false });
    const loser = gl.getExtension('WEBGL_lose_context')!;
    expectError(gl, 'CONTEXT_LOST_WEBGL', () => loser.loseContext());
    gl.bindBuffer(0, gl.createBuffer());
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    expect([gl.isContextLost(), gl.getParameter(gl.VIEWPORT), gl.getContextAttributes()]).toEqual([true, null, null]);
    expect([gl.isBuffer(gl.createBuffer()), gl.drawingBufferWidth, events]).toEqual([false, 0, []]);
    expectNoError(gl);
    expect(() => gl.canvas.readFrame()).toThrow('the context is lost: loseContext() was called');
    await nextTask();
    expect(events).toEqual(['lost']);
    expectError(gl, 'INVALID_OPERATION', () => loser.restoreContext());
  });

  it('comes back new, without its objects and extensions', async () => {
    const gl = openWebGL1();
    const events = listen(gl, { restores: true });
    const loser = gl.getExtension('WEBGL_lose_context')!;
    const arrays = gl.getExtension('OES_vertex_array_object')!;
    const buffers = [gl.createBuffer()];
    usePaint(gl)();
    gl.enable(gl.BLEND);
    loser.loseContext();
    buffers.push(gl.createBuffer());
    await nextTask();
    loser.restoreContext();
    loser.restoreContext();
    expect([gl.isContextLost(), gl.getError(), gl.getError()]).toEqual([true, gl.CONTEXT_LOST_WEBGL, gl.NO_ERROR]);
    await nextTask();

    expect([events, gl.isEnabled(gl.BLEND), readPixel(gl)]).toEqual([['lost', 'restored'], false, [0, 0, 0, 0]]);
    for (const buffer of buffers) expectError(gl, 'INVALID_OPERATION', () => gl.bindBuffer(gl.ARRAY_BUFFER, buffer));
    expectError(gl, 'INVALID_ENUM', () => gl.getParameter(arrays.VERTEX_ARRAY_BINDING_OES));
    expect(gl.getExtension('OES_vertex_array_object')).not.toBe(arrays);
    expect(gl.getExtension('WEBGL_lose_context')).toBe(loser);
    usePaint(gl)([0, 1, 0, 1]);
    expect(readPixel(gl)).toEqual([0, 255, 0, 255]);
  });
});
