// What the scene renderer asks of the core's material shading. None of this is public.
import type { TextureView } from '../../../device/index.js';
import type { SceneDrawOptions } from '../../../raster/draw-options.js';
import type { Texture } from '../../../raster/types.js';
import type { LobeMapName, Lobes } from '../lobes.js';
import type { EnvironmentCubes } from './environment.js';

export type ShadingModel = 'physical' | 'lambert' | 'flat' | 'unlit' | 'normals' | 'depth' | 'background' | 'ground';

/** In eye space. `color` is linear rgb with the intensity multiplied in. */
export type PunctualLight =
  /** `direction` is the way the light travels. */
  | { type: 'directional'; color: ArrayLike<number>; direction: ArrayLike<number> }
  | { type: 'point'; color: ArrayLike<number>; position: ArrayLike<number>; range?: number }
  | {
      type: 'spot';
      color: ArrayLike<number>;
      position: ArrayLike<number>;
      direction: ArrayLike<number>;
      range?: number;
      innerConeAngle: number;
      outerConeAngle: number;
    };

/** See the core's record of this name. */
export interface ShadowMap {
  depths: TextureView;
  /** From eye space to the light's clip space. */
  toClip: ArrayLike<number>;
  texelSize: number;
  spread: number;
  light?: ArrayLike<number>;
}

export interface Shadows {
  sky: readonly ShadowMap[];
  lamps: ReadonlyMap<PunctualLight, readonly ShadowMap[]>;
  /** Without this, `'ground'` shading draws its `map`. */
  ground?: { map: TextureView; light: number; footprint: ArrayLike<number> };
}

/** What all draws of one view share. Pass the same object to each: it is written once for each pass. */
export interface ViewUniforms {
  /** Eye to clip coordinates. */
  projection: ArrayLike<number>;
  /** As in glTF: a white Lambert surface that faces a directional light of π comes out white. */
  lights: readonly PunctualLight[];
  /** Linear rgb, from all sides: 1 makes a white surface white. */
  ambient: ArrayLike<number>;
  /** The strength of the built-in studio, which turns with the camera, or of the map. 0 switches it off. */
  environment: number;
  /** With the three columns of the rotation from eye space to the map's. */
  map?: { cubes: EnvironmentCubes; rotation: ArrayLike<number> };
  /** What glass shows. */
  behind?: TextureView;
  shadows?: Shadows;
  exposure: number;
  toneMapping: boolean;
  /** The eye distances that `'depth'` shading shows as white and as black. */
  depthSpan: readonly [number, number];
}

export interface TextureBinding {
  texture: Texture;
  /** 0 reads the mesh's `uvs`, 1 its `uvs1`. */
  uvSet?: 0 | 1;
  /** `[a, b, c, d, e, f]`: u′ = a·u + c·v + e and v′ = b·u + d·v + f. */
  transform?: ArrayLike<number>;
}

/**
 * Colours are linear, colour and emissive maps are sRGB, and so is the output. Triangles without normals are shaded
 * flat; lines and points without normals are unlit, but glow. Unlit colours are neither exposed nor tone mapped.
 */
export interface MaterialUniforms {
  view: ViewUniforms;
  /** Model to eye coordinates. The core derives the normal matrix, and turns the winding if this or an instance mirrors. */
  modelView: ArrayLike<number>;
  shading: ShadingModel;
  /** rgba; times the vertex colours, unless they are ignored, and the instance's. */
  color: ArrayLike<number>;
  ignoresVertexColors?: boolean;
  /** `'opaque'` and `'mask'` write an alpha of 1. The caller sets `blend` and `depthWrite`. */
  alphaMode: 'opaque' | 'mask' | 'blend';
  alphaCutoff?: number;
  metallic?: number;
  roughness?: number;
  emissive?: ArrayLike<number>;
  normalScale?: number;
  occlusionStrength?: number;
  /** For Lambert shading: lowers alpha. Draw it blended. */
  transmission?: number;
  /** For physical shading. With transmission, the view must have what is `behind`. */
  lobes?: Lobes;
  lobeMaps?: Partial<Record<LobeMapName, TextureBinding>>;
  /** Give only the maps that the shading reads: each costs varyings. */
  colorMap?: TextureBinding;
  metallicRoughnessMap?: TextureBinding;
  normalMap?: TextureBinding;
  occlusionMap?: TextureBinding;
  emissiveMap?: TextureBinding;
  /** 16 numbers for each joint: the mesh's bind pose to model coordinates. */
  jointMatrices?: ArrayLike<number>;
  /** One for each of the mesh's morph targets. */
  morphWeights?: ArrayLike<number>;
}

/** The options of `draw` that do not belong to the basic shading. */
export type FixedFunctionState = Omit<
  SceneDrawOptions,
  'matrix' | 'color' | 'texture' | 'light' | 'alphaCutoff' | 'program' | 'uniforms'
>;
