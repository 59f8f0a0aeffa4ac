import { expect, test } from 'vitest';
import { VERTEX_100, buildProgram, drawFullViewport, expectError, openWebGL1, readPixel } from '../support.js';
import {
  asBytes,
  bindNewTexture,
  bindTextureAsTarget,
  evaluate,
  openWithFloats,
  reds,
  rounded,
  texelsOf,
  useFragment,
} from './support.js';

const BLACK = [0, 0, 0, 1];
const red = (gl, sampler, expression) => rounded(evaluate(gl, sampler, expression))[0];

function giveFloats(gl, level, width, height, values, target = gl.TEXTURE_2D) {
  gl.texImage2D(target, level, gl.R32F, width, height, 0, gl.RED, gl.FLOAT, Float32Array.from(values));
}

/** Levels of 4, 2 and 1 texels a side, which hold 10, 11 and 12. */
function openLevels() {
  const gl = openWithFloats();
  const texture = bindNewTexture(gl, gl.TEXTURE_2D, gl.LINEAR_MIPMAP_LINEAR, gl.LINEAR);
  for (const level of [0, 1, 2]) giveFloats(gl, level, 4 >> level, 4 >> level, new Array(16).fill(10 + level));
  return { gl, texture, at: (lod) => red(gl, 'sampler2D', `textureLod(image, vec2(0.5), ${lod.toFixed(2)})`) };
}

test('sRGB is decoded before it is filtered', () => {
  const gl = openWithFloats();
  bindNewTexture(gl, gl.TEXTURE_2D, gl.LINEAR, gl.LINEAR);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.SRGB8, 2, 1, 0, gl.RGB, gl.UNSIGNED_BYTE, Uint8Array.of(0, 188, 0, 255, 188, 0));
  expect(rounded(evaluate(gl, 'sampler2D', 'texture(image, vec2(0.5))'), 3)).toEqual([0.5, 0.503, 0, 1]);
});

test.each([
  ['REPEAT', [2, 1]],
  ['CLAMP_TO_EDGE', [1, 2]],
  ['MIRRORED_REPEAT', [1, 2]],
])('%s wraps all three axes', (wrap, values) => {
  const gl = openWithFloats();
  bindNewTexture(gl, gl.TEXTURE_3D);
  for (const axis of 'STR') gl.texParameteri(gl.TEXTURE_3D, gl[`TEXTURE_WRAP_${axis}`], gl[wrap]);
  gl.texImage3D(gl.TEXTURE_3D, 0, gl.R32F, 2, 2, 2, 0, gl.RED, gl.FLOAT, Float32Array.of(1, 0, 0, 0, 0, 0, 0, 2));
  expect(['-0.25', '1.25'].map((at) => red(gl, 'sampler3D', `texture(image, vec3(${at}))`))).toEqual(values);
});

test('a cube is filtered across its edges', () => {
  const gl = openWithFloats();
  bindNewTexture(gl, gl.TEXTURE_CUBE_MAP, gl.LINEAR, gl.LINEAR);
  for (let face = 0; face < 6; face++) {
    if (face === 5) expect(evaluate(gl, 'samplerCube', 'texture(image, vec3(-1, 0, 0))')).toEqual(BLACK);
    giveFloats(gl, 0, 2, 2, new Array(4).fill(2 ** face), gl.TEXTURE_CUBE_MAP_POSITIVE_X + face);
  }
  const towards = (direction) => red(gl, 'samplerCube', `texture(image, vec3(${direction}))`);
  expect(['-1, 0, 0', '0, 0, -1', '1, 1, 0', '0, -1, 1', '-1, 0, -0.75'].map(towards)).toEqual([2, 32, 2.5, 12, 9.5]);
});

test('a cube of halves mixes the levels that textureLod names', () => {
  const gl = openWithFloats();
  bindNewTexture(gl, gl.TEXTURE_CUBE_MAP, gl.LINEAR_MIPMAP_LINEAR, gl.LINEAR);
  for (let face = 0; face < 6; face++) {
    for (const [level, side] of [4, 2, 1].entries()) {
      const texels = new Float32Array(4 * side * side).fill(2 ** face + 64 * level);
      gl.texImage2D(gl.TEXTURE_CUBE_MAP_POSITIVE_X + face, level, gl.RGBA16F, side, side, 0, gl.RGBA, gl.FLOAT, texels);
    }
  }
  const at = (place) => red(gl, 'samplerCube', `textureLod(image, ${place})`);
  const places = ['vec3(-1, 0, 0), -3.0', 'vec3(0, 0, -1), 0.25', 'vec3(1, 1, 0), 1.0', 'vec3(0, 1, 0), 7.0'];
  expect(places.map(at)).toEqual([2, 48, 66.5, 132]);
  expect(red(gl, 'samplerCube', 'texture(image, vec3(0, 1, 0), 0.0)')).toBe(4);
});

