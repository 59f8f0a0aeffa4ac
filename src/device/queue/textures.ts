// Makes the images of a texture ready for a draw to sample.
import type { Device } from '../device.js';
import { Level, Texture, TextureType } from '../generated/layout.js';
import { writeTexture } from '../images/sampler.js';
import type { DrawList } from '../passes/draw-list.js';
import type { Pass } from './recorder.js';
import type { TextureView } from './types.js';

/** Returns the address of the view's `Texture` record. A pass that is pending draws to none of its images. */
export function storeTexture(device: Device, list: DrawList, pass: Pass | undefined, view: TextureView): number {
  const { heap, core } = device;
  const { type, images, filteredLevels, sampler } = view;
  const levelCount = images.length / (type === TextureType.Cube ? 6 : 1);
  const levels = list.reserve(images.length * Level.BYTES);
  const record = list.reserve(Texture.BYTES);
  let staleLevels = 0;
  images.forEach((image, index) => {
    pass?.uses.add(image);
    image.plane().writeLevel(levels + index * Level.BYTES);
    if (image.canBeSampled) return;
    for (let layer = 0; layer < image.layers; layer++) image.plane(layer).settle();
    staleLevels |= 1 << (index % levelCount);
    image.canBeSampled = true;
  });
  writeTexture(heap, record, { type, levels, levelCount, filteredLevels, decodes: true }, sampler);
  for (let level = 0; level < levelCount; level++) if (staleLevels & (1 << level)) core.fillBorders(record, level);
  return record;
}
