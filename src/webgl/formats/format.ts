import type { TexelFormat } from '../../device/index.js';
import type { Layout } from './layouts.js';
import type { Need } from './needs.js';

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
  readonly textures: Need;
  readonly renders: Need;
  readonly filters: Need;
  readonly compression?: Compression;
}

/** All compressed formats have blocks of 4×4 texels. */
export interface Compression {
  readonly blockBytes: number;
  /** Whether the sides of level 0 must be whole blocks. */
  readonly needsWholeBlocks: boolean;
  readonly takesSubImages: boolean;
  /** Whether a 3D texture can have it. */
  readonly allowsVolumes: boolean;
  /** Writes the format's channels of 16 RGBA texels, row by row: 0 to 255 if the device keeps bytes, or else their values. */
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