test.each(['1, p', '-1, p', 'p.x, 1, p.y', 'p.x, -1, p.y', 'p, 1', 'p, -1'])(
  'what a pixel reads of a cube towards (%s) does not depend on its neighbours',
  (direction) => {
    const gl = openWithFloats();
    bindNewTexture(gl, gl.TEXTURE_CUBE_MAP, gl.LINEAR_MIPMAP_LINEAR, gl.LINEAR);
    for (let face = 0; face < 6; face++) {
      for (const [level, side] of [16, 8, 4, 2, 1].entries()) {
        const texels = Float32Array.from({ length: 4 * side * side }, (_, i) => (i * i + 7 * face + level) % 61);
        gl.texImage2D(
          gl.TEXTURE_CUBE_MAP_POSITIVE_X + face,
          level,
          gl.RGBA16F,
          side,
          side,
          0,
          gl.RGBA,
          gl.FLOAT,
          texels,
        );
      }
    }
    const place = `vec3(${direction.replaceAll('p', '(uv * 2.2 - 1.1)')})`;
    const evenColumns = (expression) =>
      evaluate(gl, 'samplerCube', expression, 16, 16).filter((_, index) => index % 8 < 4);
    for (const detail of ['0.0', '0.75', '2.0']) {
      const together = evenColumns(`textureLod(image, ${place}, ${detail})`);
      const apart = evenColumns(`textureLod(image, int(gl_FragCoord.x) % 2 == 0 ? ${place} : -${place}, ${detail})`);
      expect(new Set(together).size).toBeGreaterThan(100);
      expect(together).toEqual(apart);
    }
  },
);

test('slices are blended, and layers are not', () => {
  const gl = openWithFloats();
  for (const target of [gl.TEXTURE_3D, gl.TEXTURE_2D_ARRAY]) {
    bindNewTexture(gl, target, gl.LINEAR, gl.LINEAR);
    gl.texImage3D(target, 0, gl.R32F, 1, 1, 2, 0, gl.RED, gl.FLOAT, Float32Array.of(4, 8));
  }
  expect(red(gl, 'sampler3D', 'texture(image, vec3(0.375))')).toBe(5);
  expect(['-3', '0.4', '0.6', '9'].map((at) => red(gl, 'sampler2DArray', `texture(image, vec3(${at}))`))).toEqual([
    4, 4, 8, 8,
  ]);
});

test.each(
  ['R8', 'RG8'].flatMap((format) => ['CLAMP_TO_EDGE', 'REPEAT', 'MIRRORED_REPEAT'].map((wrap) => [format, wrap])),
)('a volume of %s that wraps by %s is filtered as one of floats is', (format, wrap) => {
  const gl = openWithFloats();
  const [layout, floats] = format === 'R8' ? [gl.RED, gl.R32F] : [gl.RG, gl.RG32F];
  const bytes = Uint8Array.from({ length: 60 * (format.length - 1) }, (_, i) => i * i * 7);
  const [ofBytes, ofFloats] = [bytes, Float32Array.from(bytes, (byte) => byte / 255)].map((texels) => {
    bindNewTexture(gl, gl.TEXTURE_3D, gl.LINEAR, gl.LINEAR);
    for (const axis of 'STR') gl.texParameteri(gl.TEXTURE_3D, gl[`TEXTURE_WRAP_${axis}`], gl[wrap]);
    const [stored, type] = texels === bytes ? [gl[format], gl.UNSIGNED_BYTE] : [floats, gl.FLOAT];
    gl.texImage3D(gl.TEXTURE_3D, 0, stored, 5, 4, 3, 0, layout, type, texels);
    return evaluate(gl, 'sampler3D', 'texture(image, vec3(uv, fract(9.0 * uv.x * uv.y)) * 3.0 - 1.0)', 16, 16);
  });
  expect(new Set(ofBytes).size).toBeGreaterThan(50);
  expect(Math.max(...ofBytes.map((value, i) => Math.abs(value - ofFloats[i])))).toBeLessThan(2 / 255);
});

