export { blit } from './output/blit.js';
export { encodePng } from './output/png.js';
export { createRasterizer } from './raster/rasterizer.js';
export type {
  BlendMode,
  ClearOptions,
  ClipDepth,
  DepthCompare,
  DrawLight,
  DrawOptions,
  Frame,
  FrameStats,
  MagFilter,
  Mesh,
  MeshData,
  MinFilter,
  PrimitiveMode,
  Rasterizer,
  RasterizerOptions,
  Rectangle,
  Texture,
  TextureData,
  WrapMode,
} from './raster/types.js';
export * from './scene/index.js';
export * from './viewing/index.js';
