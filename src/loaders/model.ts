import type { DrawOptions, MeshData, TextureData } from 'rastrum';

/** A mesh placed in the world. Parts that share a mesh or texture hold the same object. */
export interface Part {
  mesh: MeshData;
  texture?: TextureData;
  modelToWorld: ArrayLike<number>;
  material: Pick<DrawOptions, 'color' | 'cull' | 'blend' | 'alphaCutoff'>;
}

export type Model = Part[];
