// An image that cannot be read is an error, and never a black texture.
import { createRequire } from 'node:module';
import { encode } from 'fast-png';
import { JSDOM, VirtualConsole } from 'jsdom';
import { expect, it, onTestFinished, vi } from 'vitest';
import { openWebGL2, readPixel } from '../support.js';

const TEXEL = [200, 100, 50, 7];
const PNG = encode({ width: 1, height: 1, data: Uint8Array.from(TEXEL) });

const { document } = new JSDOM('', { virtualConsole: new VirtualConsole() }).window;
const imageAt = (src) => Object.assign(document.createElement('img'), src && { src });

function upload(source) {
  const gl = openWebGL2();
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, source);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  return readPixel(gl);
}

/** Loads what looks like a canvas package, with a 2D context of one pixel that works or does not. */
function loadPackage({ paints }) {
  class Image {
    width = 1;
    height = 1;
    complete = true;
    src = 'photo.jpg';
  }
  const data = new Uint8ClampedArray(4);
  const put = (texel) => () => paints && data.set(texel);
  const painter = {
    fillRect: put([0, 0, 0, 255]),
    clearRect: put([0, 0, 0, 0]),
    drawImage: put(TEXEL),
    getImageData: () => ({ data }),
  };
  const { cache } = createRequire(import.meta.url);
  cache['/a-canvas-package'] = { exports: { Image, createCanvas: () => ({ getContext: () => painter }) } } as never;
  onTestFinished(() => void delete cache['/a-canvas-package']);
  return Image;
}

it("reads jsdom's image of a PNG in a data: URL", () => {
  expect(upload(imageAt(`data:image/png;base64,${Buffer.from(PNG).toString('base64')}`))).toEqual(TEXEL);
});

it("reads a package's image, from the PNG that it holds or else through that package", () => {
  expect(upload(Object.assign(new (loadPackage({ paints: false }))(), { src: PNG }))).toEqual(TEXEL);
  expect(upload(new (loadPackage({ paints: true }))())).toEqual(TEXEL);
});

it.each([
  ['an image that jsdom has not loaded', () => imageAt('wood.jpg')],
  ['an image with no address', () => imageAt('')],
  ['an image that only a mock could paint', () => new (loadPackage({ paints: false }))()],
  ['a video', () => document.createElement('video')],
])('refuses %s, and requests nothing', (_, make) => {
  const request = vi.fn();
  vi.stubGlobal('XMLHttpRequest', request);
  onTestFinished(() => void vi.unstubAllGlobals());
  expect(() => upload(make())).toThrow(/cannot be read outside a browser.*\{ width, height, data \}/);
  expect(request).not.toHaveBeenCalled();
});
