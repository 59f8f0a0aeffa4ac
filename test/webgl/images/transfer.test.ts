import { expect, test } from 'vitest';
import { expectError, expectNoError, readPixels } from '../support.js';
import {
  asBytes,
  bindNewTarget,
  bindNewTexture,
  bindTextureAsTarget,
  evaluate,
  openWithFloats,
  reds,
  rounded,
  texelsOf,
} from './support.js';

const counting = (length) => Uint8Array.from({ length }, (_, index) => index);

function setStore(gl, settings) {
  for (const [name, value] of Object.entries(settings)) gl.pixelStorei(gl[name], value);
}

/** A 2×2 target whose bytes count from 0. */
function openCounting() {
  const gl = openWithFloats();
  const texture = bindNewTexture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 2, 2, 0, gl.RGBA, gl.UNSIGNED_BYTE, counting(16));
  bindTextureAsTarget(gl, texture);
  return gl;
}

test.each([
  [{}, [0, 1, 2, 3]],
  [{ UNPACK_ALIGNMENT: 8 }, [0, 1, 8, 9]],
  [{ UNPACK_ROW_LENGTH: 5, UNPACK_SKIP_PIXELS: 1, UNPACK_SKIP_ROWS: 2 }, [11, 12, 16, 17]],
  [{ UNPACK_ALIGNMENT: 4, UNPACK_FLIP_Y_WEBGL: 1 }, [4, 5, 0, 1]],
])('rows are found with %j, and the last needs no padding', (settings, texels) => {
  const gl = openWithFloats();
  bindNewTexture(gl);
  setStore(gl, settings);
  const upload = (length) =>
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.R8, 2, 2, 0, gl.RED, gl.UNSIGNED_BYTE, counting(length));
  upload(Math.max(...texels) + 1);
  expectError(gl, 'INVALID_OPERATION', () => upload(Math.max(...texels)));
  expect(asBytes(reds(texelsOf(gl, 2, 2)))).toEqual(texels);
});

test('layers come from a pixel buffer, with an image height and skipped images', () => {
  const gl = openWithFloats();
  bindNewTexture(gl, gl.TEXTURE_2D_ARRAY);
  gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, gl.createBuffer());
  gl.bufferData(gl.PIXEL_UNPACK_BUFFER, counting(17), gl.STATIC_DRAW);
  setStore(gl, { UNPACK_IMAGE_HEIGHT: 3, UNPACK_SKIP_IMAGES: 1 });
  const upload = (offset) =>
    gl.texImage3D(gl.TEXTURE_2D_ARRAY, 0, gl.R8UI, 2, 1, 2, 0, gl.RED_INTEGER, gl.UNSIGNED_BYTE, offset);
  upload(3);
  expectError(gl, 'INVALID_OPERATION', () => upload(4));
  const texels = evaluate(
    gl,
    'usampler2DArray',
    'texelFetch(image, ivec3(gl_FragCoord.x, 0, gl_FragCoord.y), 0)',
    2,
    2,
  );
  expect(reds(texels)).toEqual([9, 10, 15, 16]);
});

test('premultiplying rounds every product of two bytes to the nearest', () => {
  const gl = openWithFloats();
  const pixels = new Uint8Array(4 * 65536).map(
    (_, at) => [(at >> 2) & 255, ~(at >> 2) & 255, (at >> 2) * 7, at >> 10][at & 3],
  );
  const texture = bindNewTexture(gl);
  gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 256, 256, 0, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  bindTextureAsTarget(gl, texture);
  const expected = (at) => (at % 4 === 3 ? pixels[at] : Math.round((pixels[at] * pixels[at | 3]) / 255));
  expect(readPixels(gl, 0, 0, 256, 256).findIndex((value, at) => value !== expected(at))).toBe(-1);
});

test('floats are premultiplied, and pixels without alpha are left alone', () => {
  const gl = openWithFloats();
  bindNewTexture(gl);
  gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, 1, 1, 0, gl.RGBA, gl.FLOAT, Float32Array.of(2, 4, 6, 0.5));
  expect(texelsOf(gl)).toEqual([1, 2, 3, 0.5]);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGB32F, 1, 1, 0, gl.RGB, gl.FLOAT, Float32Array.of(9, 2, 4, 6), 1);
  expect(texelsOf(gl)).toEqual([2, 4, 6, 1]);
});

test('a picture is flipped as a whole, cut by the skips, and converted', () => {
  const gl = openWithFloats();
  const picture = { width: 2, height: 3, data: new Uint8ClampedArray(counting(24)) } as ImageData;
  bindNewTexture(gl);
  setStore(gl, { UNPACK_FLIP_Y_WEBGL: 1, UNPACK_SKIP_PIXELS: 1, UNPACK_SKIP_ROWS: 1 });
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RG8UI, 1, 2, 0, gl.RG_INTEGER, gl.UNSIGNED_BYTE, picture);
  expect(texelsOf(gl, 1, 2, 'uint')).toEqual([12, 13, 0, 1, 4, 5, 0, 1]);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.LUMINANCE_ALPHA, 1, 1, 0, gl.LUMINANCE_ALPHA, gl.UNSIGNED_BYTE, picture);
  expect(asBytes(texelsOf(gl))).toEqual([12, 12, 12, 15]);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.R32F, 1, 1, 0, gl.RED, gl.FLOAT, picture);
  expect(rounded(texelsOf(gl))).toEqual(rounded([12 / 255, 0, 0, 1]));
  expectError(gl, 'INVALID_OPERATION', () =>
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 2, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, picture),
  );
});

