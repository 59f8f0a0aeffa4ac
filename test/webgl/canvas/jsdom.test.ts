import { decode } from 'fast-png';
import { JSDOM } from 'jsdom';
import { installWebGL } from 'rastrum/webgl';
import { expect, it } from 'vitest';

it('installs in the window that it is given, whose canvases then give exact PNG files', async () => {
  const { window } = new JSDOM('<canvas width="2" height="1"></canvas>');
  installWebGL({ window, threads: 1 });
  expect(globalThis).not.toHaveProperty('WebGL2RenderingContext');

  const canvas = window.document.querySelector('canvas');
  const gl = canvas.getContext('webgl2', { premultipliedAlpha: false });
  expect(gl).toBeInstanceOf(window.WebGL2RenderingContext);
  canvas.setAttribute('width', '1');
  gl.clearColor(1, 0.2, 0, 0);
  gl.clear(gl.COLOR_BUFFER_BIT);

  const blob = await new Promise<Blob>((resolve) => canvas.toBlob(resolve));
  const files = [Buffer.from(canvas.toDataURL().split(',')[1], 'base64'), new Uint8Array(await blob.arrayBuffer())];
  for (const file of files) expect([...decode(file).data]).toEqual([255, 51, 0, 0]);
});

it.each([
  ['image/jpeg', '/9j/'],
  ['image/webp', 'UklGR'],
])('gives a file of the type %s when asked for one', (type, start) => {
  const { window } = new JSDOM('<canvas></canvas>');
  installWebGL({ window, threads: 1 });
  const canvas = window.document.querySelector('canvas');
  canvas.getContext('webgl');
  expect(canvas.toDataURL(type)).toMatch(`data:${type};base64,${start}`);
});
