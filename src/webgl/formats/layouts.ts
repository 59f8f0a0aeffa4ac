// Which channels a pixel has. GL calls this its "format", and the way in which it is kept its "internal format".
import { GL } from '../api/constants.js';
import { ALWAYS, NEVER, type Need, WEBGL_2, either, extension } from './needs.js';

export const SRGB_ALPHA_EXT = 0x8c42;

/** In a swizzle, 0 to 3 take that channel. */
export const ZERO = 4;
export const ONE = 5;

export interface Layout {
  readonly name: number;
  /** The channel that each of a pixel's numbers goes to. Luminance and depth are red, and stencil is green. */
  readonly channels: readonly number[];
  /** What a shader sees as red, green, blue and alpha. */
  readonly swizzle: readonly number[];
  readonly isInteger: boolean;
  readonly exists: Need;
}

function layout(name: number, channels: number[], exists: Need, isInteger = false): Layout {
  const swizzle = [ZERO, ZERO, ZERO, ONE].map((missing, channel) => (channels.includes(channel) ? channel : missing));
  if (name === GL.LUMINANCE || name === GL.LUMINANCE_ALPHA) swizzle.fill(0, 0, 3);
  return { name, channels, swizzle, isInteger, exists };
}

const DEPTH_TEXTURES = either(WEBGL_2, extension('WEBGL_depth_texture'));

const LAYOUTS = new Map(
  [
    layout(GL.ALPHA, [3], ALWAYS),
    layout(GL.LUMINANCE, [0], ALWAYS),
    layout(GL.LUMINANCE_ALPHA, [0, 3], ALWAYS),
    layout(GL.RED, [0], WEBGL_2),
    layout(GL.RG, [0, 1], WEBGL_2),
    layout(GL.RGB, [0, 1, 2], ALWAYS),
    layout(GL.RGBA, [0, 1, 2, 3], ALWAYS),
    layout(GL.SRGB, [0, 1, 2], extension('EXT_sRGB')),
    layout(SRGB_ALPHA_EXT, [0, 1, 2, 3], extension('EXT_sRGB')),
    layout(GL.RED_INTEGER, [0], WEBGL_2, true),
    layout(GL.RG_INTEGER, [0, 1], WEBGL_2, true),
    layout(GL.RGB_INTEGER, [0, 1, 2], WEBGL_2, true),
    layout(GL.RGBA_INTEGER, [0, 1, 2, 3], WEBGL_2, true),
    layout(GL.DEPTH_COMPONENT, [0], DEPTH_TEXTURES),
    layout(GL.DEPTH_STENCIL, [0, 1], DEPTH_TEXTURES),
    layout(GL.STENCIL, [1], NEVER),
  ].map((entry) => [entry.name, entry]),
);

export function findLayout(name: number): Layout | undefined {
  return LAYOUTS.get(name);
}

/** For a name that is known to be one. */
export function layoutOf(name: number): Layout {
  return LAYOUTS.get(name)!;
}
