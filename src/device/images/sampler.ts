// Writes the record through which the core samples an image's levels.
import {
  Compare,
  Encoding,
  Filter,
  Format,
  Level,
  Reading,
  Storage,
  Texture,
  TextureType,
  Wrap,
} from '../generated/layout.js';
import type { Heap } from '../heap.js';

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

export interface TextureLevels {
  type: TextureType;
  /** The address of the first `Level`. */
  levels: number;
  levelCount: number;
  /** How many of them filtering may use. */
  filteredLevels: number;
  /** Whether sRGB is decoded before it is filtered. */
  decodes: boolean;
}

const READINGS = { [Storage.Bytes]: Reading.Bytes, [Storage.Word]: Reading.Word, [Storage.Vector]: Reading.Vector };

export function writeTexture(heap: Heap, record: number, texture: TextureLevels, sampler: Readonly<Sampler>): void {
  const { type, levels, filteredLevels } = texture;
  const { magFilter, minFilter, minLod, maxLod } = sampler;
  const format = heap.word(levels + Level.format);
  const storage: Storage = heap.word(format + Format.storage);
  const encoding: Encoding = heap.word(format + Format.encoding);
  const isCube = type === TextureType.Cube;
  const isLinear = minFilter === Filter.Linear && magFilter === Filter.Linear;
  const anisotropy = isLinear && !isCube && type !== TextureType.Volume ? sampler.anisotropy : 1;
  const needsDetail = filteredLevels > 1 || minFilter !== magFilter || anisotropy > 1;
  const isUsual = minFilter === magFilter && anisotropy === 1 && minLod <= 0 && maxLod >= filteredLevels - 1;

  heap.setWord(record + Texture.type, type);
  heap.setWord(record + Texture.levels, levels);
  heap.setWord(record + Texture.levelCount, texture.levelCount);
  heap.setWord(record + Texture.lastLevel, filteredLevels - 1);
  heap.setWord(
    record + Texture.reading,
    texture.decodes && encoding === Encoding.Srgb ? Reading.Srgb : READINGS[storage],
  );
  heap.setWord(record + Texture.magFilter, magFilter);
  heap.setWord(record + Texture.minFilter, minFilter);
  heap.setWord(record + Texture.mipFilter, sampler.mipFilter);
  heap.setWord(record + Texture.wrapS, isCube ? Wrap.Seamless : sampler.wrapS);
  heap.setWord(record + Texture.wrapT, isCube ? Wrap.Seamless : sampler.wrapT);
  heap.setWord(record + Texture.wrapR, sampler.wrapR);
  heap.setFloat(record + Texture.minLod, minLod);
  heap.setFloat(record + Texture.maxLod, maxLod);
  heap.setFloat(record + Texture.anisotropy, anisotropy);
  heap.setWord(record + Texture.compare, sampler.compare);
  heap.setFlag(record + Texture.needsDetail, needsDetail);
  heap.setFlag(record + Texture.isPlain, type === TextureType.Flat && (isUsual || !needsDetail));
  heap.setFlag(record + Texture.prepared, false);
}
