// Makes the images of a texture ready for a draw to sample.
import type { Device } from '../device.js';
import { Level, Reading, Texture, TextureType } from '../generated/layout.js';
import { type Rows, widenedRows, writeLevel } from '../images/rows.js';
import { readingOf, writeTexture } from '../images/sampler.js';
import type { DrawList } from '../passes/draw-list.js';
import type { Pass } from './recorder.js';
import type { TextureView } from './types.js';

/** Returns the address of the view's `Texture` record. A pass that is pending draws to none of its images. */
export function storeTexture(device: Device, list: DrawList, pass: Pass | undefined, view: TextureView): number {
  const { heap, core } = device;
  const { type, images, filteredLevels, sampler } = view;
  const [{ format }] = images;
  const levelCount = images.length / (type === TextureType.Cube ? 6 : 1);
  const levels = list.reserve(images.length * Level.BYTES);
  const record = list.reserve(Texture.BYTES);
  const texture = { type, levels, levelCount, filteredLevels, reading: readingOf(format) };

  let staleLevels = 0;
  images.forEach((image, index) => {
    pass?.uses.add(image);
    image.plane().writeLevel(levels + index * Level.BYTES);
    if (image.canBeSampled) return;
    for (let layer = 0; layer < image.layers; layer++) image.plane(layer).settle();
    staleLevels |= 1 << (index % levelCount);
  });
  writeTexture(device, record, texture, sampler);
  for (let level = 0; level < levelCount; level++) if (staleLevels & (1 << level)) core.fillBorders(record, level);

  images.forEach((image, index) => {
    // One face's change reaches the borders of the others.
    if (staleLevels & (1 << (index % levelCount))) image.noteChange();
    if (format.kind === 'srgb') {
      const rows = widenedRows(image.layout.rows as Rows);
      writeLevel(heap, levels + index * Level.BYTES, rows, image.decode(), image.plane().format);
    }
    image.canBeSampled = true;
  });
  if (format.kind === 'srgb') writeTexture(device, record, { ...texture, reading: Reading.Shorts }, sampler);
  return record;
}
