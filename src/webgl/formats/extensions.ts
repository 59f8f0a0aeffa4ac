// The extensions that only add formats, or abilities of formats. The table says what each allows.
import type { CallGroup } from '../api/call.js';
import { GL } from '../api/constants.js';
import { SRGB_ALPHA_EXT } from './format.js';
import { HALF_FLOAT_OES } from './table.js';

const COMPONENT_TYPES = {
  FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE_EXT: GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE,
  UNSIGNED_NORMALIZED_EXT: GL.UNSIGNED_NORMALIZED,
};

// Whatever allows a target of 32-bit floats implies EXT_float_blend, so no draw has to ask whether it may blend.
export const FORMAT_EXTENSIONS: CallGroup = {
  extensions: [
    { name: 'OES_texture_float', versions: [1], implies: ['WEBGL_color_buffer_float', 'EXT_float_blend'] },
    { name: 'OES_texture_float_linear', versions: [1, 2] },
    {
      name: 'OES_texture_half_float',
      versions: [1],
      constants: { HALF_FLOAT_OES },
      implies: ['EXT_color_buffer_half_float'],
    },
    { name: 'OES_texture_half_float_linear', versions: [1] },
    { name: 'EXT_color_buffer_float', versions: [2], implies: ['EXT_float_blend'] },
    {
      name: 'WEBGL_color_buffer_float',
      versions: [1],
      constants: { RGBA32F_EXT: GL.RGBA32F, ...COMPONENT_TYPES },
      implies: ['EXT_float_blend'],
    },
    {
      name: 'EXT_color_buffer_half_float',
      versions: [1, 2],
      constants: { RGBA16F_EXT: GL.RGBA16F, RGB16F_EXT: GL.RGB16F, ...COMPONENT_TYPES },
    },
    { name: 'EXT_float_blend', versions: [1, 2] },
    { name: 'WEBGL_depth_texture', versions: [1], constants: { UNSIGNED_INT_24_8_WEBGL: GL.UNSIGNED_INT_24_8 } },
    {
      name: 'EXT_sRGB',
      versions: [1],
      constants: {
        SRGB_EXT: GL.SRGB,
        SRGB_ALPHA_EXT,
        SRGB8_ALPHA8_EXT: GL.SRGB8_ALPHA8,
        FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING_EXT: GL.FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING,
      },
    },
  ],
};
