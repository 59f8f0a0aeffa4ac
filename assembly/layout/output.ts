// What a pass draws to, and how a draw's fragments get there.
import { Format, Level } from './image';

/** The slots of a pass's attachments. The colours come first, by location. */
export const DEPTH_ATTACHMENT = 8;
export const STENCIL_ATTACHMENT = 9;
export const MAX_ATTACHMENTS = 10;

/** A tile of multisampled colour ends with a byte for each quad: whether it is expanded, so that its samples may differ. */
export const EXPANDED_FLAG_BYTES = 1024;

/**
 * Multisampled images, and those that nothing samples, are stored by tiles and drawn to in place. Any other goes from
 * its rows to a thread's scratch memory and back, a tile at a time. With both, the rows get the resolved samples.
 */
@unmanaged
export class Attachment {
  /** Encoded, and repeated to fill the vector. */
  clearValue: v128;
  format: Format;
  rows: Level | null;
  tiles: usize;
  tileBytes: i32;
  /** A byte for each of `tiles`: set after a fast clear, while what the tile stores means nothing. */
  clearFlags: usize;
  /** Whether the rows must be written even where nothing is drawn. Without tiles, it means that they are cleared. */
  rowsAreStale: bool;
  /** Whether the resolved samples of RGBA8 get straight alpha on their way to the rows. */
  unpremultiplies: bool;
  private padding: u32;
  private morePadding: u32;
}

/** The first four are done in integer arithmetic on RGBA8. */
export enum Blend {
  None,
  Alpha,
  Premultiplied,
  /** A sum, with no factors but 0, 1, and the source's alpha or its complement. */
  ByAlpha,
  General,
}

/** Each odd one is 1 minus the one before. */
export enum Factor {
  Zero,
  One,
  SourceColor,
  OneMinusSourceColor,
  SourceAlpha,
  OneMinusSourceAlpha,
  DestinationColor,
  OneMinusDestinationColor,
  DestinationAlpha,
  OneMinusDestinationAlpha,
  ConstantColor,
  OneMinusConstantColor,
  ConstantAlpha,
  OneMinusConstantAlpha,
  SourceAlphaSaturate,
}

export enum Equation {
  Add,
  Subtract,
  ReverseSubtract,
  Min,
  Max,
}


@unmanaged
export class Blending {
  constant: v128;
  sourceColor: Factor;
  destinationColor: Factor;
  colorEquation: Equation;
  sourceAlpha: Factor;
  destinationAlpha: Factor;
  alphaEquation: Equation;
}

export enum StencilOp {
  Keep,
  Zero,
  Replace,
  Increment,
  Decrement,
  Invert,
  IncrementWrap,
  DecrementWrap,
}


@unmanaged
export class StencilFace {
  /** A `Compare`. */
  compare: i32;
  reference: i32;
  readMask: i32;
  writeMask: i32;
  fail: StencilOp;
  depthFail: StencilOp;
  pass: StencilOp;
}
