import type { MaterialMap, SceneNode, TextureData } from 'rastrum';
import type { Steps } from '../common/pace.js';

/** Far texels still come from mipmaps, so that pixel art does not shimmer. */
export const TEXTURE_FILTERS = {
  linear: { magFilter: 'linear', minFilter: 'linear-mipmap-linear' },
  nearest: { magFilter: 'nearest', minFilter: 'nearest-mipmap-linear', anisotropy: 1 },
} satisfies Record<string, Partial<TextureData>>;

export function* setTextureFilters(scene: SceneNode, filters: Partial<TextureData>): Steps {
  for (const node of scene.traverse()) {
    for (const { material = {}, variants = {} } of node.parts) {
      const values = [material, ...Object.values(variants)].flatMap(
        (each) => Object.values(each) as (Partial<MaterialMap> | undefined)[],
      );
      for (const value of values) if (value?.texture) Object.assign(value.texture, filters);
    }
    yield;
  }
}
