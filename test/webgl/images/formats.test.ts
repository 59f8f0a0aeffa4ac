import { describe, expect, test } from 'vitest';
import { GL } from '../../../src/webgl/api/constants.js';
import { drawFullViewport, expectNoError, readPixel } from '../support.js';
import {
  PREFIX,
  bindNewTarget,
  bindNewTexture,
  bindTextureAsTarget,
  openWithFloats,
  readNumbers,
  rounded,
  texelsOf,
  useFragment,
} from './support.js';

const gl = openWithFloats();
const MISSING = [0, 0, 0, 1];

function family(suffix, kind, type, pixel, values, renders = [true, true, kind === 'unorm', true]) {
  return ['R', 'RG', 'RGB', 'RGBA'].map((channels, last) => ({
    name: channels + suffix,
    layout: (last ? channels : 'RED') + (kind.endsWith('int') ? '_INTEGER' : ''),
    kind,
    type,
    pixel: pixel.slice(0, last + 1),
    values: [...values.slice(0, last + 1), ...MISSING.slice(last + 1)],
    renders: renders[last],
  }));
}

function integers(suffix, type, pixel) {
  return family(suffix, suffix.endsWith('UI') ? 'uint' : 'int', type, pixel, [...pixel]);
}

function single(name, layout, kind, type, pixel, values, renders = true) {
  return { name, layout, kind, type, pixel, values, renders };
}

const FIFTHS = [0.2, 0.4, 0.6, 0.8];
const BYTES = Uint8Array.of(51, 102, 153, 204);
const TENS = Uint32Array.of(1023 | (341 << 10) | (682 << 20) | (1 << 30));

// prettier-ignore
const FORMATS = [
  ...family('8', 'unorm', 'UNSIGNED_BYTE', BYTES, FIFTHS),
  ...family('8_SNORM', 'snorm', 'BYTE', Int8Array.of(-128, 127, -127, 64), [-1, 1, -1, 64 / 127], []),
  ...family('16F', 'float', 'HALF_FLOAT', Uint16Array.of(0xc100, 0x7bff, 0x3400, 0x4200), [-2.5, 65504, 0.25, 3]),
  ...family('32F', 'float', 'FLOAT', Float32Array.of(-1e6, 0.125, 70000.5, 2), [-1e6, 0.125, 70000.5, 2]),
  ...integers('8I', 'BYTE', Int8Array.of(-128, 127, -3, 4)),
  ...integers('16I', 'SHORT', Int16Array.of(-32768, 32767, -3, 4)),
  ...integers('32I', 'INT', Int32Array.of(-2147483647, 2147483647, -3, 4)),
  ...integers('8UI', 'UNSIGNED_BYTE', Uint8Array.of(255, 2, 3, 4)),
  ...integers('16UI', 'UNSIGNED_SHORT', Uint16Array.of(65535, 2, 3, 4)),
  ...integers('32UI', 'UNSIGNED_INT', Uint32Array.of(4294967295, 2143289345, 3, 4)),
  single('RGB565', 'RGB', 'unorm', 'UNSIGNED_SHORT_5_6_5', Uint16Array.of((31 << 11) | (21 << 5)), [1, 1 / 3, 0, 1]),
  single('RGBA4', 'RGBA', 'unorm', 'UNSIGNED_SHORT_4_4_4_4', Uint16Array.of(0x369c), FIFTHS),
  single('RGB5_A1', 'RGBA', 'unorm', 'UNSIGNED_SHORT_5_5_5_1', Uint16Array.of((31 << 6) | 1), [0, 1, 0, 1]),
  single('RGB10_A2', 'RGBA', 'unorm', 'UNSIGNED_INT_2_10_10_10_REV', TENS, [1, 1 / 3, 2 / 3, 1 / 3]),
  single('RGB10_A2UI', 'RGBA_INTEGER', 'uint', 'UNSIGNED_INT_2_10_10_10_REV', TENS, [1023, 341, 682, 1]),
  single('R11F_G11F_B10F', 'RGB', 'float', 'UNSIGNED_INT_10F_11F_11F_REV',
    Uint32Array.of((15 << 6) | (((16 << 6) | 32) << 11) | ((14 << 5) << 22)), [1, 3, 0.5, 1]),
  single('RGB9_E5', 'RGB', 'float', 'UNSIGNED_INT_5_9_9_9_REV',
    Uint32Array.of(256 | (3 << 9) | (511 << 18) | (23 << 27)), [128, 1.5, 255.5, 1], false),
  single('SRGB8', 'RGB', 'unorm', 'UNSIGNED_BYTE', Uint8Array.of(255, 0, 255), [1, 0, 1, 1], false),
  single('SRGB8_ALPHA8', 'RGBA', 'unorm', 'UNSIGNED_BYTE', Uint8Array.of(255, 0, 255, 51), [1, 0, 1, 0.2]),
  single('RGB', 'RGB', 'unorm', 'UNSIGNED_BYTE', BYTES.slice(0, 3), [0.2, 0.4, 0.6, 1]),
  single('RGBA', 'RGBA', 'unorm', 'UNSIGNED_BYTE', BYTES, FIFTHS),
  single('LUMINANCE', 'LUMINANCE', 'unorm', 'UNSIGNED_BYTE', BYTES, [0.2, 0.2, 0.2, 1], false),
  single('LUMINANCE_ALPHA', 'LUMINANCE_ALPHA', 'unorm', 'UNSIGNED_BYTE', BYTES, [0.2, 0.2, 0.2, 0.4], false),
  single('ALPHA', 'ALPHA', 'unorm', 'UNSIGNED_BYTE', BYTES, [0, 0, 0, 0.2], false),
];

