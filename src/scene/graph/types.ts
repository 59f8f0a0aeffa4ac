// What a scene is made of. All of it is plain data that knows no rasterizer. Colours are linear.
import type { DrawOptions, Instances, MeshData, Program, TextureData } from '../../raster/types.js';
import type { SceneNode } from './node.js';

export type { Instances };

export type Shading = 'physical' | 'lambert' | 'flat' | 'unlit' | 'normals' | 'depth';

export interface MaterialMap {
  /** Its `minFilter` defaults to `'linear-mipmap-linear'`, and with mipmaps its `anisotropy` to 16. */
  texture: TextureData;
  /** 0 (default) reads the geometry's `uvs`, 1 its `uvs1`. */
  uvSet?: 0 | 1;
  /** `[a, b, c, d, e, f]`: u′ = a·u + c·v + e and v′ = b·u + d·v + f. */
  transform?: ArrayLike<number>;
}

/** An equirectangular image of the light from all sides. Up is +y, and its middle column looks along +x. */
export interface EnvironmentMap {
  width: number;
  height: number;
  /** Linear rgb, three values for each texel, with the top row first. */
  data: ArrayLike<number>;
}

/** glTF's metallic-roughness material, with its extensions. It is read at every frame, so change it freely. */
export interface Material {
  name?: string;
  /** Default `'physical'`. */
  shading?: Shading;
  /** rgba; multiplies the vertex colours, the instance's and `colorMap`. Default white. */
  color?: ArrayLike<number>;
  /** Default 0. */
  metallic?: number;
  /** Default 0.5. */
  roughness?: number;
  /** rgb. Default black, or white with an `emissiveMap`. */
  emissive?: ArrayLike<number>;
  /** Default `'blend'` if the alpha of `color` is below 1, and otherwise `'opaque'`. */
  alphaMode?: 'opaque' | 'mask' | 'blend';
  /** `'mask'` discards fragments with less alpha. Default 0.5. */
  alphaCutoff?: number;
  /** Default false: back faces are not drawn. */
  doubleSided?: boolean;
  /** With `shadows`. Default true; false suits a sky dome, or the bulb around a lamp. */
  castsShadow?: boolean;
  /** sRGB. */
  colorMap?: MaterialMap;
  /** Green is roughness and blue is metallic. */
  metallicRoughnessMap?: MaterialMap;
  normalMap?: MaterialMap;
  /** Default 1. */
  normalScale?: number;
  occlusionMap?: MaterialMap;
  /** Default 1. */
  occlusionStrength?: number;
  /** sRGB. */
  emissiveMap?: MaterialMap;

  // Each of the following multiplies its map, which is read as in its glTF extension. Only physical shading has them.

  /** The index of refraction: at least 1, or 0 for a perfect mirror. Default 1.5. */
  ior?: number;
  /** Scales what a non-metal mirrors. Default 1. */
  specular?: number;
  /** Alpha. */
  specularMap?: MaterialMap;
  /** rgb. Default white. */
  specularColor?: ArrayLike<number>;
  /** sRGB. */
  specularColorMap?: MaterialMap;

  /** A clear layer on top, from 0 (default) to 1. */
  clearcoat?: number;
  /** Red. */
  clearcoatMap?: MaterialMap;
  /** Default 0. */
  clearcoatRoughness?: number;
  /** Green. */
  clearcoatRoughnessMap?: MaterialMap;
  clearcoatNormalMap?: MaterialMap;
  /** Default 1. */
  clearcoatNormalScale?: number;

  /** rgb: the glow of cloth at its rim. Default black. */
  sheenColor?: ArrayLike<number>;
  /** sRGB. */
  sheenColorMap?: MaterialMap;
  /** Default 0. */
  sheenRoughness?: number;
  /** Alpha. */
  sheenRoughnessMap?: MaterialMap;

  /** The colours of a thin film, from 0 (default) to 1. */
  iridescence?: number;
  /** Red. */
  iridescenceMap?: MaterialMap;
  /** Default 1.3. */
  iridescenceIor?: number;
  /** In nanometres, where the map is 0 and where it is 1 or missing. Default `[100, 400]`. */
  iridescenceThickness?: ArrayLike<number>;
  /** Green. */
  iridescenceThicknessMap?: MaterialMap;