test('depths are compared, and then filtered', () => {
  const gl = openWithFloats();
  bindNewTexture(gl, gl.TEXTURE_2D, gl.LINEAR, gl.LINEAR);
  gl.texImage2D(
    gl.TEXTURE_2D,
    0,
    gl.DEPTH_COMPONENT32F,
    2,
    1,
    0,
    gl.DEPTH_COMPONENT,
    gl.FLOAT,
    Float32Array.of(0.25, 0.5),
  );
  expect(evaluate(gl, 'sampler2D', 'texture(image, vec2(0.5))')).toEqual(BLACK);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
  const results = ['NEVER', 'LESS', 'EQUAL', 'LEQUAL', 'GREATER', 'NOTEQUAL', 'GEQUAL', 'ALWAYS'].map((name) => {
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_COMPARE_FUNC, gl[name]);
    return red(gl, 'sampler2DShadow', 'texture(image, vec3(0.375, 0.5, 0.5))');
  });
  expect(results).toEqual([0, 0, 0.25, 0.25, 0.75, 0.75, 1, 1]);
});

test('the ranges of levels and of detail limit what is sampled', () => {
  const { gl, at } = openLevels();
  expect([0, 0.5, 1.75, 9].map(at)).toEqual([10, 10.5, 11.75, 12]);
  gl.texParameterf(gl.TEXTURE_2D, gl.TEXTURE_MIN_LOD, 0.25);
  gl.texParameterf(gl.TEXTURE_2D, gl.TEXTURE_MAX_LOD, 1.5);
  expect([0, 9].map(at)).toEqual([10.25, 11.5]);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_BASE_LEVEL, 1);
  expect([0, 9].map(at)).toEqual([11.25, 12]);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAX_LEVEL, 1);
  expect(at(9)).toBe(11);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAX_LEVEL, 0);
  expect(at(0)).toBe(0);
});

test('a level that does not follow makes a texture incomplete, unless a sampler wants no mipmaps', () => {
  const { gl, at } = openLevels();
  giveFloats(gl, 2, 2, 1, [0, 0]);
  expect(at(0)).toBe(0);
  const sampler = gl.createSampler();
  gl.samplerParameteri(sampler, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  gl.bindSampler(0, sampler);
  expect(at(1)).toBe(10);
  gl.deleteSampler(sampler);
  expect(at(1)).toBe(0);
});

test('one level can be drawn from another, but not from itself', () => {
  const { gl, texture, at } = openLevels();
  useFragment(gl, 'uniform sampler2D image; out vec4 value; void main() { value = 2.0 * texture(image, uv); }');
  bindTextureAsTarget(gl, texture, 1);
  expectError(gl, 'INVALID_OPERATION', () => drawFullViewport(gl));
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  drawFullViewport(gl);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST_MIPMAP_NEAREST);
  expect([0, 1, 2].map(at)).toEqual([10, 20, 12]);
});

test("a sampler's type must fit a complete texture", () => {
  const { gl } = openLevels();
  useFragment(gl, 'uniform highp isampler2D image; out vec4 value; void main() { value = vec4(texture(image, uv)); }');
  expectError(gl, 'INVALID_OPERATION', () => drawFullViewport(gl));
  gl.bindTexture(gl.TEXTURE_2D, null);
  expect(texelsOf(gl, 1, 1, 'int')).toEqual(BLACK);
});

test('anisotropy keeps stripes that a stretched footprint would blur', () => {
  const gl = openWithFloats();
  const { TEXTURE_MAX_ANISOTROPY_EXT } = gl.getExtension('EXT_texture_filter_anisotropic')!;
  bindNewTexture(gl, gl.TEXTURE_2D, gl.LINEAR_MIPMAP_LINEAR, gl.LINEAR);
  giveFloats(
    gl,
    0,
    16,
    16,
    Array.from({ length: 256 }, (_, index) => (index >> 4) & 1),
  );
  gl.generateMipmap(gl.TEXTURE_2D);
  const stripe = () => red(gl, 'sampler2D', 'textureGrad(image, vec2(0.5, 1.5 / 16.0), vec2(0.5, 0), vec2(0, 0.0625))');
  expect(stripe()).toBe(0.5);
  gl.texParameterf(gl.TEXTURE_2D, TEXTURE_MAX_ANISOTROPY_EXT, 16);
  expect(stripe()).toBe(1);
});

