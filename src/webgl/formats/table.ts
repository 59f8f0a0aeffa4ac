// Every internal format: tables 3.2, 3.3, 3.13 and 3.14 of OpenGL ES 3.0, and what extensions add.
import type { TexelFormat } from '../../device/index.js';
import { GL } from '../api/constants.js';
import type { Context } from '../context/context.js';
import { COMPRESSED_FORMATS } from './compressed.js';
import {
  ALWAYS,
  type Format,
  NEVER,
  type Requirement,
  SRGB_ALPHA_EXT,
  WEBGL_1,
  WEBGL_2,
  both,
  either,
  extension,
  layoutOf,
} from './format.js';

export const HALF_FLOAT_OES = 0x8d61;

const { BYTE, UNSIGNED_BYTE, SHORT, UNSIGNED_SHORT, INT, UNSIGNED_INT, HALF_FLOAT, FLOAT } = GL;

const SRGB = extension('EXT_sRGB');
const FLOAT_TARGETS = extension('EXT_color_buffer_float');
const FLOAT_TARGETS_1 = extension('WEBGL_color_buffer_float');
const HALF_TARGETS = extension('EXT_color_buffer_half_float');
const ANY_HALF_TARGETS = either(FLOAT_TARGETS, HALF_TARGETS);
const FLOAT_FILTERS = extension('OES_texture_float_linear');

function sized(name: number, layout: number, texels: TexelFormat, types: number[], renders: Requirement): Format {
  const { kind, bits } = texels;
  const isInteger = kind === 'int' || kind === 'uint';
  const filters = isInteger ? NEVER : kind === 'float' && bits[0] === 32 ? FLOAT_FILTERS : ALWAYS;
  const common = { name, isSized: true, layout: layoutOf(layout), types, texels };
  return { ...common, depthBits: 0, stencilBits: 0, textures: WEBGL_2, renders, filters };
}

function texelsOf(kind: TexelFormat['kind'], red: number, green = 0, blue = 0, alpha = 0): TexelFormat {
  return { kind, bits: [red, green, blue, alpha] };
}

/** Four formats that differ in their number of channels. `renders` is for all of them, or for each. */
function family(
  names: number[],
  kind: TexelFormat['kind'],
  bits: number,
  types: number[],
  renders: Requirement | Requirement[],
) {
  const layouts =
    kind === 'int' || kind === 'uint'
      ? [GL.RED_INTEGER, GL.RG_INTEGER, GL.RGB_INTEGER, GL.RGBA_INTEGER]
      : [GL.RED, GL.RG, GL.RGB, GL.RGBA];
  return names.map((name, last) => {
    const texels = texelsOf(kind, bits, ...[1, 2, 3].map((channel) => (channel <= last ? bits : 0)));
    return sized(name, layouts[last], texels, types, Array.isArray(renders) ? renders[last] : renders);
  });
}

function depth(name: number, depthBits: number, stencilBits: number, types: number[], renders: Requirement): Format {
  const layout = stencilBits ? GL.DEPTH_STENCIL : GL.DEPTH_COMPONENT;
  return {
    ...sized(name, layout, texelsOf('depth', depthBits), types, renders),
    depthBits,
    stencilBits,
    filters: NEVER,
  };
}

export const STENCIL_TEXELS = texelsOf('stencil', 8);

const BUT_RGB = [WEBGL_2, WEBGL_2, NEVER, WEBGL_2];
const HALVES = [
  both(WEBGL_2, ANY_HALF_TARGETS),
  both(WEBGL_2, ANY_HALF_TARGETS),
  both(WEBGL_1, HALF_TARGETS),
  ANY_HALF_TARGETS,
];
const FLOATS = [FLOAT_TARGETS, FLOAT_TARGETS, NEVER, either(FLOAT_TARGETS, FLOAT_TARGETS_1)];

