// Materials and their lights.
import { Texture } from './texture';

/** Colour, two sets of coordinates, normal, position and tangent. */
export const MAX_SURFACE_VARYINGS = 18;

export enum SurfaceShading {
  Physical,
  Lambert,
  Unlit,
  Normals,
  Depth,
}

export enum LightKind {
  Directional,
  Positional,
}

/** In eye space. A point light is a spot light whose cone is always 1. */
@unmanaged
export class SurfaceLight {
  /** Divided by π. */
  color: v128;
  towardsLight: v128;
  position: v128;
  kind: LightKind;
  inverseRangeSquared: f32;
  coneScale: f32;
  coneOffset: f32;
}


@unmanaged
export class SurfaceView {
  /** The centre of projection, homogeneous. */
  eye: v128;
  ambient: v128;
  lights: usize;
  lightCount: i32;
  environment: f32;
  exposure: f32;
  depthWhite: f32;
  depthBlack: f32;
  toneMapping: bool;
}


@unmanaged
export class SurfaceMap {
  /** Where the u axis goes, then the v axis. */
  axes: v128;
  shift: v128;
  texture: Texture;
  uvSlot: i32;
}

/** A material. Its base colour and alpha cut-off are the draw's. */
@unmanaged
export class Surface {
  emissive: v128;
  view: SurfaceView;
  /** Model to eye coordinates: 16 f64. */
  modelView: usize;
  shading: SurfaceShading;
  keepsAlpha: bool;
  metallic: f32;
  roughness: f32;
  normalScale: f32;
  occlusionStrength: f32;
  transmission: f32;
  colorMap: SurfaceMap | null;
  metallicRoughnessMap: SurfaceMap | null;
  normalMap: SurfaceMap | null;
  occlusionMap: SurfaceMap | null;
  emissiveMap: SurfaceMap | null;
}
