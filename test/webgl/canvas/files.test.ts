// The files of `createCanvas`, and headless-gl's function.
import { createRequire } from 'node:module';
import { decode } from 'fast-png';
import jpeg from 'jpeg-js';
import createContext from 'rastrum/gl';
import { createCanvas } from 'rastrum/webgl';
import { describe, expect, it } from 'vitest';
import { decodeImage } from '../../../src/loaders/images/index.js';
import { shouldSkipChromium } from '../../support/chromium.js';
import { readPixel } from '../support.js';
import { useChromium } from './browser.js';

/** Stripes of two colours. It is also run in a page, so it uses nothing from outside. */
function paint(canvas, alpha = 1) {
  const gl = canvas.getContext('webgl2', { premultipliedAlpha: false });
  gl.enable(gl.SCISSOR_TEST);
  for (let x = 0; x < 32; x += 16) {
    gl.scissor(x, 0, 16, 16);
    gl.clearColor(1, x / 16, 0.2, alpha);
    gl.clear(gl.COLOR_BUFFER_BIT);
  }
  return canvas;
}

const painted = (alpha?) => paint(createCanvas(32, 16, { threads: 1 }), alpha);

describe.each(['image/png', 'image/jpeg', 'image/webp'])('%s', (type) => {
  it('is the same file in all three ways, and has the picture', async () => {
    const canvas = painted();
    const file = canvas.toBuffer(type, { quality: 0.9 });
    const blob = await new Promise<Blob>((resolve) => canvas.toBlob(resolve, type, 0.9));
    expect([blob.type, Buffer.from(await blob.arrayBuffer())]).toEqual([type, file]);
    expect(canvas.toDataURL(type.toUpperCase(), 0.9)).toBe(`data:${type};base64,${file.toString('base64')}`);
    const { data } = await decodeImage(file);
    [255, 0, 51, 255].forEach((value, i) => expect(Math.abs(data[i] - value)).toBeLessThan(6));
  });
});

it('follows the quality, keeps alpha where the format can, and puts a JPEG over black', async () => {
  const canvas = painted(0.2);
  expect(canvas.toDataURL('image/jpeg', 0.1)).not.toBe(canvas.toDataURL('image/jpeg'));
  expect(canvas.toDataURL('image/jpeg', 50)).toBe(canvas.toDataURL('image/jpeg'));
  expect([...decode(canvas.toBuffer()).data.subarray(0, 4)]).toEqual([255, 0, 51, 51]);
  const lossless = await decodeImage(canvas.toBuffer('image/webp', { quality: 1 }));
  expect([...lossless.data.subarray(0, 4)]).toEqual([255, 0, 51, 51]);
  expect(jpeg.decode(canvas.toBuffer('image/jpeg')).data[0]).toBeCloseTo(51, -1);
});

it('answers odd requests as the DOM does, and toBuffer names what is wrong', async () => {
  expect(createCanvas(1, 1).toDataURL('image/gif')).toMatch(/^data:image\/png/);
  expect(createCanvas(0, 1).toDataURL()).toBe('data:,');
  expect(await new Promise((resolve) => createCanvas(0, 1).toBlob(resolve))).toBe(null);
  expect(() => painted().toBuffer('image/gif')).toThrow(/type.*image\/webp/);
  expect(() => painted().toBuffer('image/jpeg', { quality: 80 })).toThrow(/quality/);
});

describe.skipIf(shouldSkipChromium())('in Chromium', () => {
  const open = useChromium();

  it.each(['image/jpeg', 'image/webp'])('toBlob gives the %s that Node gives', async (type) => {
    const page = await open('blank.html');
    const bytes = await page.evaluate(`import('/dist/webgl.js').then(async ({ createCanvas }) => {
      const blob = await new Promise((resolve) => (${String(paint)})(createCanvas(32, 16)).toBlob(resolve, '${type}'));
      return [...new Uint8Array(await blob.arrayBuffer())];
    })`);
    expect(bytes).toEqual([...painted().toBuffer(type)]);
  });
});

describe.each([
  ['import', createContext],
  ['require', createRequire(import.meta.url)('rastrum/gl')],
])("headless-gl's function, by %s", (_, create) => {
  it('has its defaults', () => {
    const gl = create(3.7, 2, { antialias: true, alpha: false });
    expect(gl).toBeInstanceOf(create.WebGLRenderingContext);
    expect([gl.drawingBufferWidth, gl.drawingBufferHeight]).toEqual([3, 2]);
    expect(gl.getContextAttributes()).toMatchObject({ antialias: false, premultipliedAlpha: false, depth: true });
    expect(create(1, 1, { createWebGL2Context: true })).toBeInstanceOf(create.WebGL2RenderingContext);
    expect(Object.assign(gl, { canvas: 'mine' }).canvas).toBe('mine');
    expect([create(0, 1), create(1, -1), create()]).toEqual([null, null, null]);
  });

  it('resizes and destroys, also through a method that was taken off its extension', () => {
    const gl = create(1, 1);
    gl.resize(8, 4);
    gl.clearColor(0, 1, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    expect(readPixel(gl, 7, 3)).toEqual([0, 255, 0, 255]);
    const { destroy } = gl.getExtension('STACKGL_destroy_context');
    destroy();
    expect(gl.isContextLost()).toBe(true);
    gl.destroy();
  });
});