// prettier-ignore
const SIZED_FORMATS: readonly Format[] = [
  ...family([GL.R8, GL.RG8, GL.RGB8, GL.RGBA8], 'unorm', 8, [UNSIGNED_BYTE], WEBGL_2),
  ...family([GL.R8_SNORM, GL.RG8_SNORM, GL.RGB8_SNORM, GL.RGBA8_SNORM], 'snorm', 8, [BYTE], NEVER),
  ...family([GL.R16F, GL.RG16F, GL.RGB16F, GL.RGBA16F], 'float', 16, [HALF_FLOAT, FLOAT], HALVES),
  ...family([GL.R32F, GL.RG32F, GL.RGB32F, GL.RGBA32F], 'float', 32, [FLOAT], FLOATS),
  ...family([GL.R8I, GL.RG8I, GL.RGB8I, GL.RGBA8I], 'int', 8, [BYTE], BUT_RGB),
  ...family([GL.R16I, GL.RG16I, GL.RGB16I, GL.RGBA16I], 'int', 16, [SHORT], BUT_RGB),
  ...family([GL.R32I, GL.RG32I, GL.RGB32I, GL.RGBA32I], 'int', 32, [INT], BUT_RGB),
  ...family([GL.R8UI, GL.RG8UI, GL.RGB8UI, GL.RGBA8UI], 'uint', 8, [UNSIGNED_BYTE], BUT_RGB),
  ...family([GL.R16UI, GL.RG16UI, GL.RGB16UI, GL.RGBA16UI], 'uint', 16, [UNSIGNED_SHORT], BUT_RGB),
  ...family([GL.R32UI, GL.RG32UI, GL.RGB32UI, GL.RGBA32UI], 'uint', 32, [UNSIGNED_INT], BUT_RGB),
  sized(GL.SRGB8, GL.RGB, texelsOf('srgb', 8, 8, 8), [UNSIGNED_BYTE], NEVER),
  sized(GL.SRGB8_ALPHA8, GL.RGBA, texelsOf('srgb', 8, 8, 8, 8), [UNSIGNED_BYTE], either(WEBGL_2, SRGB)),
  sized(GL.RGB565, GL.RGB, texelsOf('unorm', 5, 6, 5), [GL.UNSIGNED_SHORT_5_6_5, UNSIGNED_BYTE], ALWAYS),
  sized(GL.RGBA4, GL.RGBA, texelsOf('unorm', 4, 4, 4, 4), [GL.UNSIGNED_SHORT_4_4_4_4, UNSIGNED_BYTE], ALWAYS),
  sized(GL.RGB5_A1, GL.RGBA, texelsOf('unorm', 5, 5, 5, 1),
    [GL.UNSIGNED_SHORT_5_5_5_1, UNSIGNED_BYTE, GL.UNSIGNED_INT_2_10_10_10_REV], ALWAYS),
  sized(GL.RGB10_A2, GL.RGBA, texelsOf('unorm', 10, 10, 10, 2), [GL.UNSIGNED_INT_2_10_10_10_REV], WEBGL_2),
  sized(GL.RGB10_A2UI, GL.RGBA_INTEGER, texelsOf('uint', 10, 10, 10, 2), [GL.UNSIGNED_INT_2_10_10_10_REV], WEBGL_2),
  sized(GL.R11F_G11F_B10F, GL.RGB, texelsOf('float', 11, 11, 10),
    [GL.UNSIGNED_INT_10F_11F_11F_REV, HALF_FLOAT, FLOAT], FLOAT_TARGETS),
  // Halves hold every value of this one.
  sized(GL.RGB9_E5, GL.RGB, texelsOf('float', 16, 16, 16), [GL.UNSIGNED_INT_5_9_9_9_REV, HALF_FLOAT, FLOAT], NEVER),
  depth(GL.DEPTH_COMPONENT16, 16, 0, [UNSIGNED_SHORT, UNSIGNED_INT], ALWAYS),
  depth(GL.DEPTH_COMPONENT24, 24, 0, [UNSIGNED_INT], WEBGL_2),
  depth(GL.DEPTH_COMPONENT32F, 32, 0, [FLOAT], WEBGL_2),
  depth(GL.DEPTH24_STENCIL8, 24, 8, [GL.UNSIGNED_INT_24_8], WEBGL_2),
  depth(GL.DEPTH32F_STENCIL8, 32, 8, [GL.FLOAT_32_UNSIGNED_INT_24_8_REV], WEBGL_2),
  { ...sized(GL.STENCIL_INDEX8, GL.STENCIL, STENCIL_TEXELS, [], ALWAYS), stencilBits: 8, textures: NEVER },
  ...COMPRESSED_FORMATS,
];

const SIZED = new Map(SIZED_FORMATS.map((format) => [format.name, format]));

