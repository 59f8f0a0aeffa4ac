import { expect, test } from 'vitest';
import { GL } from '../../../src/webgl/api/constants.js';
import {
  VERTEX_100,
  buildProgram,
  drawFullViewport,
  expectError,
  openWebGL1,
  openWebGL2,
  readPixel,
  readPixels,
} from '../support.js';
import {
  bindNewTarget,
  bindNewTexture,
  bindTextureAsTarget,
  openWithFloats,
  readNumbers,
  reds,
  rounded,
  texelsOf,
  useFragment,
} from './support.js';

const { COLOR_ATTACHMENT0: COLOR, DEPTH_ATTACHMENT: DEPTH, STENCIL_ATTACHMENT: STENCIL } = GL;

function drawColor(gl, color, z = 0) {
  useFragment(gl, `out vec4 value; void main() { value = vec4(${color}); }`);
  drawFullViewport(gl, z);
}

function blit(gl, from, to, source, destination = source, mask = gl.COLOR_BUFFER_BIT, filter = gl.NEAREST) {
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, from);
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, to);
  gl.blitFramebuffer(...source, ...destination, mask, filter);
  gl.bindFramebuffer(gl.FRAMEBUFFER, to);
}

test('sRGB is blended as light, and encoded after', () => {
  const gl = openWithFloats();
  bindNewTarget(gl, [[COLOR, gl.SRGB8_ALPHA8]]);
  gl.clearBufferfv(gl.COLOR, 0, [1, 0, 0.5, 1]);
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  drawColor(gl, '0, 0.2, 0, 0.5');
  expect(readPixel(gl)).toEqual([188, 124, 137, 255]);
});

test.each(['RGBA16F', 'RGBA32F'])('%s is blended without clamping', (format) => {
  const gl = openWithFloats();
  bindNewTarget(gl, [[COLOR, gl[format]]]);
  gl.clearBufferfv(gl.COLOR, 0, [100, -2, 0.5, 1]);
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE);
  drawColor(gl, '3, -1, 0, 2');
  expect(readNumbers(gl, 'float')).toEqual([106, -4, 0.5, 5]);
});

test('one draw fills targets of several kinds, but for those left out', () => {
  const gl = openWithFloats();
  bindNewTarget(
    gl,
    [gl.RGBA8, gl.R32F, gl.RG16I, gl.RGBA8UI].map((format, location) => [COLOR + location, format]),
  );
  gl.drawBuffers([COLOR, gl.NONE, COLOR + 2, COLOR + 3]);
  const outputs = ['vec4 a', 'vec4 b', 'ivec4 c', 'uvec4 d'].map(
    (output, at) => `layout(location = ${at}) out ${output};`,
  );
  useFragment(gl, `${outputs.join('')} void main() { a = vec4(0.2); b = vec4(7); c = ivec4(-9); d = uvec4(200); }`);
  drawFullViewport(gl);
  const read = (location, kind) => (gl.readBuffer(COLOR + location), readNumbers(gl, kind));
  expect(readPixel(gl)).toEqual([51, 51, 51, 51]);
  expect([read(1, 'float'), read(2, 'int'), read(3, 'uint')]).toEqual([
    [0, 0, 0, 1],
    [-9, -9, 0, 1],
    [200, 200, 200, 200],
  ]);
});

test.each([
  ['RGBA8', 0.8, 102],
  ['SRGB8_ALPHA8', 1, 188],
  ['R16F', 6, 3],
  ['RGBA32F', 6, 3],
])('a half-covered pixel of multisampled %s resolves to half the light', (format, drawn, resolved) => {
  const gl = openWithFloats();
  const single = bindNewTarget(gl, [[COLOR, gl[format]]]);
  const multiple = bindNewTarget(gl, [[COLOR, gl[format]]], 1, 1, 2);
  expect(gl.getParameter(gl.SAMPLES)).toBe(4);
  gl.enable(gl.SAMPLE_COVERAGE);
  gl.sampleCoverage(0.5, false);
  drawColor(gl, drawn);
  expectError(gl, 'INVALID_OPERATION', () => readPixel(gl));
  blit(gl, multiple, single, [0, 0, 1, 1]);
  expect((format.endsWith('F') ? readNumbers(gl, 'float') : readPixel(gl))[0]).toBe(resolved);
});

