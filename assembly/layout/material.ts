// Materials and their lights.
import { Shadows } from './shadows';
import { Texture } from './texture';

/** Colour, two sets of coordinates, normal, position and tangent. */
export const MAX_MATERIAL_VARYINGS = 18;

export enum ShadingModel {
  Physical,
  Lambert,
  Unlit,
  Normals,
  Depth,
  /** Shows the panorama that lies behind it. */
  Background,
  /** Shows only the shadows that fall on it. */
  Ground,
}

export enum LightKind {
  Directional,
  Positional,
}

/** In eye space. A point light is a spot light whose cone is always 1. */
@unmanaged
export class PunctualLight {
  /** Divided by π. */
  color: v128;
  towardsLight: v128;
  position: v128;
  kind: LightKind;
  inverseRangeSquared: f32;
  coneScale: f32;
  coneOffset: f32;
  /** `ShadowMap`s, for as many sides of the lamp as need one; and its number among the lamps that have any. */
  shadowMaps: usize;
  shadowMapCount: i32;
  shadowNumber: usize;
}


@unmanaged
export class ViewUniforms {
  /** The centre of projection, homogeneous. */
  eye: v128;
  ambient: v128;
  /** The columns of the projection, and of the rotation from eye space to the environment map's. */
  toClipX: v128;
  toClipY: v128;
  toClipZ: v128;
  toClipW: v128;
  toMapX: v128;
  toMapY: v128;
  toMapZ: v128;
  /** Cubes of the environment map: as it is, and with levels that are blurred for ever rougher surfaces. */
  sharpMap: Texture | null;
  prefilteredMap: Texture | null;
  /** What glass shows: the view without it, exposed, in linear light that is multiplied by alpha. */
  behind: Texture | null;
  shadows: Shadows | null;
  lights: usize;
  lightCount: i32;
  environment: f32;
  exposure: f32;
  depthWhite: f32;
  depthBlack: f32;
  toneMapping: bool;
}


@unmanaged
export class MaterialMap {
  /** Where the u axis goes, then the v axis. */
  axes: v128;
  shift: v128;
  texture: Texture;
  uvSlot: i32;
}

/** A material. Its base colour and alpha cut-off are the draw's. */
@unmanaged
export class Material {
  emissive: v128;
  view: ViewUniforms;
  /** Model to eye coordinates: 16 f64. */
  modelView: usize;
  shading: ShadingModel;
  keepsAlpha: bool;
  metallic: f32;
  roughness: f32;
  normalScale: f32;
  occlusionStrength: f32;
  /** For Lambert shading, which only lowers alpha. */
  transmission: f32;
  /** Without them, every extension has its default. */
  lobes: Lobes | null;
  colorMap: MaterialMap | null;
  metallicRoughnessMap: MaterialMap | null;
  normalMap: MaterialMap | null;
  occlusionMap: MaterialMap | null;
  emissiveMap: MaterialMap | null;
}

/** glTF's material extensions, under the names that a material has for them. */
@unmanaged
export class Lobes {
  specularColor: v128;
  sheenColor: v128;
  attenuationColor: v128;
  diffuseTransmissionColor: v128;
  /** A table by roughness and the root of nDotV. Only a material with sheen has it. */
  sheenAlbedo: Texture | null;
  ior: f32;
  specular: f32;
  clearcoat: f32;
  clearcoatRoughness: f32;
  clearcoatNormalScale: f32;
  sheenRoughness: f32;
  iridescence: f32;
  iridescenceIor: f32;
  thinnestFilm: f32;
  thickestFilm: f32;
  anisotropy: f32;
  anisotropyRotation: f32;
  transmission: f32;
  /** In eye space. */
  thickness: f32;
  attenuationDistance: f32;
  dispersion: f32;
  diffuseTransmission: f32;
  specularMap: MaterialMap | null;
  specularColorMap: MaterialMap | null;
  clearcoatMap: MaterialMap | null;
  clearcoatRoughnessMap: MaterialMap | null;
  clearcoatNormalMap: MaterialMap | null;
  sheenColorMap: MaterialMap | null;
  sheenRoughnessMap: MaterialMap | null;
  iridescenceMap: MaterialMap | null;
  iridescenceThicknessMap: MaterialMap | null;
  anisotropyMap: MaterialMap | null;
  transmissionMap: MaterialMap | null;
  thicknessMap: MaterialMap | null;
  diffuseTransmissionMap: MaterialMap | null;
  diffuseTransmissionColorMap: MaterialMap | null;
}
