import { expect, test } from 'vitest';
import { expectError } from '../support.js';
import { asBytes, bindNewTexture, openWithFloats, texelsOf } from './support.js';

const gl = openWithFloats();
const astc = gl.getExtension('WEBGL_compressed_texture_astc')!;
const SIZES = '4x4 5x4 5x5 6x5 6x6 8x5 8x6 8x8 10x5 10x6 10x8 10x10 12x10 12x12'.split(' ');
const SIDE = 240;

const oneColor = (...rgba) => [0xfc, 0xfd, ...Array(6).fill(255), ...rgba.flatMap((byte) => [byte, byte])];

test('random blocks of every size decode as in llvmpipe', () => {
  bindNewTexture(gl);
  const checksums = SIZES.map((size) => {
    const [width, height] = size.split('x').map(Number);
    let seed = 1;
    const blocks = new Uint8Array((16 * SIDE * SIDE) / width / height).map(
      () => (seed = (seed * 16807) % 2147483647) >> 8,
    );
    // llvmpipe does not check the reserved bits of a block of one colour.
    for (let at = 0; at < blocks.length; at += 16) if (blocks[at] === 0xfc) blocks[at + 1] |= 12;
    gl.compressedTexImage2D(gl.TEXTURE_2D, 0, astc[`COMPRESSED_RGBA_ASTC_${size}_KHR`], SIDE, SIDE, 0, blocks);
    return asBytes(texelsOf(gl, SIDE, SIDE)).reduce((sum, value) => (Math.imul(sum, 31) + value) | 0, 0);
  });
  expect(checksums).toEqual([
    -654852015, -594662285, -419771776, -906431050, -196554176, 1756495774, 743140082, 1231503860, 2033195826,
    1352045124, 712343981, -1902226184, -62803601, -1228044429,
  ]);
});

test('a part of an image is replaced in whole blocks of its own size, and a block of zeros is an error', () => {
  const format = astc.COMPRESSED_SRGB8_ALPHA8_ASTC_6x5_KHR;
  const block = Uint8Array.from(oneColor(188, 0, 255, 51));
  bindNewTexture(gl);
  gl.texStorage2D(gl.TEXTURE_2D, 1, format, 7, 5);
  expectError(gl, 'INVALID_OPERATION', () => gl.compressedTexSubImage2D(gl.TEXTURE_2D, 0, 4, 0, 3, 5, format, block));
  gl.compressedTexSubImage2D(gl.TEXTURE_2D, 0, 6, 0, 1, 5, format, block);
  expect(asBytes(texelsOf(gl, 7)).slice(20)).toEqual([255, 0, 255, 255, 128, 0, 255, 51]);
});

test('only the LDR profile is offered', () => {
  expect(astc.getSupportedProfiles()).toEqual(['ldr']);
});
