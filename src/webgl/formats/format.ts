// The record that describes an internal format, and the requirements that say which contexts have it.
import type { TexelFormat } from '../../device/index.js';
import { GL } from '../api/constants.js';
import type { Context } from '../context/context.js';

/** Whether a context, by its version and the extensions enabled so far, has an ability. Once it has, it keeps it. */
export type Requirement = (context: Context) => boolean;

export const ALWAYS: Requirement = () => true;
export const NEVER: Requirement = () => false;
export const WEBGL_1: Requirement = (context) => context.version === 1;
export const WEBGL_2: Requirement = (context) => context.version === 2;

export function extension(name: string): Requirement {
  return (context) => context.has(name);
}

export function either(...requirements: Requirement[]): Requirement {
  return (context) => requirements.some((isMet) => isMet(context));
}

export function both(first: Requirement, second: Requirement): Requirement {
  return (context) => first(context) && second(context);
}

export const SRGB_ALPHA_EXT = 0x8c42;

/** In a swizzle, 0 to 3 take that channel. */
export const ZERO = 4;
const ONE = 5;

/** Which channels a pixel has: the `format` argument of GL's calls, as opposed to `internalformat`. */
export interface Layout {
  readonly name: number;
  /** The channel that each of a pixel's numbers goes to. Luminance and depth are red, and stencil is green. */
  readonly channels: readonly number[];
  /** What a shader sees as red, green, blue and alpha. */
  readonly swizzle: readonly number[];
  readonly isInteger: boolean;
  readonly exists: Requirement;
}

function layout(name: number, channels: number[], exists: Requirement, isInteger = false): Layout {
  const swizzle = [ZERO, ZERO, ZERO, ONE].map((missing, channel) => (channels.includes(channel) ? channel : missing));
  if (name === GL.LUMINANCE || name === GL.LUMINANCE_ALPHA) swizzle.fill(0, 0, 3);
  return { name, channels, swizzle, isInteger, exists };
}

export const DEPTH_TEXTURES = either(WEBGL_2, extension('WEBGL_depth_texture'));
export const COLOR_BUFFER_FLOAT = either(
  extension('WEBGL_color_buffer_float'),
  extension('EXT_color_buffer_half_float'),
);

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

/** All that is known about an internal format. An unsized one has a record for each type of pixel. */
export interface Format {
  /** What a call gives as `internalformat`. */
  readonly name: number;
  readonly isSized: boolean;
  readonly layout: Layout;
  /** The types of pixel that it is made from. The first is its own, and loses nothing. */
  readonly types: readonly number[];
  /** How the device keeps its colour or depth, or a stencil that stands alone. An unsized format shares its sized one's. */
  readonly texels: TexelFormat;
  readonly depthBits: number;
  readonly stencilBits: number;
  /** When a texture can have it, when it can be drawn to, and when a filter may blend its texels. */
  readonly textures: Requirement;
  readonly renders: Requirement;
  readonly filters: Requirement;
  readonly compression?: Compression;
}

/** All compressed formats have blocks of 4×4 texels. */
export interface Compression {
  readonly blockWidth: number;
  readonly blockHeight: number;
  readonly blockBytes: number;
  /** Whether the sides of level 0 must be whole blocks. */
  readonly needsWholeBlocks: boolean;
  readonly takesSubImages: boolean;
  /** Whether a 3D texture can have it. */
  readonly allowsVolumes: boolean;
  /** Writes the format's channels of a block's RGBA texels, row by row: 0 to 255 if the device keeps bytes, or else their values. */
  readonly decode: (bytes: Uint8Array, at: number, texels: Float32Array) => void;
}

/** What a shader writes to an image, or reads from it. */
export type NumberKind = 'float' | 'int' | 'uint';

export function numberKindOf({ texels: { kind } }: Format): NumberKind {
  return kind === 'int' || kind === 'uint' ? kind : 'float';
}

export function isColor(format: Format): boolean {
  return format.depthBits === 0 && format.stencilBits === 0;
}

/** Channels 0 to 5 are red, green, blue, alpha, depth and stencil: the order of every set of GL's names for their sizes. */
export function channelBits(format: Format | undefined, channel: number): number {
  if (!format) return 0;
  if (channel < 4) return isColor(format) ? format.texels.bits[channel] : 0;
  return channel === 4 ? format.depthBits : format.stencilBits;
}

/** Whether they have the same effective internal format, as RGBA8 and RGBA of unsigned bytes do. */
export function isSameFormat(first: Format, second: Format): boolean {
  return first.texels === second.texels;
}
