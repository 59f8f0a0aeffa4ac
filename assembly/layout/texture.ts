// Textures and their samplers.
import { Level } from './image';

export const MAX_ANISOTROPY = 16;

export enum Wrap {
  Clamp,
  /** On to a cube's next face. */
  Seamless,
  Repeat,
  Mirror,
}

export enum TextureType {
  Flat,
  Cube,
  Volume,
  Layered,
}

export enum Filter {
  Nearest,
  Linear,
}

/** How a filter reads texels. */
export enum FetchMode {
  Bytes,
  /** Bytes with no channel but red, as a ray-marched volume has. A row of four pixels is then one dot product. */
  RedByte,
  /** Four linear channels of 15 bits: sRGB, decoded ahead of all look-ups. */
  Shorts,
  Word,
  Vector,
  /** Words that are compared before they are filtered. */
  Shadow,
}

/**
 * Levels, and how they are sampled. A level's border shows the opposite edge, or a cube's next face.
 * The record starts with a copy of its first level.
 */
@unmanaged
export class Texture extends Level {
  type: TextureType;
  /** A cube has the levels of one face after those of another. */
  levels: usize;
  levelCount: i32;
  /** The last that filtering may use. */
  lastLevel: i32;
  fetchMode: FetchMode;
  magFilter: Filter;
  minFilter: Filter;
  mipFilter: Filter;
  wrapS: Wrap;
  wrapT: Wrap;
  wrapR: Wrap;
  minLod: f32;
  maxLod: f32;
  anisotropy: f32;
  /** A `Compare`. */
  compare: i32;
  /** Whether programs and the built-in shading get a filtered colour as sRGB again. Materials never do. */
  encodesSrgb: bool;
  /** All bits set if a one-channel word also shows in green and blue. */
  luminanceMask: i32;

  // `openTexture` works the rest out.
  /** Whether the level of detail changes anything. */
  needsLod: bool;
  texelBytes: i32;
  /** The bits of a level of detail, in 256ths, that the mipmap filter rounds away: 255 or 0. */
  droppedFraction: i32;
  /** Linear if either filter is. A nearest tap then has weights of zero. */
  kernel: Filter;
  /** The place of its filter loop in the core's table of functions. */
  filterFunction: u32;
  /** Of a shadow look-up's comparison, and the bits of the least and the greatest reference. */
  compareBias: i32;
  compareLimit: i32;
  leastReference: i32;
  greatestReference: i32;
}

/** A job: makes one level of a cube from a panorama, or by blurring another cube. */
@unmanaged
export class CubeFilling {
  source: Texture;
  cube: Texture;
  level: i32;
}
