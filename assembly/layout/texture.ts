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

/** What a filter makes of texels. */
export enum Reading {
  Bytes,
  /** Four linear channels of 15 bits: sRGB, decoded ahead of all look-ups. */
  Shorts,
  Word,
  Vector,
  /** Words that are compared before they are weighed. */
  Shadow,
}

/** The classes of look-ups. Each has its own routine, and then another for look-ups that compare. */
export enum LookUp {
  /** With a level of detail from the differences across the quad. */
  Implicit,
  /** With another. */
  Detailed,
  /** With an offset, or by whole numbers. */
  Other,
  Count,
}

/**
 * Levels, and how they are sampled. A level's border shows the opposite edge, or a cube's next face.
 * It starts with a copy of its first level, so that a look-up can be a plain read of that.
 */
@unmanaged
export class Texture extends Level {
  type: TextureType;
  /** A cube has the levels of one face after those of another. */
  levels: usize;
  levelCount: i32;
  /** The last that filtering may use. */
  lastLevel: i32;
  reading: Reading;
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
  /** Places in the core's table of functions, by `LookUp`. */
  implicitRoutine: u32;
  detailedRoutine: u32;
  otherRoutine: u32;
  implicitShadowRoutine: u32;
  detailedShadowRoutine: u32;
  otherShadowRoutine: u32;
  /** Likewise, of the readers that magnify and minify; and then of those that compare. */
  magReader: u32;
  minReader: u32;
  magShadowReader: u32;
  minShadowReader: u32;
  /** Whether the level of detail changes anything. */
  needsDetail: bool;
  /** Whether a batch of quads can go through the byte filter together. */
  isBatched: bool;
  /** Whether `prepareTexture` has made its mipmaps and borders. */
  prepared: bool;
}
