import { expect, test } from 'vitest';
import { expectError } from '../support.js';
import { asBytes, bindNewTexture, evaluate, openWithFloats, texelsOf } from './support.js';

const gl = openWithFloats();
const bptc = gl.getExtension('EXT_texture_compression_bptc')!;
const [WIDTH, HEIGHT] = [256, 128];

/** Each mode's bits and their number. The reserved ones are among them. */
const BYTE_MODES = Array.from({ length: 9 }, (_, mode) => [1 << mode, mode + 1]);
const FLOAT_MODES = [[0, 2], [1, 2], ...Array.from({ length: 16 }, (_, i) => [(i >> 1) * 4 + 2 + (i & 1), 5])];

const halfBits = (values) => new Int32Array(Float32Array.from(values).buffer).map((bits) => bits >> 13);

/** For each mode, a checksum of 2048 random blocks. */
function checksums(format, modes, toIntegers) {
  let seed = 1;
  bindNewTexture(gl);
  return modes.map(([mode, modeBits]) => {
    const blocks = new Uint8Array(WIDTH * HEIGHT).map((_, at) => {
      seed = (seed * 16807) % 2147483647;
      return at % 16 ? seed >> 8 : ((seed >> 8) << modeBits) | mode;
    });
    gl.compressedTexImage2D(gl.TEXTURE_2D, 0, format, WIDTH, HEIGHT, 0, blocks);
    return toIntegers(texelsOf(gl, WIDTH, HEIGHT)).reduce((sum, value) => (Math.imul(sum, 31) + value) | 0, 0);
  });
}

test('every mode of bytes decodes as in SwiftShader', () => {
  expect(checksums(bptc.COMPRESSED_RGBA_BPTC_UNORM_EXT, BYTE_MODES, asBytes)).toEqual([
    -236938518, -106992386, -1741069994, 1444561564, 37358625, -1413539796, -573909856, 341653673, 0,
  ]);
});

test('every mode of signed floats decodes as in SwiftShader', () => {
  expect(checksums(bptc.COMPRESSED_RGB_BPTC_SIGNED_FLOAT_EXT, FLOAT_MODES, halfBits)).toEqual([
    1965592327, -214193695, 902343420, 1681837746, -380918052, 903387321, -641749371, -1019241084, -734835944,
    366970136, 105942725, 2113929216, -1044427001, 2113929216, -718271357, 2113929216, 1255936576, 2113929216,
  ]);
});

test('every mode of unsigned floats decodes as in SwiftShader', () => {
  expect(checksums(bptc.COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT_EXT, FLOAT_MODES, halfBits)).toEqual([
    618829358, 857794186, 1859294186, 1405016546, 1959641478, 1261272645, -1610763790, -301708913, 626915902,
    1353570639, 1607509830, 2113929216, 2049750501, 2113929216, 801777564, 2113929216, 1901536237, 2113929216,
  ]);
});

test('BPTC alone can fill a 3D texture', () => {
  const { COMPRESSED_RGBA_S3TC_DXT5_EXT } = gl.getExtension('WEBGL_compressed_texture_s3tc')!;
  const blocks = new Uint8Array(32).fill(255, 16);
  const upload = (format) => gl.compressedTexImage3D(gl.TEXTURE_3D, 0, format, 4, 4, 2, 0, blocks);
  bindNewTexture(gl, gl.TEXTURE_3D);
  expectError(gl, 'INVALID_OPERATION', () => upload(COMPRESSED_RGBA_S3TC_DXT5_EXT));
  upload(bptc.COMPRESSED_SRGB_ALPHA_BPTC_UNORM_EXT);
  const slices = evaluate(gl, 'sampler3D', 'texelFetch(image, ivec3(0, 0, gl_FragCoord.x), 0)', 2);
  expect(slices).toEqual([0, 0, 0, 0, 1, 1, 1, 1]);
});
