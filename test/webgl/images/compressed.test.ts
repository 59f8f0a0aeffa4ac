import { expect, test } from 'vitest';
import { expectError } from '../support.js';
import { asBytes, bindNewTexture, openWithFloats, reds, rounded, texelsOf } from './support.js';

const gl = openWithFloats();
const EXTENSIONS = [
  'WEBGL_compressed_texture_s3tc',
  'WEBGL_compressed_texture_s3tc_srgb',
  'EXT_texture_compression_rgtc',
  'WEBGL_compressed_texture_etc',
  'WEBGL_compressed_texture_etc1',
];
const extensions = EXTENSIONS.map((name) => gl.getExtension(name));
const formatOf = (name) => extensions.map((extension) => extension[`COMPRESSED_${name}`]).find(Boolean);
const bytesOf = (hex) => Uint8Array.from(Buffer.from(hex.replaceAll(' ', ''), 'hex'));

function firstRow(name, hex) {
  bindNewTexture(gl);
  gl.compressedTexImage2D(gl.TEXTURE_2D, 0, formatOf(name), 4, 4, 0, bytesOf(hex));
  return texelsOf(gl, 4);
}

// In each block, the first row's texels have the indices 0, 1, 2 and 3, unless it says otherwise.
// prettier-ignore
test.each([
  ['RGB_S3TC_DXT1_EXT', '00f8 1f00 e4000000', [255, 0, 0, 255, 0, 0, 255, 255, 170, 0, 85, 255, 85, 0, 170, 255]],
  ['RGB_S3TC_DXT1_EXT', '1f00 00f8 e4000000', [0, 0, 255, 255, 255, 0, 0, 255, 128, 0, 128, 255, 0, 0, 0, 255]],
  ['RGBA_S3TC_DXT1_EXT', '1f00 00f8 e4000000', [0, 0, 255, 255, 255, 0, 0, 255, 128, 0, 128, 255, 0, 0, 0, 0]],
  ['SRGB_S3TC_DXT1_EXT', '1f00 00f8 e4000000', [0, 0, 255, 255, 255, 0, 0, 255, 55, 0, 55, 255, 0, 0, 0, 255]],
  ['RGBA_S3TC_DXT3_EXT', '10f2000000000000 1f00 00f8 e4000000',
    [0, 0, 255, 0, 255, 0, 0, 17, 85, 0, 170, 34, 170, 0, 85, 255]],
  ['RGBA_S3TC_DXT5_EXT', '4600 880600000000 e007 e007 00000000',
    [0, 255, 0, 70, 0, 255, 0, 0, 0, 255, 0, 60, 0, 255, 0, 50]],
  // Indices 2, 5, 6 and 7 of a block with six steps.
  ['RED_RGTC1_EXT', '0032 aa0f00000000', [10, 0, 0, 255, 40, 0, 0, 255, 0, 0, 0, 255, 255, 0, 0, 255]],
  // The individual and differential modes, then T, H and planar.
  ['RGB_ETC1_WEBGL', '18 28 38 04 11001010', [19, 36, 53, 255, 25, 42, 59, 255, 131, 131, 131, 255, 119, 119, 119, 255]],
  ['RGB8_ETC2', '81 87 80 02 11001010', [134, 134, 134, 255, 140, 140, 140, 255, 138, 121, 130, 255, 132, 115, 124, 255]],
  ['RGB8_ETC2', 'f9 23 88 82 11001010', [221, 34, 51, 255, 139, 139, 139, 255, 136, 136, 136, 255, 133, 133, 133, 255]],
  ['RGB8_ETC2', '41 04 11 12 11001010', [142, 40, 6, 255, 130, 28, 0, 255, 40, 40, 40, 255, 28, 28, 28, 255]],
  ['RGB8_ETC2', '00 00 04 7f 00000000', [0, 0, 0, 255, 64, 0, 0, 255, 128, 0, 0, 255, 191, 0, 0, 255]],
  ['RGB8_PUNCHTHROUGH_ALPHA1_ETC2', '80 80 80 00 11001010',
    [132, 132, 132, 255, 140, 140, 140, 255, 0, 0, 0, 0, 124, 124, 124, 255]],
  // Indices 0, 3, 4 and 7 of the first table, doubled.
  ['RGBA8_ETC2_EAC', '64 20 000600800e00 0000000000000000', [2, 2, 2, 94, 2, 2, 2, 70, 2, 2, 2, 104, 2, 2, 2, 128]],
])('%s decodes %s', (name, hex, bytes) => {
  expect(asBytes(firstRow(name, hex))).toEqual(bytes);
});

test.each([
  ['SIGNED_RED_RGTC1_EXT', '7f80 880600000000', [1, -1, 5 / 7, 3 / 7]],
  ['R11_EAC', '64 20 000600800e00', [756, 564, 836, 1028].map((value) => value / 2047)],
  ['SIGNED_R11_EAC', '80 00 000600800e00', [-1019, -1023, -1014, -1002].map((value) => value / 1023)],
])('%s decodes %s finer than bytes', (name, hex, values) => {
  expect(rounded(reds(firstRow(name, hex)))).toEqual(rounded(values));
});

test('the second half of a block of two channels is green', () => {
  const texel = firstRow('SIGNED_RED_GREEN_RGTC2_EXT', '7f00000000000000 8100000000000000').slice(0, 4);
  expect(texel).toEqual([1, -1, 0, 1]);
});

test('a sub-image is whole blocks, but for the last of a row or column', () => {
  const format = formatOf('RGB8_ETC2');
  const update = (x, width, hex) => () =>
    gl.compressedTexSubImage2D(gl.TEXTURE_2D, 0, x, 0, width, 1, format, bytesOf(hex));
  bindNewTexture(gl);
  gl.texStorage2D(gl.TEXTURE_2D, 1, format, 6, 1);
  update(4, 2, '1100000000000000')();
  expectError(gl, 'INVALID_OPERATION', update(0, 2, '1100000000000000'));
  expectError(gl, 'INVALID_VALUE', update(4, 2, '11'));
  expect(asBytes(reds(texelsOf(gl, 6)))).toEqual([2, 2, 2, 2, 19, 19]);
});

test('new storage reads as blocks of zeros', () => {
  bindNewTexture(gl);
  gl.texStorage2D(gl.TEXTURE_2D, 1, formatOf('RGBA_S3TC_DXT1_EXT'), 4, 4);
  expect(texelsOf(gl)).toEqual([0, 0, 0, 1]);
});

test('a sub-image of another format is refused for that, and not for its length', () => {
  firstRow('RGB_S3TC_DXT1_EXT', '0000000000000000');
  const other = formatOf('RGBA_S3TC_DXT5_EXT');
  expectError(gl, 'INVALID_OPERATION', () =>
    gl.compressedTexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 4, 4, other, new Uint8Array(8)),
  );
});

test('a format is unknown until its extension is enabled', () => {
  const plain = openWithFloats();
  bindNewTexture(plain);
  expectError(plain, 'INVALID_ENUM', () => plain.texStorage2D(gl.TEXTURE_2D, 1, formatOf('RGB8_ETC2'), 4, 4));
  expect(plain.getParameter(gl.COMPRESSED_TEXTURE_FORMATS)).toHaveLength(0);
  expect(gl.getParameter(gl.COMPRESSED_TEXTURE_FORMATS)).toHaveLength(23);
});
