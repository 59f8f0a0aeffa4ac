// Images: how they keep their texels, and the jobs that work on them outside a pass.

/** Every format is kept in one of three ways. */
export enum Storage {
  /** RGBA8. */
  Bytes,
  /** Red alone, as a float or an integer of 32 bits. */
  Word,
  /** Four such words. */
  Vector,
}

/** What happens to a value on its way into a texel. */
export enum Encoding {
  Normalized,
  Srgb,
  Float,
  /** Kept as a float, but rounded to a shorter mantissa. */
  ShortFloat,
  Int,
  Uint,
}

/** A vector holds something for each channel. */
@unmanaged
export class Format {
  low: v128;
  high: v128;
  /** Of a normalized channel, the steps from 0 to 1; of a short float, 1.5 × 2 to the power of the bits that it lacks. */
  steps: v128;
  /** For a vector of texels: the bits of the channels that are there, and what the others read as. */
  kept: v128;
  filled: v128;
  storage: Storage;
  encoding: Encoding;
  /** 1, or the bits of 1.0. */
  one: u32;
  hasAlpha: bool;
}

/** An image that is stored by rows. One that can be sampled has a border of one texel around each layer. */
@unmanaged
export class Level {
  /** Texel (0, 0) of the first layer. */
  texels: usize;
  /** Negative when the top row comes first. */
  rowBytes: i32;
  width: f32;
  height: f32;
  layers: i32;
  layerBytes: i32;
  /** Of a texel's bytes. */
  texelShift: i32;
  format: Format;

  // `openTexture` works the rest out.
  /** `texels`, less what the border and the exponent of fixed coordinates add to an address. */
  corner: usize;
  /** One tap in this many is touched ahead of filtering; zero for none. */
  prefetchStride: i32;
}

/** The rows that one task of a job makes. */
export const BAND_ROWS = 16;

/** The texels that one task of decoding makes. */
export const DECODED_TEXELS = 16384;

/** From a block of sRGB texels, whatever rows and borders they make up, to one of `FetchMode.Shorts`. */
@unmanaged
export class Decoding {
  from: usize;
  to: usize;
  /** Of `from`: a multiple of 16. */
  bytes: usize;
}

/** From one image to another: the next mipmap, or a copy with straight alpha. */
@unmanaged
export class Transfer {
  from: Level;
  to: Level;
}


@unmanaged
export class Blit {
  /** The bytes that make each channel: those of a channel of the source, or none for 0. */
  swizzle: v128;
  /** A mask of the channels that become 1. */
  ones: v128;
  /** The source's coordinates at the centre of texel (0, 0) of the destination, and their steps. */
  startX: f64;
  startY: f64;
  stepX: f64;
  stepY: f64;
  from: Level;
  to: Level;
  /** The texels of the destination to write; `right` and `top` lie just outside. */
  left: i32;
  right: i32;
  bottom: i32;
  top: i32;
  /** For a linear filter: the source as a `Texture`. Otherwise zero. */
  filtered: usize;
  /** Whether texels keep their bits. */
  isVerbatim: bool;
}

/** What a picture of premultiplied colours needs, to be shown with straight alpha. */
export enum Translucency {
  None,
  Some,
  /** A colour is above its alpha, so dividing would cut it. */
  Excess,
}
