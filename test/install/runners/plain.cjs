// A user's test in Jest's default mode, which has no ES modules.
/* global document, expect, test */
const { Buffer } = require('node:buffer');

test("a context takes Node's buffers, and tells of its loss", async () => {
  const canvas = document.createElement('canvas');
  const [gl, pixel] = [canvas.getContext('webgl'), Buffer.alloc(4)];
  gl.clearColor(1, 0, 1, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  expect([...pixel]).toEqual([255, 0, 255, 255]);

  gl.getExtension('WEBGL_lose_context').loseContext();
  const event = await new Promise((resolve) => canvas.addEventListener('webglcontextlost', resolve));
  expect(event).toBeInstanceOf(globalThis.WebGLContextEvent);
});
