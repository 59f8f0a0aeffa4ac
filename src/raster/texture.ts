import { isByteArray } from '../common/realm.js';
import type { Device } from '../device/device.js';
import type { DrawList } from '../device/passes/draw-list.js';
import { Compare, Filter, Level, Texture as TextureRecord, Wrap } from '../device/generated/layout.js';
import { DEPTH32, RGBA8, type TexelFormat, formatRecord } from '../device/images/format.js';
import { countLevels } from '../device/images/float-texture.js';
import { type Rows, borderedRows, writeLevel } from '../device/images/rows.js';
import { type Sampler, readingOf, writeTexture } from '../device/images/sampler.js';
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

const SRGB8: TexelFormat = { ...RGBA8, kind: 'srgb' };

function rowsOfLevels({ width, height, minFilter }: Settings): Rows[] {
  const count = MIN_FILTERS[minFilter][1] === undefined ? 1 : countLevels(width, height);
  return Array.from({ length: count }, (_, level) => borderedRows(width >> level || 1, height >> level || 1, 1, 2));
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
  private foundAlpha: boolean | undefined;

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

  /** Whether any texel of a flat texture is less than opaque. */
  get hasAlpha(): boolean {
    return (this.foundAlpha ??= this.findAlpha());
  }

  override usedBy(list: DrawList): number {
    if (!this.device.heap.flag(this.record + TextureRecord.prepared)) list.newTextures.add(this.record);
    return super.usedBy(list);
  }

  update(data: Partial<TextureData>): void {
    this.checkUsable();
    this.upload(data);
  }

  private findAlpha(): boolean {
    const [{ origin, rowBytes, width, height }] = rowsOfLevels(this.settings);
    const { u8 } = this.device.heap;
    for (let y = 0, row = this.texels + origin; y < height; y++, row += rowBytes)
      for (let x = 0; x < width; x++) if (u8[row + 4 * x + 3] < 255) return true;
    return false;
  }

  private upload(changes: Partial<TextureData>): void {
    const { heap } = this.device;
    const settings = changeSettings(this.settings, changes);
    const bytes = changes.data && bytesOf(changes.data, settings.type);
    const texelFormat = settings.type === 'depth' ? DEPTH32 : settings.srgb ? SRGB8 : RGBA8;
    const format = formatRecord(this.device, texelFormat);
    const chain = rowsOfLevels(settings);
    const faces = faceCount(settings);
    const faceBytes = chain.reduce((sum, rows) => sum + rows.bytes, 0);
    const [record, levels, texels] = heap.transaction('the texture', (allocate) => [
      allocate(TextureRecord.BYTES),
      allocate(faces * chain.length * Level.BYTES),
      allocate(faces * faceBytes),
    ]);

    this.device.pool.touchAhead(texels, faces * faceBytes);
    const length = settings.width * 4;
    for (let face = 0, level = levels; face < faces; face++) {
      let block = texels + face * faceBytes;
      for (let y = 0; y < settings.height; y++) {
        const row = chain[0].origin + y * chain[0].rowBytes;
        const from = bytes ? (face * settings.height + y) * length : this.texels + face * this.faceBytes + row;
        heap.u8.set((bytes ?? heap.u8).subarray(from, from + length), block + row);
      }
      for (const rows of chain) {
        writeLevel(heap, level, rows, block, format);
        level += Level.BYTES;
        block += rows.bytes;
      }
    }
    // Here sRGB only says how mipmaps are averaged: what is sampled is the bytes.
    const counts = { levelCount: chain.length, filteredLevels: chain.length };
    writeTexture(
      this.device,
      record,
      { type: TYPES[settings.type], levels, ...counts, reading: readingOf(texelFormat) },
      samplerOf(settings),
    );

    this.settings = settings;
    this.texels = texels;
    this.faceBytes = faceBytes;
    this.foundAlpha = undefined;
    this.allocation.adopt(record, [levels, texels]);
  }
}