test('a picture whose getter deletes the texture is not written', () => {
  const gl = openCounting();
  const texture = gl.getParameter(gl.TEXTURE_BINDING_2D);
  let reads = 0;
  // The first read only tells that it is a picture.
  const readData = () => (reads++ && gl.deleteTexture(texture), new Uint8ClampedArray(4));
  const picture = Object.defineProperty({ width: 1, height: 1 }, 'data', { get: readData }) as ImageData;
  expectError(gl, 'INVALID_OPERATION', () =>
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, gl.RGBA, gl.UNSIGNED_BYTE, picture),
  );
});

test('an offset beyond an array, and a picture for wide integers, are refused', () => {
  const gl = openCounting();
  const picture = { width: 1, height: 1, data: new Uint8ClampedArray(4) } as ImageData;
  const pixels = [gl.RGBA, gl.UNSIGNED_BYTE, counting(4), 5] as const;
  expectError(gl, 'INVALID_VALUE', () => gl.readPixels(0, 0, 1, 1, ...pixels));
  expectError(gl, 'INVALID_OPERATION', () => gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 1, 1, ...pixels));
  expectError(gl, 'INVALID_ENUM', () =>
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.R16UI, gl.RED_INTEGER, gl.UNSIGNED_SHORT, picture),
  );
});

test('a sub-image changes only its region, and a level made anew is zeros', () => {
  const gl = openCounting();
  gl.texSubImage2D(gl.TEXTURE_2D, 0, 1, 0, 1, 2, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(8).fill(99));
  expect(reds(readPixels(gl, 0, 0, 2, 2))).toEqual([0, 99, 8, 99]);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 2, 2, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
  expect(readPixels(gl, 0, 0, 2, 2)).toEqual(new Array(16).fill(0));
});

test('readPixels leaves alone what is skipped, and what lies outside the framebuffer', () => {
  const gl = openCounting();
  const bytes = new Uint8Array(4 * 10).fill(99);
  setStore(gl, { PACK_ROW_LENGTH: 3, PACK_SKIP_PIXELS: 1, PACK_SKIP_ROWS: 1 });
  gl.readPixels(1, -1, 2, 2, gl.RGBA, gl.UNSIGNED_BYTE, bytes, 4);
  expect(reds([...bytes])).toEqual([99, 99, 99, 99, 99, 99, 99, 99, 4, 99]);
  expectError(gl, 'INVALID_OPERATION', () => gl.readPixels(1, -1, 2, 2, gl.RGBA, gl.UNSIGNED_BYTE, bytes, 5));
});

test('readPixels fills a pixel buffer', () => {
  const gl = openCounting();
  const bytes = new Uint8Array(13).fill(99);
  gl.bindBuffer(gl.PIXEL_PACK_BUFFER, gl.createBuffer());
  gl.bufferData(gl.PIXEL_PACK_BUFFER, bytes, gl.STREAM_READ);
  gl.pixelStorei(gl.PACK_ALIGNMENT, 8);
  gl.readPixels(1, 0, 1, 2, gl.RGBA, gl.UNSIGNED_BYTE, 1);
  gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, bytes);
  expect([...bytes]).toEqual([99, 4, 5, 6, 7, 99, 99, 99, 99, 12, 13, 14, 15]);
  expectError(gl, 'INVALID_OPERATION', () => gl.readPixels(1, 0, 1, 2, gl.RGBA, gl.UNSIGNED_BYTE, 2));
});

test.each([
  ['RGBA', [12, 13, 14, 15], [0, 0, 0, 0]],
  ['RG8', [12, 13, 0, 255], [0, 0, 0, 255]],
  ['LUMINANCE_ALPHA', [12, 12, 12, 15], [0, 0, 0, 0]],
  ['ALPHA', [0, 0, 0, 15], [0, 0, 0, 0]],
])('a copy to %s takes its channels, and zeros from outside', (format, inside, outside) => {
  const gl = openCounting();
  bindNewTexture(gl);
  gl.copyTexImage2D(gl.TEXTURE_2D, 0, gl[format], 1, 1, 2, 1, 0);
  expect(asBytes(texelsOf(gl, 2))).toEqual([...inside, ...outside]);
});

test('a copy goes to one slice, and from slice to slice', () => {
  const gl = openCounting();
  const texture = bindNewTexture(gl, gl.TEXTURE_3D);
  gl.texStorage3D(gl.TEXTURE_3D, 1, gl.R8, 2, 1, 3);
  gl.copyTexSubImage3D(gl.TEXTURE_3D, 0, 1, 0, 1, 0, 1, 1, 1);
  gl.framebufferTextureLayer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, texture, 0, 1);
  gl.copyTexSubImage3D(gl.TEXTURE_3D, 0, 0, 0, 2, 1, 0, 1, 1);
  expectError(gl, 'INVALID_OPERATION', () => gl.copyTexSubImage3D(gl.TEXTURE_3D, 0, 0, 0, 1, 1, 0, 1, 1));
  const texels = evaluate(gl, 'sampler3D', 'texelFetch(image, ivec3(gl_FragCoord.x, 0, gl_FragCoord.y), 0)', 2, 3);
  expect(asBytes(reds(texels))).toEqual([0, 0, 0, 8, 8, 0]);
});

test('a copy adds no channel, and keeps the kind and the sizes of numbers', () => {
  const gl = openWithFloats();
  bindNewTarget(gl, [[gl.COLOR_ATTACHMENT0, gl.RGB8]]);
  bindNewTexture(gl);
  const copy = (format) => () => gl.copyTexImage2D(gl.TEXTURE_2D, 0, format, 0, 0, 1, 1, 0);
  for (const format of [gl.RGBA, gl.RGB565, gl.R8UI, gl.SRGB8, gl.R16F])
    expectError(gl, 'INVALID_OPERATION', copy(format));
  copy(gl.R8)();
  expectNoError(gl);
});
