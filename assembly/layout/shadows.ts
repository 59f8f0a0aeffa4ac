// What a view's shadows are looked up in.
import { Texture } from './texture';

export const MAX_SHADOWED_LAMPS = 8;
/** In texels: the furthest that a lamp's soft edge reaches. */
export const WIDEST_PENUMBRA = 12;

/** The scene's depths, as seen from one light. */
@unmanaged
export class ShadowMap {
  /** The columns of the matrix from eye space to texture coordinates and window depth, all times w. */
  toMapX: v128;
  toMapY: v128;
  toMapZ: v128;
  toMapW: v128;
  /** For a sample of the sky: the direction to it, and in w its irradiance on a surface that faces it. */
  light: v128;
  /** One image, with a linear filter that compares; and for a lamp's blocker search, with a nearest one. */
  comparisons: Texture;
  depths: Texture;
  /** In eye space, where w is 1: a texel's size, and how far a soft edge spreads for each unit of depth. */
  texelSize: f32;
  spread: f32;
}


@unmanaged
export class Shadows {
  /** The `ShadowMap`s of the studio's or the panorama's samples. */
  skyMaps: usize;
  skyMapCount: i32;
  /** The share of the sky's light that the ground loses, from above; and all of that light. */
  groundMap: Texture | null;
  groundLight: f32;
  /** Half the width and length of what stands on the ground, in the distances over which its shadow fades. */
  footprintX: f32;
  footprintY: f32;
  flipsPicture: bool;
}