  /** Stretches highlights along the tangent, from 0 (default) to 1. */
  anisotropy?: number;
  /** Of that direction, counter-clockwise. Default 0. */
  anisotropyRotation?: number;
  /** Red and green are a direction, and blue a strength. */
  anisotropyMap?: MaterialMap;

  /** The share of light that passes through, as it does through glass: 0 (default) to 1. */
  transmission?: number;
  /** Red. */
  transmissionMap?: MaterialMap;
  /** In the geometry's own units. Default 0: a thin wall, which bends no light. */
  thickness?: number;
  /** Green. */
  thicknessMap?: MaterialMap;
  /** rgb: what is left of white light after `attenuationDistance` inside. Default white. */
  attenuationColor?: ArrayLike<number>;
  /** In world units. Default infinite. */
  attenuationDistance?: number;
  /** Splits refracted light into colours: 20 over the Abbe number. Default 0. */
  dispersion?: number;

  /** The share of matt light that leaves on the other side, as from a leaf: 0 (default) to 1. */
  diffuseTransmission?: number;
  /** Alpha. */
  diffuseTransmissionMap?: MaterialMap;
  /** rgb. Default white. */
  diffuseTransmissionColor?: ArrayLike<number>;
  /** sRGB. */
  diffuseTransmissionColorMap?: MaterialMap;

  /**
   * Takes the place of the built-in shading, unless a view's `shading` is set. It gets whichever it declares of
   * `modelMatrix`, `viewMatrix`, `modelViewMatrix`, `projectionMatrix`, `modelViewProjectionMatrix`, `normalMatrix`
   * and `cameraPosition`.
   */
  program?: Program;
  uniforms?: DrawOptions['uniforms'];
  /** In pixels. Default 1. Wider lines have round joints where they share an end, and blend once. */
  lineWidth?: number;
  pointSize?: number;
  /** Default `'square'`. */
  pointShape?: 'square' | 'round';
}

/** Something to draw. Any number of parts may share a geometry or a material. */
export interface Part {
  geometry: MeshData;
  material?: Material;
  /** What takes the material's place when a frame names a `variant`. */
  variants?: Readonly<Record<string, Material>>;
}

/** Sits at its node's origin and shines down the node's −z, in glTF's units. */
export interface Light {
  type: 'directional' | 'point' | 'spot';
  /** rgb. Default white. */
  color?: ArrayLike<number>;
  /** Default 1. A directional light of π makes a white matte surface that faces it white. */
  intensity?: number;
  /** Where a point or spot light has faded to nothing. Default: nowhere. */
  range?: number;
  /** From the axis of a spot light. Default 0. */
  innerConeAngle?: number;
  /** Default π/4. */
  outerConeAngle?: number;
}

/** Makes a node a camera that looks down its −z. See `nodeCamera`. */
export type Lens =
  | { type: 'perspective'; fovY: number; aspect?: number; near: number; /** Default infinite. */ far?: number }
  | { type: 'orthographic'; height: number; aspect?: number; near: number; far: number };

/** Binds a node's parts to joints. As in glTF, the joints alone place them: the node's own transform has no effect. */
export interface Skin {
  joints: readonly SceneNode[];
  /** 16 numbers for each joint. Default: identities. */
  inverseBindMatrices?: ArrayLike<number>;
}

/** Keyframes for one field of one node, laid out as in glTF. */
export interface AnimationChannel {
  node: SceneNode;
  /** A node is `visible` while its value is not 0. */
  property: 'translation' | 'rotation' | 'scale' | 'morphWeights' | 'visible';
  /** Default `'linear'`. A `'cubic-spline'` key holds an in-tangent, a value and an out-tangent. */
  interpolation?: 'step' | 'linear' | 'cubic-spline';
  /** In seconds, ascending. */
  times: ArrayLike<number>;
  values: ArrayLike<number>;
}

export interface AnimationClip {
  name: string;
  /** The last keyframe's time. */
  duration: number;
  channels: readonly AnimationChannel[];
}
