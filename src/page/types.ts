// The public interface of `rastrum/page`.
import type { Bounds, Camera, EnvironmentMap, Frame, FrameStats, Hit, MeshData } from 'rastrum';
import type { ProjectionName, RenderOptions, SceneNode, TextureData, UpAxis, View, ViewName } from 'rastrum';
import type { LoadOptions, Model, ModelSource } from '../loaders/index.js';

/** A file to load; or a scene, alone or with its animations, which is used as it is. */
export type Showable = ModelSource | SceneNode | (Pick<Model, 'scene'> & Partial<Model>);

export interface FrameReport {
  width: number;
  height: number;
  stats: FrameStats;
  milliseconds: number;
  threads: number;
  /** Whether it is at rest: at the screen's own pixels, and with any shadows. */
  isStill: boolean;
}

export interface Sight {
  camera: Camera;
  /** What the camera orbits. */
  target: number[];
  bounds: Bounds;
  /** The whole frame. */
  viewport: number[];
}

/** `shadows` are drawn only while nothing moves, and `edgeWidth` is in CSS pixels. */
export interface ViewSettings extends Omit<RenderOptions, 'signal'> {
  /** Where the camera starts, as for `fitCamera`. */
  view?: ViewName;
  projection?: ProjectionName;
  /** One of the scene's own, by name or number. The view goes with it until the user moves it. */
  camera?: string | number;
  /** Default `'y'`. For any other, the scene is hung under a node that turns it upright. */
  up?: UpAxis | 'auto';
  /** By name or number, or `false` for the rest pose. Default: the first. */
  animation?: string | number | false;
  /** As for `renderModel`. The lights of a scene that you pass are never dimmed. */
  lights?: 'auto' | 'studio' | 'file';
  /** Whether gestures and keys move the camera. Default true. */
  controls?: boolean;
  /** Lays a frame out in several views. The near and far planes of those that show the model are fitted to it. */
  layout?: (sight: Sight) => readonly View[];
  /** For a click, or Enter in the middle. */
  onPick?: (hit: Hit | undefined) => void;
  onFrame?: (report: FrameReport) => void;
  /** Told what a file's loading left out or approximated. Default: the console. */
  onWarning?: (message: string) => void;
  /** For a frame that fails. Default: `reportError`. */
  onError?: (error: unknown) => void;
}

export interface OpenOptions extends ViewSettings, LoadOptions {
  /** As for `renderModel`. */
  keepStrays?: boolean;
}

export interface ShowModelOptions extends OpenOptions {
  /** Default 4. */
  samples?: 1 | 4;
  threads?: number;
}

export interface ModelView {
  readonly model: Pick<Model, 'scene' | 'animations' | 'variants' | 'warnings'>;
  /** For the canvas in CSS pixels. */
  readonly camera: Camera;
  /** An animation starts by itself, unless the user prefers reduced motion. */
  playing: boolean;
  /** In seconds. */
  time: number;
  /**
   * Replaces the model, or rejects and keeps the old one. Settings stay, but for `camera`, `up`, `animation` and
   * `variant`. Gives false if a later call has overtaken this one.
   */
  show(source: Showable, options?: OpenOptions): Promise<boolean>;
  /** Changes these settings, or rejects and changes none. */
  set(settings: ViewSettings): Promise<void>;
  /** Call it after changing the scene. Name any geometry, texture or map whose data changed, and any node that left. */
  redraw(...changed: (MeshData | TextureData | EnvironmentMap | SceneNode)[]): void;
  /** Frames the scene again, as it is now. */
  reset(): Promise<void>;
  pick(pointer: { clientX: number; clientY: number }): Hit | undefined;
  /** The picture at rest, for `encodePng`, even while the canvas shows a coarser one. */
  capture(): Promise<Frame>;
  /** Ends the threads and lets go of the canvas, which keeps its picture. */
  dispose(): Promise<void>;
}