export function findSized(name: number): Format | undefined {
  return SIZED.get(name);
}

/** For a name that is known to be one. */
export function sizedFormat(name: number): Format {
  return SIZED.get(name)!;
}

function unsized(
  name: number,
  type: number,
  like: number,
  textures: Requirement,
  renders: Requirement,
  filters = ALWAYS,
): Format {
  const format = sizedFormat(like);
  const layout = layoutOf(name);
  const isLuminanceOrAlpha = name === GL.ALPHA || name === GL.LUMINANCE || name === GL.LUMINANCE_ALPHA;
  const texels = isLuminanceOrAlpha ? { ...format.texels } : format.texels;
  return { ...format, name, isSized: false, layout, types: [type], texels, textures, renders, filters };
}

/** The five colour layouts of WebGL 1, in one type. */
function unsizedFamily(
  type: number,
  rgb: number,
  rgba: number,
  textures: Requirement,
  renders: Requirement,
  filters: Requirement,
) {
  return [
    unsized(GL.RGB, type, rgb, textures, renders, filters),
    unsized(GL.RGBA, type, rgba, textures, renders, filters),
    unsized(GL.LUMINANCE, type, rgb, textures, NEVER, filters),
    unsized(GL.LUMINANCE_ALPHA, type, rgba, textures, NEVER, filters),
    unsized(GL.ALPHA, type, rgba, textures, NEVER, filters),
  ];
}

const DEPTH_TEXTURES = extension('WEBGL_depth_texture');

// prettier-ignore
const UNSIZED_FORMATS: readonly Format[] = [
  ...unsizedFamily(UNSIGNED_BYTE, GL.RGB8, GL.RGBA8, ALWAYS, ALWAYS, ALWAYS),
  ...unsizedFamily(FLOAT, GL.RGB32F, GL.RGBA32F, extension('OES_texture_float'), FLOAT_TARGETS_1, FLOAT_FILTERS),
  ...unsizedFamily(HALF_FLOAT_OES, GL.RGB16F, GL.RGBA16F, extension('OES_texture_half_float'), HALF_TARGETS,
    extension('OES_texture_half_float_linear')),
  unsized(GL.RGB, GL.UNSIGNED_SHORT_5_6_5, GL.RGB565, ALWAYS, ALWAYS),
  unsized(GL.RGBA, GL.UNSIGNED_SHORT_4_4_4_4, GL.RGBA4, ALWAYS, ALWAYS),
  unsized(GL.RGBA, GL.UNSIGNED_SHORT_5_5_5_1, GL.RGB5_A1, ALWAYS, ALWAYS),
  unsized(GL.SRGB, UNSIGNED_BYTE, GL.SRGB8, SRGB, NEVER),
  unsized(SRGB_ALPHA_EXT, UNSIGNED_BYTE, GL.SRGB8_ALPHA8, SRGB, ALWAYS),
  unsized(GL.DEPTH_COMPONENT, UNSIGNED_SHORT, GL.DEPTH_COMPONENT16, DEPTH_TEXTURES, ALWAYS),
  unsized(GL.DEPTH_COMPONENT, UNSIGNED_INT, GL.DEPTH_COMPONENT24, DEPTH_TEXTURES, ALWAYS),
  unsized(GL.DEPTH_STENCIL, GL.UNSIGNED_INT_24_8, GL.DEPTH24_STENCIL8, DEPTH_TEXTURES, ALWAYS),
];

const FORMATS_BY_NAME = new Map<number, Format[]>();
for (const format of [...SIZED_FORMATS, ...UNSIZED_FORMATS]) {
  FORMATS_BY_NAME.set(format.name, [...(FORMATS_BY_NAME.get(format.name) ?? []), format]);
}

/** The records that a texture of this context can have under a name: one, one for each type, or none. */
export function textureFormats(context: Context, name: number): Format[] {
  return FORMATS_BY_NAME.get(name)?.filter((format) => format.textures(context)) ?? [];
}

export function findRenderbufferFormat(context: Context, name: number): Format | undefined {
  if (name === GL.DEPTH_STENCIL) {
    return context.version === 1 ? FORMATS_BY_NAME.get(name)![0] : sizedFormat(GL.DEPTH24_STENCIL8);
  }
  const format = findSized(name);
  return format?.renders(context) ? format : undefined;
}
