// The device as the fronts see it.
export { OutOfMemoryError } from '../common/memory.js';
export type { CommandList } from './commands/command-list.js';
export { type Device, closeDevice, createDevice } from './device.js';
export { type BasicLight, type BasicShading, IDENTITY, writeBasicShading } from './draws/basic-shading.js';
export type { CaptureOutput } from './draws/capture.js';
export type { Instances, ShadingWriter, Vertices } from './draws/draw.js';
export type { Blending, StencilFace } from './draws/output-merger.js';
export { PipelineState } from './draws/pipeline-state.js';
export { type MeshShading, type Shading, type VertexInput, writeMeshShading } from './draws/program-shading.js';
export { MAX_VIEWPORT } from './draws/window.js';
export {
  Compare,
  Cull,
  Equation,
  Factor,
  Filter,
  MAX_ANISOTROPY,
  MAX_INPUTS,
  MAX_OUTPUTS,
  MAX_POINT_SIZE,
  MAX_SIDE,
  MAX_THREADS,
  MAX_VARYINGS,
  SUBPIXEL_BITS,
  Scalar,
  TILE_BYTES,
  StencilOp,
  Storage,
  TextureType,
  Topology,
  Wrap,
} from './generated/layout.js';
export { DEPTH32, RGBA8, RGBA32F, type TexelFormat, storageOf } from './images/format.js';
export type { FrameImages, ScreenPicture } from './images/frame-images.js';
export type { BlitOptions, Corners, Rectangle } from './images/jobs.js';
export { type ImageShape, countLevels, countTiles } from './images/layout.js';
export { type Sampler, TRILINEAR } from './images/sampler.js';
export type { TextureShape, TextureView } from './images/texture-view.js';
export { type Area, type Texels, peekTexels, readTexels, writeTexels } from './images/transfers.js';
export type { Targets } from './passes/render-pass.js';
export { Queue, type QueueOptions } from './queue.js';
export type { Buffer } from './resources/buffer.js';
export { CONNECTIONS } from './resources/clusters.js';
export type { Image, Plane } from './resources/image.js';
export {
  ATTRIBUTES,
  ATTRIBUTE_SIZES,
  type Attribute,
  MORPHED,
  MORPH_SIZES,
  type Mesh,
  type MeshShape,
  type Stream,
  morphStreamName,
} from './resources/mesh.js';
export type { Program, ProgramCode } from './resources/program.js';
export type { Query, Resource } from './resources/resource.js';
export { FaultError } from './threads/worker-pool.js';
export { findObstacle } from './module.js';
