// Writes the record through which the core samples an image's levels.
import type { Device } from '../device.js';
import { Compare, Filter, FetchMode, Storage, Texture, type TextureType, Wrap } from '../generated/layout.js';
import { type TexelFormat, storageOf } from './format.js';

export interface Sampler {
  magFilter: Filter;
  minFilter: Filter;
  mipFilter: Filter;
  wrapS: Wrap;
  wrapT: Wrap;
  wrapR: Wrap;
  minLod: number;
  maxLod: number;
  /** Only shadow samplers use it. */
  compare: Compare;
  /** The most taps that a look-up takes. */
  anisotropy: number;
}

export const TRILINEAR: Sampler = {
  magFilter: Filter.Linear,
  minFilter: Filter.Linear,
  mipFilter: Filter.Linear,
  wrapS: Wrap.Clamp,
  wrapT: Wrap.Clamp,
  wrapR: Wrap.Clamp,
  minLod: -Infinity,
  maxLod: Infinity,
  compare: Compare.Always,
  anisotropy: 1,
};

export interface TextureLevels {
  type: TextureType;
  /** The address of the first `Level`. */
  levels: number;
  levelCount: number;
  /** How many of them filtering may use. */
  filteredLevels: number;
  fetchMode: FetchMode;
  encodesSrgb: boolean;
  isLuminance?: boolean;
}

const FETCH_MODES = {
  [Storage.Bytes]: FetchMode.Bytes,
  [Storage.Word]: FetchMode.Word,
  [Storage.Vector]: FetchMode.Vector,
};

/** Of texels as they are stored, so sRGB is not decoded. */
export const fetchModeOf = (format: TexelFormat): FetchMode => FETCH_MODES[storageOf(format)];

export function writeTexture(
  { heap, core }: Device,
  record: number,
  texture: TextureLevels,
  sampler: Readonly<Sampler>,
): void {
  heap.setWord(record + Texture.lastLevel, texture.filteredLevels - 1);
  for (const field of ['type', 'levels', 'levelCount', 'fetchMode'] as const)
    heap.setWord(record + Texture[field], texture[field]);
  for (const field of ['magFilter', 'minFilter', 'mipFilter', 'wrapS', 'wrapT', 'wrapR', 'compare'] as const)
    heap.setWord(record + Texture[field], sampler[field]);
  for (const field of ['minLod', 'maxLod', 'anisotropy'] as const)
    heap.setFloat(record + Texture[field], sampler[field]);
  heap.setFlag(record + Texture.encodesSrgb, texture.encodesSrgb);
  heap.setWord(record + Texture.luminanceMask, texture.isLuminance ? ~0 : 0);
  core.openTexture(record);
}