test('multisampled depth and stencil resolve into a texture', () => {
  const gl = openWithFloats();
  const multiple = bindNewTarget(gl, [[gl.DEPTH_STENCIL_ATTACHMENT, gl.DEPTH24_STENCIL8]], 1, 1, 4);
  gl.clearBufferfi(gl.DEPTH_STENCIL, 0, 1, 5);
  gl.enable(gl.DEPTH_TEST);
  drawColor(gl, 0, -0.5);
  gl.disable(gl.DEPTH_TEST);
  const texture = bindNewTexture(gl);
  gl.texStorage2D(gl.TEXTURE_2D, 1, gl.DEPTH24_STENCIL8, 1, 1);
  const single = bindNewTarget(gl, [[COLOR, gl.RGBA8]]);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.DEPTH_STENCIL_ATTACHMENT, gl.TEXTURE_2D, texture, 0);
  blit(gl, multiple, single, [0, 0, 1, 1], undefined, gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
  gl.enable(gl.STENCIL_TEST);
  gl.stencilFunc(gl.EQUAL, 5, 255);
  drawColor(gl, 1);
  expect(readPixel(gl)).toEqual([255, 255, 255, 255]);
  expect(rounded(texelsOf(gl))[0]).toBe(0.25);
});

test.each([
  ['stretches', [0, 0, 2, 1], [0, 0, 4, 1], 'NEAREST', [40, 40, 120, 120]],
  ['filters', [0, 0, 2, 1], [0, 0, 4, 1], 'LINEAR', [40, 60, 100, 120]],
  ['flips', [0, 0, 2, 1], [3, 0, 1, 1], 'NEAREST', [0, 120, 40, 0]],
  ['skips what is outside its source', [-1, 0, 3, 1], [0, 0, 4, 1], 'LINEAR', [0, 40, 120, 0]],
])('a blit %s', (_, source, destination, filter, expected) => {
  const gl = openWithFloats();
  const texture = bindNewTexture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.R8, 2, 1, 0, gl.RED, gl.UNSIGNED_BYTE, Uint8Array.of(40, 120));
  blit(gl, bindTextureAsTarget(gl, texture), null, source, destination, undefined, gl[filter]);
  expect(reds(readPixels(gl, 0, 0, 4, 1))).toEqual(expected);
});

test('a blit converts, obeys the scissor, and refuses other kinds of number', () => {
  const gl = openWithFloats();
  const floats = bindNewTarget(gl, [[COLOR, gl.RGBA16F]]);
  gl.clearBufferfv(gl.COLOR, 0, [0.5, 7, -1, 1]);
  gl.enable(gl.SCISSOR_TEST);
  gl.scissor(1, 0, 1, 1);
  blit(gl, floats, bindNewTarget(gl, [[COLOR, gl.SRGB8_ALPHA8]], 2), [0, 0, 1, 1], [0, 0, 2, 1]);
  expect(readPixels(gl, 0, 0, 2, 1)).toEqual([0, 0, 0, 0, 188, 255, 0, 255]);
  expectError(gl, 'INVALID_OPERATION', () => blit(gl, floats, bindNewTarget(gl, [[COLOR, gl.R8I]]), [0, 0, 1, 1]));
  expectError(gl, 'INVALID_OPERATION', () => blit(gl, floats, floats, [0, 0, 1, 1]));
});

test.each([
  ['INCOMPLETE_MISSING_ATTACHMENT', []],
  ['INCOMPLETE_ATTACHMENT', [[DEPTH, GL.RGBA8]]],
  [
    'UNSUPPORTED',
    [
      [DEPTH, GL.DEPTH_COMPONENT16],
      [STENCIL, GL.STENCIL_INDEX8],
    ],
  ],
])('a framebuffer that is %s cannot be used', (status, attachments) => {
  const gl = openWebGL2();
  bindNewTarget(gl, attachments);
  expect(gl.checkFramebufferStatus(gl.FRAMEBUFFER)).toBe(gl[`FRAMEBUFFER_${status}`]);
  expectError(gl, 'INVALID_FRAMEBUFFER_OPERATION', () => gl.clear(gl.COLOR_BUFFER_BIT));
});

