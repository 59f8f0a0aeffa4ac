// The device as WebGL sees it.
export type { Blending } from './draws/blending.js';
export type { ProgramCode } from './draws/program.js';
export type { StencilFace } from './draws/stencil.js';
export { IDENTITY } from './draws/fill.js';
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
  StencilOp,
  Storage,
  TextureType,
  Topology,
  Wrap,
} from './generated/layout.js';
export { OutOfMemoryError } from '../common/memory.js';
export { type TexelFormat, storageOf } from './images/format.js';
export type { BlitOptions, Corners, Rectangle } from './images/jobs.js';
export type { ImageShape } from './images/layer.js';
export type { Sampler } from './images/sampler.js';
export type { Buffer } from './queue/buffer.js';
export type { Image, Plane, Texels } from './queue/image.js';
export type { Program } from './queue/program.js';
export type { Query } from './queue/query.js';
export { FaultError } from './queue/recorder.js';
export { Queue } from './queue/queue.js';
export type { CaptureOutput, DrawState, Shading, Targets, TextureView, VertexInput, Vertices } from './queue/types.js';