test.each([1, 4])('quads that share a batch each read their own levels and taps, at anisotropy %d', (anisotropy) => {
  const gl = openWithFloats();
  const { TEXTURE_MAX_ANISOTROPY_EXT } = gl.getExtension('EXT_texture_filter_anisotropic')!;
  bindNewTexture(gl, gl.TEXTURE_2D, gl.LINEAR_MIPMAP_LINEAR, gl.LINEAR);
  gl.texParameterf(gl.TEXTURE_2D, TEXTURE_MAX_ANISOTROPY_EXT, anisotropy);
  giveFloats(
    gl,
    0,
    64,
    64,
    Array.from({ length: 64 * 64 }, (_, index) => (index * 37) % 101),
  );
  gl.generateMipmap(gl.TEXTURE_2D);
  const lookUp = 'texture(image, vec2(3.0 * uv.x * uv.x * uv.x, 0.1 * uv.y))';
  const together = evaluate(gl, 'sampler2D', lookUp, 64, 4);
  // A quad whose neighbours do not look up is a batch of its own.
  const [even, odd] = [0, 1].map((turn) =>
    evaluate(gl, 'sampler2D', `int(gl_FragCoord.x) / 2 % 2 == ${turn} ? ${lookUp} : vec4(0)`, 64, 4),
  );
  expect(new Set(reds(together)).size).toBeGreaterThan(100);
  expect(together).toEqual(even.map((value, index) => value + odd[index]));
});

test('mipmaps are means of light, also in sRGB and in 3D', () => {
  const gl = openWithFloats();
  const texture = bindNewTexture(gl);
  gl.texImage2D(
    gl.TEXTURE_2D,
    0,
    gl.SRGB8_ALPHA8,
    2,
    1,
    0,
    gl.RGBA,
    gl.UNSIGNED_BYTE,
    Uint8Array.of(0, 9, 0, 0, 255, 9, 0, 100),
  );
  gl.generateMipmap(gl.TEXTURE_2D);
  bindTextureAsTarget(gl, texture, 1);
  expect(readPixel(gl)).toEqual([188, 9, 0, 50]);

  for (const [target, sampler, means] of [
    [gl.TEXTURE_3D, 'sampler3D', [45]],
    [gl.TEXTURE_2D_ARRAY, 'sampler2DArray', [25, 65]],
  ] as const) {
    bindNewTexture(gl, target, gl.NEAREST_MIPMAP_NEAREST);
    gl.texImage3D(
      target,
      0,
      gl.R8,
      2,
      2,
      2,
      0,
      gl.RED,
      gl.UNSIGNED_BYTE,
      Uint8Array.of(10, 20, 30, 40, 50, 60, 70, 80),
    );
    gl.generateMipmap(target);
    const texels = evaluate(gl, sampler, 'texelFetch(image, ivec3(0, 0, gl_FragCoord.x), 1)', means.length);
    expect(asBytes(reds(texels))).toEqual(means);
  }
});

test('immutable storage refuses new images, and clamps its base level', () => {
  const gl = openWithFloats();
  bindNewTexture(gl);
  gl.texStorage2D(gl.TEXTURE_2D, 2, gl.R32F, 8, 4);
  expectError(gl, 'INVALID_OPERATION', () => giveFloats(gl, 0, 1, 1, [0]));
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_BASE_LEVEL, 7);
  expect(evaluate(gl, 'sampler2D', 'textureSize(image, 0), 0, 0')).toEqual([4, 2, 0, 0]);
});

function openSampling1() {
  const gl = openWebGL1();
  buildProgram(gl, VERTEX_100, 'uniform sampler2D image; void main() { gl_FragColor = texture2D(image, vec2(0.5)); }');
  bindNewTexture(gl, gl.TEXTURE_2D, gl.LINEAR, gl.LINEAR);
  const sample = () => {
    drawFullViewport(gl);
    return readPixel(gl);
  };
  return { gl, sample };
}

test('in WebGL 1, sides that are no powers of two need clamping, and have no mipmaps', () => {
  const { gl, sample } = openSampling1();
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.LUMINANCE, 3, 1, 0, gl.LUMINANCE, gl.UNSIGNED_BYTE, Uint8Array.of(0, 70, 0));
  expect(sample()).toEqual([0, 0, 0, 255]);
  for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, gl.CLAMP_TO_EDGE);
  expect(sample()).toEqual([70, 70, 70, 255]);
  expectError(gl, 'INVALID_OPERATION', () => gl.generateMipmap(gl.TEXTURE_2D));
});

test('in WebGL 1, floats and their filtering each wait for an extension', () => {
  const { gl, sample } = openSampling1();
  const upload = () => gl.texImage2D(gl.TEXTURE_2D, 0, gl.ALPHA, 2, 1, 0, gl.ALPHA, gl.FLOAT, Float32Array.of(-1, 1.4));
  expectError(gl, 'INVALID_ENUM', upload);
  gl.getExtension('OES_texture_float');
  upload();
  expect(sample()).toEqual([0, 0, 0, 255]);
  gl.getExtension('OES_texture_float_linear');
  expect(sample()).toEqual([0, 0, 0, 51]);
});
