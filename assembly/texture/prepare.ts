// Makes a texture's levels ready for filtering: mipmaps, and the border around each.
import { shrinkRow } from '../image/shrink';
import { copyTexel, texelAt } from '../image/texel';
import { Level, Texture, TextureType } from '../layout';
import { before, recordAt } from '../simd';
import { frame } from '../workspace';
import { fillCubeBorder } from './cube';

/** The job is a list of textures. */
export function prepareTexture(index: i32): void {
  const texture = load<Texture>(frame.job + index * 4);
  for (
    let number = 0, count = texture.levelCount * (texture.type == TextureType.Cube ? 6 : 1);
    number < count;
    number++
  ) {
    if (number % texture.levelCount == 0) continue;
    const level = recordAt<Level>(texture.levels, number);
    for (let y = 0; y < <i32>level.height; y++) shrinkRow(before(level), level, y, 0);
  }
  for (let number = 0; number < texture.levelCount; number++) fillBorders(texture, number);
  texture.prepared = true;
}

/** Of all layers or faces of one level. */
export function fillBorders(texture: Texture, number: i32): void {
  const level = recordAt<Level>(texture.levels, number);
  if (texture.type == TextureType.Cube) for (let face = 0; face < 6; face++) fillCubeBorder(texture, face, number);
  else for (let layer = 0; layer < level.layers; layer++) fillBorder(level, layer);
}

/** Beyond each edge stands the opposite one. Only a sampler that repeats gives it any weight. */
function fillBorder(level: Level, layer: i32): void {
  const width = <i32>level.width,
    height = <i32>level.height,
    shift = level.texelShift;
  for (let y = 0; y < height; y++) {
    copyTexel(texelAt(level, -1, y, layer), texelAt(level, width - 1, y, layer), shift);
    copyTexel(texelAt(level, width, y, layer), texelAt(level, 0, y, layer), shift);
  }
  memory.copy(texelAt(level, -1, -1, layer), texelAt(level, -1, height - 1, layer), (width + 2) << shift);
  memory.copy(texelAt(level, -1, height, layer), texelAt(level, -1, 0, layer), (width + 2) << shift);
}
