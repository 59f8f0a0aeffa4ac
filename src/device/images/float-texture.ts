// Textures of linear light that the core itself fills: one block, with the record, the levels and the texels.
import type { Device } from '../device.js';
import { Compare, Filter, Level, Texture, TextureType, Wrap } from '../generated/layout.js';
import type { TexelFormat } from './format.js';
import { Layer, layOut } from './layer.js';
import { type Sampler, readingOf, writeTexture } from './sampler.js';

const RGBA32F: TexelFormat = { kind: 'float', bits: [32, 32, 32, 32] };
const TRILINEAR: Sampler = {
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

export interface FloatTextureShape {
  type: TextureType.Flat | TextureType.Cube;
  width: number;
  height: number;
  /** Default: down to one texel. */
  levelCount?: number;
}

export const countLevels = (width: number, height: number): number => 32 - Math.clz32(Math.max(width, height));

/** `record` is also the block. `base` is the first level, of the first face. */
export function createFloatTexture(
  device: Device,
  allocate: (bytes: number) => number,
  { type, width, height, levelCount = countLevels(width, height) }: FloatTextureShape,
): { record: number; base: Layer } {
  const layouts = Array.from({ length: (type === TextureType.Cube ? 6 : 1) * levelCount }, (_, index) => {
    const level = index % levelCount;
    return layOut({ format: RGBA32F, width: width >> level || 1, height: height >> level || 1, use: 'texture' });
  });
  const levelsOffset = Math.ceil(Texture.BYTES / 16) * 16;
  const texelsOffset = levelsOffset + Math.ceil((layouts.length * Level.BYTES) / 16) * 16;
  const record = allocate(layouts.reduce((sum, { bytes }) => sum + bytes, texelsOffset));
  const levels = record + levelsOffset;
  let address = record + texelsOffset;
  const layers = layouts.map((layout, index) => {
    const layer = new Layer({ device, address }, layout);
    address += layout.bytes;
    layer.writeLevel(levels + index * Level.BYTES);
    return layer;
  });
  writeTexture(
    device,
    record,
    { type, levels, levelCount, filteredLevels: levelCount, reading: readingOf(RGBA32F) },
    TRILINEAR,
  );
  return { record, base: layers[0] };
}
