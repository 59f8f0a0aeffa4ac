import { checkArray, checkBoolean, checkChoice, checkInteger, checkObject, checkRange } from '../common/check.js';
import { isByteArray } from '../common/realm.js';
import {
  Compare,
  DEPTH32,
  Filter,
  MAX_ANISOTROPY,
  MAX_SIDE,
  type Plane,
  RGBA8,
  type Resource,
  type Sampler,
  type TexelFormat,
  type TextureView,
  TextureType as Type,
  Wrap,
  peekTexels,
  writeTexels,
} from '../device/index.js';
import { Handle, type Maker } from './handle.js';
import type { MagFilter, MinFilter, Texture, TextureData, TextureType, WrapMode } from './types.js';

const SRGB8: TexelFormat = { ...RGBA8, kind: 'srgb' };
const TYPES = { '2d': Type.Flat, cube: Type.Cube, depth: Type.Flat } as const;
const MAG_FILTERS: Record<MagFilter, Filter> = { nearest: Filter.Nearest, linear: Filter.Linear };
/** The filter within a level, and between levels when there are mipmaps. */
const MIN_FILTERS: Record<MinFilter, readonly [Filter, Filter?]> = {
  nearest: [Filter.Nearest],
  linear: [Filter.Linear],
  'nearest-mipmap-nearest': [Filter.Nearest, Filter.Nearest],
  'linear-mipmap-nearest': [Filter.Linear, Filter.Nearest],
  'nearest-mipmap-linear': [Filter.Nearest, Filter.Linear],
  'linear-mipmap-linear': [Filter.Linear, Filter.Linear],
};
const WRAPS: Record<WrapMode, Wrap> = { repeat: Wrap.Repeat, clamp: Wrap.Clamp, mirror: Wrap.Mirror };

type Settings = Required<Omit<TextureData, 'data'>>;

const NEW_SETTINGS: Settings = {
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

const faceCount = ({ type }: Settings): number => (type === 'cube' ? 6 : 1);

/** The settings that a texture has once `changes` are applied to it. */
function changeSettings(old: Settings, changes: Partial<TextureData>): Settings {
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

function samplerOf({ minFilter, magFilter, wrapS, wrapT, anisotropy }: Settings): Sampler {
  const [withinLevel, betweenLevels = Filter.Nearest] = MIN_FILTERS[minFilter];
  const filters = { magFilter: MAG_FILTERS[magFilter], minFilter: withinLevel, mipFilter: betweenLevels };
  const wraps = { wrapS: WRAPS[wrapS], wrapT: WRAPS[wrapT], wrapR: Wrap.Clamp };
  return { ...filters, ...wraps, minLod: -Infinity, maxLod: Infinity, compare: Compare.LessEqual, anisotropy };
}

function bytesOf(data: ArrayLike<number>, type: TextureType): Uint8Array | Uint8ClampedArray {
  if (type !== 'depth') return isByteArray(data) ? data : new Uint8ClampedArray(data);
  const floats = data instanceof Float32Array ? data : new Float32Array(data);
  return new Uint8Array(floats.buffer, floats.byteOffset, floats.byteLength);
}

/** A copy of the plane's texels of one word each, from the bottom row up or from the top row down. */
export function copyTexels(plane: Plane, order: 'up' | 'down'): Uint8Array<ArrayBuffer> {
  const { width, height } = plane.image;
  const bytes = new Uint8Array(width * height * 4);
  peekTexels(plane, ({ u8, origin, rowWords }) => {
    for (let y = 0; y < height; y++) {
      const row = 4 * (origin + (order === 'up' ? y : height - 1 - y) * rowWords);
      bytes.set(u8.subarray(row, row + 4 * width), 4 * width * y);
    }
  });
  return bytes;
}

const basesOf = ({ images, filteredLevels }: TextureView): Plane[] =>
  images.filter((_, index) => index % filteredLevels === 0).map((image) => image.plane());

export class TextureHandle extends Handle implements Texture {
  /** For the built-in shading, which reads no other type. */
  static checkFlat(name: string, value: unknown, maker: Maker): TextureView {
    const texture = TextureHandle.check(name, value, maker);
    if (texture.type !== '2d')
      throw new TypeError(`${name} is a ${texture.type} texture, which only a program can read`);
    return texture.view;
  }

  view!: TextureView;
  private settings = NEW_SETTINGS;
  private foundAlpha: boolean | undefined;

  constructor(maker: Maker, data: TextureData) {
    super(maker, 'texture');
    this.upload(data);
  }

  get resource(): Resource {
    return this.view.images[0].storage;
  }

  get type(): TextureType {
    return this.settings.type;
  }

  get width(): number {
    return this.settings.width;
  }

  get height(): number {
    return this.settings.height;
  }

  /** Whether any texel of a flat texture is less than opaque. */
  get hasAlpha(): boolean {
    return (this.foundAlpha ??= this.findAlpha());
  }

  update(data: Partial<TextureData>): void {
    this.checkUsable();
    const old = this.resource;
    this.upload(data);
    old.dispose();
  }

  private findAlpha(): boolean {
    const { width, height } = this;
    return peekTexels(this.view.images[0].plane(), ({ u8, origin, rowWords }) => {
      for (let y = 0; y < height; y++)
        for (let x = 0; x < width; x++) if (u8[4 * (origin + y * rowWords + x) + 3] < 255) return true;
      return false;
    });
  }

  /** It goes into new images, so that recorded draws keep the old ones. */
  private upload(changes: Partial<TextureData>): void {
    const settings = changeSettings(this.settings, changes);
    const { type, width, height, srgb, minFilter } = settings;
    const given = changes.data && bytesOf(changes.data, type);
    const format = type === 'depth' ? DEPTH32 : srgb ? SRGB8 : RGBA8;
    const levelCount = MIN_FILTERS[minFilter][1] === undefined ? 1 : undefined;
    const shape = { type: TYPES[type], format, width, height, levelCount, sampler: samplerOf(settings) };
    const view = this.maker.queue.createTexture(shape, this);
    const rowBytes = 4 * width;
    basesOf(view).forEach((plane, face) => {
      const bytes = given?.subarray(face * height * rowBytes) ?? copyTexels(basesOf(this.view)[face], 'up');
      writeTexels(plane, { x: 0, y: 0, width, height }, ({ u8, origin, rowWords }) => {
        for (let y = 0; y < height; y++)
          u8.set(bytes.subarray(y * rowBytes, (y + 1) * rowBytes), 4 * (origin + y * rowWords));
      });
    });
    this.view = view;
    this.settings = settings;
    this.foundAlpha = undefined;
  }
}
