// Textures and their samplers.

export enum Wrap {
  Repeat,
  Clamp,
  Mirror,
}

export enum TextureType {
  Flat,
  Cube,
  Depth,
}

export enum Filter {
  Nearest,
  Linear,
}

/** One mipmap. A border of one texel, filled as the wrap modes say, spares the filter any wrapping. */
@unmanaged
export class Level {
  /** The border's first texel. */
  texels: usize;
  rowBytes: i32;
  width: f32;
  height: f32;
}


@unmanaged
export class Texture {
  type: TextureType;
  /** A cube has the levels of one face after those of another, and their texels `faceBytes` apart. */
  levels: usize;
  levelCount: i32;
  faceBytes: i32;
  magFilter: Filter;
  minFilter: Filter;
  mipFilter: Filter;
  wrapS: Wrap;
  wrapT: Wrap;
  srgb: bool;
  /** Until the first frame that uses it, a texture has no borders and no mipmaps. */
  prepared: bool;
}
