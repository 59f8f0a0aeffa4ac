// Textures and their samplers.

export const MAX_ANISOTROPY = 16;

export enum Wrap {
  Repeat,
  Clamp,
  Mirror,
  /** On to a cube's next face. */
  Seamless,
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
  /** Bytes that are decoded before they are weighed. */
  Srgb,
  Word,
  Vector,
  /** Words that are compared before they are weighed. */
  Shadow,
}

/** Levels, and how they are sampled. A level's border shows the opposite edge, or a cube's next face. */
@unmanaged
export class Texture {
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
  /** Whether the level of detail changes anything. */
  needsDetail: bool;
  /** Whether it is flat and isotropic, has one filter for both ways, and leaves the level of detail as it is. */
  isPlain: bool;
  /** Whether `prepareTexture` has made its mipmaps and borders. */
  prepared: bool;
}
