// The scene renderer's public interface.
import type { Frame, MeshData, Rectangle, TextureData } from '../../raster/types.js';
import type { Camera } from '../../viewing/camera.js';
import type { SceneNode } from '../graph/node.js';
import type { EnvironmentMap, Shading } from '../graph/types.js';
import type { Hit } from '../picking/pick.js';

export type Style = 'solid' | 'wireframe' | 'hidden-line' | 'solid-with-edges';

export interface RenderOptions {
  /** rgba in 0..1, as it is to appear in the frame: sRGB, straight alpha. Default transparent. Or the `environmentMap`. */
  background?: ArrayLike<number> | 'environment';
  /** Default `'solid'`. */
  style?: Style;
  /** Replaces the shading of every material. */
  shading?: Shading;
  /** The strength of the surroundings: the built-in studio, which turns with the camera, or the map. Default 1. */
  environment?: number;
  /** Takes the studio's place, and is fixed in the world. */
  environmentMap?: EnvironmentMap;
  /** Turns the map about +y. Default 0. */
  environmentRotation?: number;
  /** Soft shadows from every light, ambient occlusion, and a shadow on the `ground`. Default false. */
  shadows?: boolean;
  /** The world's y of an unseen ground that takes shadows, or `false` for none. Default: that of the scene's lowest point. */
  ground?: number | false;
  /** Parts that have a material of this name among their `variants` are drawn with it. */
  variant?: string;
  /** Linear rgb, from all sides. Default black. */
  ambient?: ArrayLike<number>;
  /** Multiplies lit colours. Default 1. */
  exposure?: number;
  /** Khronos PBR Neutral. Default true. */
  toneMapping?: boolean;
  /** Linear rgba. Default: the material's colour in a wireframe; otherwise black, or white for hidden-line on dark. */
  edgeColor?: ArrayLike<number>;
  /** In pixels. Default 1. */
  edgeWidth?: number;
  /** Faces that turn by less than this have no edge between them. Default 0.001; 0 shows every triangle. */
  edgeAngle?: number;
  /** The eye distances that `'depth'` shading shows as white and as black. Default: those of what is in view. */
  depthSpan?: ArrayLike<number>;
  /** As that of `finish`. A large scene is then read with pauses: change neither it nor the rasterizer meanwhile. */
  signal?: AbortSignal;
}

/** One picture within a frame. Its options replace those of the frame. */
export interface View extends Omit<RenderOptions, 'background' | 'signal'> {
  camera: Camera;
  /** Default: the whole frame. */
  viewport?: Rectangle;
  /** `false` draws over what earlier views left. Depth is always cleared. */
  background?: ArrayLike<number> | 'environment' | false;
  /** Which of red, green, blue and alpha the scene may change. */
  colorMask?: ArrayLike<boolean>;
  /** Shown in place of the frame's scene. */
  scene?: SceneNode;
}

export interface Renderer {
  /** Draws a whole frame, with straight alpha. Later views cover earlier ones. Without a `signal`, the scene is read before this returns. */
  render(scene: SceneNode, views: Camera | View | readonly View[], options?: RenderOptions): Promise<Frame>;
  /** As `pick`, but it builds a hierarchy of boxes for each geometry once, and keeps that until `invalidate` or `release`. */
  pick(scene: SceneNode, camera: Camera, windowPoint: ArrayLike<number>, viewport: Rectangle): Hit | undefined;
  /** Says that a geometry, a texture or an environment map has changed: its copy is freed, and made again when it is next drawn. */
  invalidate(data: MeshData | TextureData | EnvironmentMap): void;
  /** Frees the copies of the geometries and textures in and below a node, or all of them. Drawing brings them back. */
  release(node?: SceneNode): void;
}