describe.each(FORMATS)('$name', ({ name, layout, kind, type, pixel, values, renders }) => {
  const numbers = kind.endsWith('int') ? kind : 'float';
  const define = (data) => {
    const texture = bindNewTexture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, GL[name], 1, 1, 0, GL[layout], GL[type], data);
    return texture;
  };

  test('is sampled as it was given, and is zeros when new', () => {
    define(pixel);
    expect(rounded(texelsOf(gl, 1, 1, numbers))).toEqual(rounded(values));
    define(null);
    expect(texelsOf(gl, 1, 1, numbers)).toEqual([0, 0, 0, /RGBA|_A/.test(name) || name === 'ALPHA' ? 0 : 1]);
  });

  test(renders ? 'is drawn to and read back' : 'cannot be drawn to', () => {
    bindTextureAsTarget(gl, define(null));
    const status = gl.checkFramebufferStatus(gl.FRAMEBUFFER);
    expect(status).toBe(renders ? gl.FRAMEBUFFER_COMPLETE : gl.FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    if (!renders) return;
    const vector = `${PREFIX[numbers]}vec4`;
    const program = useFragment(gl, `uniform ${vector} given; out ${vector} value; void main() { value = given; }`);
    gl[`uniform4${{ float: 'f', int: 'i', uint: 'ui' }[numbers]}v`](gl.getUniformLocation(program, 'given'), values);
    drawFullViewport(gl);
    if (kind === 'unorm') expect(readPixel(gl)).toEqual(values.map((value) => Math.round(255 * value)));
    else expect(readNumbers(gl, numbers)).toEqual(values);

    const own = [gl.IMPLEMENTATION_COLOR_READ_FORMAT, gl.IMPLEMENTATION_COLOR_READ_TYPE].map((name) =>
      gl.getParameter(name),
    );
    expect(own).toEqual([GL[layout], GL[type]]);
    const back = pixel.map(() => 0);
    gl.readPixels(0, 0, 1, 1, own[0], own[1], back);
    expect(back).toEqual(pixel);
  });
});

test.each([
  ['DEPTH_COMPONENT16', 'DEPTH_COMPONENT', 'UNSIGNED_SHORT', Uint16Array.of(0x3333), 0.2],
  ['DEPTH_COMPONENT24', 'DEPTH_COMPONENT', 'UNSIGNED_INT', Uint32Array.of(0x66666666), 0.4],
  ['DEPTH_COMPONENT32F', 'DEPTH_COMPONENT', 'FLOAT', Float32Array.of(1.5), 1],
  ['DEPTH24_STENCIL8', 'DEPTH_STENCIL', 'UNSIGNED_INT_24_8', Uint32Array.of(0x99999907), 0.6],
])('%s is sampled as red', (name, layout, type, pixel, depth) => {
  bindNewTexture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, GL[name], 1, 1, 0, GL[layout], GL[type], pixel);
  expect(rounded(texelsOf(gl))).toEqual([depth, 0, 0, 1]);
});

test('an uploaded stencil is tested against', () => {
  const texture = bindNewTexture(gl);
  gl.texImage2D(
    gl.TEXTURE_2D,
    0,
    gl.DEPTH24_STENCIL8,
    2,
    1,
    0,
    gl.DEPTH_STENCIL,
    gl.UNSIGNED_INT_24_8,
    Uint32Array.of(0xff06, 0xff07),
  );
  bindNewTarget(gl, [[gl.COLOR_ATTACHMENT0, gl.R32F]], 2, 1);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.DEPTH_STENCIL_ATTACHMENT, gl.TEXTURE_2D, texture, 0);
  useFragment(gl, 'out vec4 value; void main() { value = vec4(5); }');
  gl.enable(gl.STENCIL_TEST);
  gl.stencilFunc(gl.EQUAL, 7, 255);
  drawFullViewport(gl);
  gl.disable(gl.STENCIL_TEST);
  expect(readNumbers(gl, 'float', 2)).toEqual([0, 0, 0, 1, 5, 0, 0, 1]);
});

test.each([
  ['RGB16F', [1 + 2 ** -11, 1 + 3 * 2 ** -11, 65520], [1, 1 + 2 ** -9, Infinity]],
  ['RGB16F', [2 ** -24, 2 ** -25, -3 * 2 ** -25], [2 ** -24, 0, -(2 ** -23)]],
  ['R11F_G11F_B10F', [-1, 1e9, 1 + 3 / 128], [0, 65024, 1 + 1 / 32]],
  ['RGB9_E5', [1000, 3.1, -1], [1000, 4, 0]],
])('floats are rounded to %s: %j', (name, given, kept) => {
  bindNewTexture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, GL[name], 1, 1, 0, gl.RGB, gl.FLOAT, Float32Array.from(given));
  expectNoError(gl);
  expect(texelsOf(gl)).toEqual([...kept, 1]);
});

test('bytes are rounded to a format of fewer bits', () => {
  bindNewTexture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA4, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array.of(8, 9, 55, 250));
  expect(rounded(texelsOf(gl))).toEqual(rounded([0, 1 / 15, 0.2, 1]));
});
