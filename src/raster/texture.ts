import { checkArray, checkBoolean, checkChoice, checkInteger, checkObject } from '../check.js';
import type { Device } from './device.js';
import type { DrawList } from './draw-list.js';
import { Filter, Level, MAX_SIDE, Texture as TextureRecord, Wrap } from './generated/layout.js';
import { Resource } from './resource.js';
import type { MagFilter, MinFilter, Texture, TextureData, WrapMode } from './types.js';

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

interface Size {
  width: number;
  height: number;
}

/** Engines copy into shared memory by whole words only when both sides are aligned alike, so rows start at multiples of 8. */
const LEAD_BYTES = 4;
/** Each level has a border of one texel. */
const rowBytes = ({ width }: Size): number => (width + 2 + (width & 1)) * 4;
const levelBytes = (size: Size): number => rowBytes(size) * (size.height + 2);
const rowStart = (texels: number, size: Size, y: number): number => texels + LEAD_BYTES + (y + 1) * rowBytes(size) + 4;

function levelSizes({ width, height }: Size, mipmapped: boolean): Size[] {
  const count = mipmapped ? 32 - Math.clz32(Math.max(width, height)) : 1;
  return Array.from({ length: count }, (_, level) => ({ width: width >> level || 1, height: height >> level || 1 }));
}

export class TextureResource extends Resource implements Texture {
  private settings: Settings = {
    width: NaN,
    height: NaN,
    minFilter: 'linear',
    magFilter: 'linear',
    wrapS: 'repeat',
    wrapT: 'repeat',
    srgb: false,
  };
  private texels = 0;

  constructor(device: Device, data: TextureData) {
    super(device, 'texture');
    this.upload(data);
  }

  get width(): number {
    return this.settings.width;
  }

  get height(): number {
    return this.settings.height;
  }

  override usedBy(list: DrawList): number {
    if (!this.device.heap.flag(this.record + TextureRecord.prepared)) list.newTextures.add(this.record);
    return super.usedBy(list);
  }

  update(data: Partial<TextureData>): void {
    this.checkUsable();
    this.upload(data);
  }

  private upload(changes: Partial<TextureData>): void {
    const { heap } = this.device;
    const old = this.settings;
    const { data, width = old.width, height = old.height, srgb = old.srgb, ...sampler } = checkObject('data', changes);
    const { minFilter = old.minFilter, magFilter = old.magFilter, wrapS = old.wrapS, wrapT = old.wrapT } = sampler;
    const size = {
      width: checkInteger('width', width, 1, MAX_SIDE),
      height: checkInteger('height', height, 1, MAX_SIDE),
    };
    const [withinLevel, betweenLevels] = checkChoice('minFilter', minFilter, MIN_FILTERS);
    const magnifying = checkChoice('magFilter', magFilter, MAG_FILTERS);
    const wraps = [checkChoice('wrapS', wrapS, WRAPS), checkChoice('wrapT', wrapT, WRAPS)] as const;
    checkBoolean('srgb', srgb);
    const keepsTexels = data === undefined && width === old.width && height === old.height;
    if (!keepsTexels) checkArray('data', data as ArrayLike<number>, width * height * 4);

    const sizes = levelSizes(size, betweenLevels !== undefined);
    const [record, levels, texels] = heap.transaction('the texture', (allocate) => [
      allocate(TextureRecord.BYTES),
      allocate(sizes.length * Level.BYTES),
      allocate(sizes.reduce((sum, each) => sum + levelBytes(each), LEAD_BYTES)),
    ]);
    if (data) this.copyRows(data, size, texels);
    else heap.u8.copyWithin(texels, this.texels, this.texels + LEAD_BYTES + levelBytes(size));

    let next = texels + LEAD_BYTES;
    sizes.forEach((each, index) => {
      const level = levels + index * Level.BYTES;
      heap.setWord(level + Level.texels, next);
      heap.setWord(level + Level.rowBytes, rowBytes(each));
      heap.setFloat(level + Level.width, each.width);
      heap.setFloat(level + Level.height, each.height);
      next += levelBytes(each);
    });
    heap.setWord(record + TextureRecord.levels, levels);
    heap.setWord(record + TextureRecord.levelCount, sizes.length);
    heap.setWord(record + TextureRecord.magFilter, magnifying);
    heap.setWord(record + TextureRecord.minFilter, withinLevel);
    heap.setWord(record + TextureRecord.mipFilter, betweenLevels ?? Filter.Nearest);
    heap.setWord(record + TextureRecord.wrapS, wraps[0]);
    heap.setWord(record + TextureRecord.wrapT, wraps[1]);

    heap.setFlag(record + TextureRecord.srgb, srgb);
    heap.setFlag(record + TextureRecord.prepared, false);

    this.settings = { width, height, minFilter, magFilter, wrapS, wrapT, srgb };
    this.texels = texels;
    this.adopt(record, [levels, texels]);
  }

  private copyRows(data: ArrayLike<number>, size: Size, texels: number): void {
    const bytes = data instanceof Uint8Array || data instanceof Uint8ClampedArray ? data : new Uint8ClampedArray(data);
    const length = size.width * 4;
    for (let y = 0; y < size.height; y++)
      this.device.heap.u8.set(bytes.subarray(y * length, (y + 1) * length), rowStart(texels, size, y));
  }
}
