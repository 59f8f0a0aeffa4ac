export { blit } from './output/blit.js';
export { encodePng } from './output/png.js';
export { createRasterizer } from './raster/rasterizer.js';
export type {
  BlendMode,
  CaptureOptions,
  ClearOptions,
  ClipDepth,
  DepthCompare,
  DrawLight,
  DrawOptions,
  FinishOptions,
  Frame,
  FrameStats,
  Instances,
  MagFilter,
  Mesh,
  MeshData,
  MinFilter,
  MorphTarget,
  NamedAttribute,
  PrimitiveMode,
  Program,
  Rasterizer,
  RasterizerOptions,
  Rectangle,
  Texture,
  TextureData,
  TextureType,
  UniformValue,
  WrapMode,
} from './raster/types.js';
export * from './scene/index.js';
export * from './viewing/index.js';