test('completeness follows new storage, and extensions', () => {
  const gl = openWebGL2();
  const status = () => gl.checkFramebufferStatus(gl.FRAMEBUFFER);
  const texture = bindNewTexture(gl);
  gl.texStorage2D(gl.TEXTURE_2D, 1, gl.R16F, 1, 1);
  bindNewTarget(gl, [[DEPTH, gl.DEPTH_COMPONENT16]]);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, COLOR, gl.TEXTURE_2D, texture, 0);
  expect(status()).toBe(gl.FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
  gl.getExtension('EXT_color_buffer_half_float');
  expect(status()).toBe(gl.FRAMEBUFFER_COMPLETE);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT16, 2, 1);
  expect(status()).toBe(gl.FRAMEBUFFER_INCOMPLETE_DIMENSIONS);
  gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, gl.DEPTH_COMPONENT16, 1, 1);
  expect(status()).toBe(gl.FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
});

test('two layers of one texture are no pair of depth and stencil, but are named as one object', () => {
  const gl = openWebGL2();
  const texture = bindNewTexture(gl, gl.TEXTURE_2D_ARRAY);
  gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, gl.DEPTH24_STENCIL8, 1, 1, 2);
  bindNewTarget(gl, []);
  [DEPTH, STENCIL].forEach((attachment, layer) =>
    gl.framebufferTextureLayer(gl.FRAMEBUFFER, attachment, texture, 0, layer),
  );
  expect(gl.checkFramebufferStatus(gl.FRAMEBUFFER)).toBe(gl.FRAMEBUFFER_UNSUPPORTED);
  const name = gl.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME;
  expect(gl.getFramebufferAttachmentParameter(gl.FRAMEBUFFER, gl.DEPTH_STENCIL_ATTACHMENT, name)).toBe(texture);
});

test('storage that memory cannot hold changes nothing', () => {
  const gl = openWithFloats();
  bindNewTexture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.R32F, 1, 1, 0, gl.RED, gl.FLOAT, Float32Array.of(7));
  expectError(gl, 'OUT_OF_MEMORY', () => gl.texStorage2D(gl.TEXTURE_2D, 2, gl.RGBA32F, 16384, 16384));
  expect(gl.getTexParameter(gl.TEXTURE_2D, gl.TEXTURE_IMMUTABLE_FORMAT)).toBe(false);
  expect(texelsOf(gl)).toEqual([7, 0, 0, 1]);
});

test('a deleted texture leaves the bound framebuffer, and lives on in others', () => {
  const gl = openWebGL2();
  const texture = bindNewTexture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array.of(1, 2, 3, 4));
  const other = bindTextureAsTarget(gl, texture);
  bindTextureAsTarget(gl, texture);
  gl.deleteTexture(texture);
  expect(gl.getFramebufferAttachmentParameter(gl.FRAMEBUFFER, COLOR, gl.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME)).toBe(null);
  expect(gl.getParameter(gl.TEXTURE_BINDING_2D)).toBe(null);
  gl.bindFramebuffer(gl.FRAMEBUFFER, other);
  expect(readPixel(gl)).toEqual([1, 2, 3, 4]);
});

test('WebGL 1 draws to two colours and a depth texture through its extensions', () => {
  const gl = openWebGL1();
  gl.getExtension('WEBGL_depth_texture');
  gl.getExtension('EXT_sRGB');
  const extension = gl.getExtension('WEBGL_draw_buffers')!;
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  const textures = [
    [COLOR, gl.RGBA, gl.UNSIGNED_BYTE],
    [COLOR + 1, 0x8c42, gl.UNSIGNED_BYTE],
    [DEPTH, gl.DEPTH_COMPONENT, gl.UNSIGNED_INT],
  ].map(([attachment, format, type]) => {
    const texture = bindNewTexture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, format, 1, 1, 0, format, type, null);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, attachment, gl.TEXTURE_2D, texture, 0);
    return texture;
  });
  extension.drawBuffersWEBGL([COLOR, COLOR + 1]);
  const main = 'void main() { gl_FragData[0] = vec4(0.2); gl_FragData[1] = vec4(0.8); }';
  buildProgram(gl, VERTEX_100, `#extension GL_EXT_draw_buffers : require\n${main}`);
  gl.enable(gl.DEPTH_TEST);
  drawFullViewport(gl, 0.2);
  gl.disable(gl.DEPTH_TEST);

  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  buildProgram(gl, VERTEX_100, 'uniform sampler2D image; void main() { gl_FragColor = texture2D(image, vec2(0)); }');
  const shown = textures.map((texture) => {
    gl.bindTexture(gl.TEXTURE_2D, texture);
    drawFullViewport(gl);
    return readPixel(gl)[0];
  });
  expect(shown).toEqual([51, 204, 153]);
});
