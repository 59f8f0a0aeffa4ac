// Checks a texture's data, before anything is allocated for it.
import { checkArray, checkBoolean, checkChoice, checkInteger, checkObject, checkRange } from '../common/check.js';
import { Filter, MAX_ANISOTROPY, MAX_SIDE, TextureType as Type, Wrap } from '../device/generated/layout.js';
import type { MagFilter, MinFilter, TextureData, TextureType, WrapMode } from './types.js';

export const TYPES: Record<TextureType, Type> = { '2d': Type.Flat, cube: Type.Cube, depth: Type.Flat };
export const MAG_FILTERS: Record<MagFilter, Filter> = { nearest: Filter.Nearest, linear: Filter.Linear };
/** The filter within a level, and between levels when there are mipmaps. */
export const MIN_FILTERS: Record<MinFilter, readonly [Filter, Filter?]> = {
  nearest: [Filter.Nearest],
  linear: [Filter.Linear],
  'nearest-mipmap-nearest': [Filter.Nearest, Filter.Nearest],
  'linear-mipmap-nearest': [Filter.Linear, Filter.Nearest],
  'nearest-mipmap-linear': [Filter.Nearest, Filter.Linear],
  'linear-mipmap-linear': [Filter.Linear, Filter.Linear],
};
export const WRAPS: Record<WrapMode, Wrap> = { repeat: Wrap.Repeat, clamp: Wrap.Clamp, mirror: Wrap.Mirror };

export type Settings = Required<Omit<TextureData, 'data'>>;

export const NEW_SETTINGS: Settings = {
  type: '2d',
  width: NaN,
  height: NaN,
  minFilter: 'linear',
  magFilter: 'linear',
  wrapS: 'repeat',
  wrapT: 'repeat',
  srgb: false,
  anisotropy: 1,
};

export const faceCount = ({ type }: Settings): number => (type === 'cube' ? 6 : 1);

/** The settings that a texture has once `changes` are applied to it. */
export function changeSettings(old: Settings, changes: Partial<TextureData>): Settings {
  const {
    data,
    type = old.type,
    width = old.width,
    height = old.height,
    srgb = old.srgb,
    anisotropy = old.anisotropy,
  } = checkObject('data', changes);
  const { minFilter = old.minFilter, magFilter = old.magFilter, wrapS = old.wrapS, wrapT = old.wrapT } = changes;
  const settings = { type, width, height, minFilter, magFilter, wrapS, wrapT, srgb, anisotropy };
  checkChoice('type', type, TYPES);
  checkInteger('width', width, 1, MAX_SIDE);
  checkInteger('height', height, 1, MAX_SIDE);
  checkChoice<string, unknown>('minFilter', minFilter, type === 'depth' ? MAG_FILTERS : MIN_FILTERS);
  checkChoice('magFilter', magFilter, MAG_FILTERS);
  checkChoice('wrapS', wrapS, WRAPS);
  checkChoice('wrapT', wrapT, WRAPS);
  checkBoolean('srgb', srgb);
  checkRange('anisotropy', anisotropy, 1, MAX_ANISOTROPY);
  if (type === 'cube' && width !== height)
    throw new RangeError(`width and height of a cube must be equal, not ${width} and ${height}`);
  const keepsTexels = data === undefined && type === old.type && width === old.width && height === old.height;
  if (!keepsTexels)
    checkArray('data', data as ArrayLike<number>, width * height * (type === 'depth' ? 1 : 4) * faceCount(settings));
  return settings;
}
