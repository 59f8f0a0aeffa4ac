import type { Device } from '../device/device.js';
import type { DrawList } from '../device/draw-list.js';
import { Filter, Level, Texture as TextureRecord, Wrap } from '../device/generated/layout.js';
import { Resource } from './resource.js';
import {
  MAG_FILTERS,
  MIN_FILTERS,
  NEW_SETTINGS,
  type Settings,
  TYPES,
  WRAPS,
  changeSettings,
  faceCount,
} from './texture-settings.js';
import type { Texture, TextureData, TextureType } from './types.js';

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

function bytesOf(data: ArrayLike<number>, type: TextureType): Uint8Array | Uint8ClampedArray {
  if (type !== 'depth')
    return data instanceof Uint8Array || data instanceof Uint8ClampedArray ? data : new Uint8ClampedArray(data);
  const floats = data instanceof Float32Array ? data : new Float32Array(data);
  return new Uint8Array(floats.buffer, floats.byteOffset, floats.byteLength);
}

export class TextureResource extends Resource implements Texture {
  /** For the built-in shading, which reads no other type. */
  static checkFlat(name: string, value: unknown, device: Device): TextureResource {
    const texture = TextureResource.check(name, value, device);
    if (texture.type !== '2d')
      throw new TypeError(`${name} is a ${texture.type} texture, which only a program can read`);
    return texture;
  }

  private settings = NEW_SETTINGS;
  private texels = 0;
  private faceBytes = 0;

  constructor(device: Device, data: TextureData) {
    super(device, 'texture');
    this.upload(data);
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
    const settings = changeSettings(this.settings, changes);
    const bytes = changes.data && bytesOf(changes.data, settings.type);
    const sizes = levelSizes(settings, MIN_FILTERS[settings.minFilter][1] !== undefined);
    const faces = faceCount(settings);
    const faceBytes = sizes.reduce((sum, size) => sum + levelBytes(size), 0);
    const [record, levels, texels] = heap.transaction('the texture', (allocate) => [
      allocate(TextureRecord.BYTES),
      allocate(faces * sizes.length * Level.BYTES),
      allocate(LEAD_BYTES + faces * faceBytes),
    ]);

    this.device.pool.touchAhead(texels, faces * faceBytes);
    const length = settings.width * 4;
    for (let face = 0; face < faces; face++) {
      const start = texels + face * faceBytes;
      for (let y = 0; y < settings.height; y++) {
        const from = bytes
          ? (face * settings.height + y) * length
          : rowStart(this.texels + face * this.faceBytes, settings, y);
        heap.u8.set((bytes ?? heap.u8).subarray(from, from + length), rowStart(start, settings, y));
      }
      this.writeLevels(levels + face * sizes.length * Level.BYTES, sizes, start + LEAD_BYTES);
    }
    heap.setWord(record + TextureRecord.levels, levels);
    heap.setWord(record + TextureRecord.levelCount, sizes.length);
    heap.setWord(record + TextureRecord.faceBytes, faceBytes);
    this.writeSettings(record, settings);

    this.settings = settings;
    this.texels = texels;
    this.faceBytes = faceBytes;
    this.adopt(record, [levels, texels]);
  }

  private writeLevels(level: number, sizes: readonly Size[], texels: number): void {
    const { heap } = this.device;
    for (const size of sizes) {
      heap.setWord(level + Level.texels, texels);
      heap.setWord(level + Level.rowBytes, rowBytes(size));
      heap.setFloat(level + Level.width, size.width);
      heap.setFloat(level + Level.height, size.height);
      level += Level.BYTES;
      texels += levelBytes(size);
    }
  }

  private writeSettings(record: number, { type, minFilter, magFilter, wrapS, wrapT, srgb }: Settings): void {
    const { heap } = this.device;
    const [withinLevel, betweenLevels = Filter.Nearest] = MIN_FILTERS[minFilter];
    heap.setWord(record + TextureRecord.type, TYPES[type]);
    heap.setWord(record + TextureRecord.magFilter, MAG_FILTERS[magFilter]);
    heap.setWord(record + TextureRecord.minFilter, withinLevel);
    heap.setWord(record + TextureRecord.mipFilter, betweenLevels);
    heap.setWord(record + TextureRecord.wrapS, type === 'cube' ? Wrap.Clamp : WRAPS[wrapS]);
    heap.setWord(record + TextureRecord.wrapT, type === 'cube' ? Wrap.Clamp : WRAPS[wrapT]);
    heap.setFlag(record + TextureRecord.srgb, srgb);
    heap.setFlag(record + TextureRecord.prepared, false);
  }
}
