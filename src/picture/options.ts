// The options of `renderModel`, and how the names in them are looked up in a model.
import type { ProjectionName, Rasterizer, RenderOptions, SceneNode, UpAxis, ViewName } from 'rastrum';
import { describe } from '../common/check.js';
import type { LoadOptions } from '../loaders/index.js';

/** Angles are radians. */
export interface RenderModelOptions
  extends
    Omit<LoadOptions, 'maps' | 'variants'>,
    Pick<
      RenderOptions,
      'background' | 'style' | 'shading' | 'exposure' | 'variant' | 'environmentMap' | 'environmentRotation' | 'shadows'
    > {
  /** Default 800 × 600, or the size of `raster`. */
  width?: number;
  height?: number;
  /** Default 4. */
  samples?: 1 | 4;
  /** Draws this many times as large each way, from 1 (default) to 8, and averages. */
  supersample?: number;
  /** Default `'png'`. A JPEG is laid over white. */
  imageFormat?: 'png' | 'jpeg' | 'webp';
  /** Of JPEG and WebP, from 1 to 100. Default 90. At 100, WebP loses nothing. */
  quality?: number;
  /** 16 makes a grey PNG of `shading: 'depth'`. Default 8. */
  depthBits?: 8 | 16;
  /** Default: the cores. */
  threads?: number;
  /**
   * Draws with this rasterizer, and so with its samples and threads, and leaves it open, at its own size. It may
   * still be starting. Calls that overlap take turns. It keeps the last `environmentMap`, prefiltered, for the next.
   */
  raster?: Rasterizer | Promise<Rasterizer>;

  /** These four are `fitCamera`'s. */
  view?: ViewName;
  projection?: ProjectionName;
  /** `'auto'` goes by the model's own `up`, and else by a flat base. Default `'y'`. */
  up?: UpAxis | 'auto';
  fovY?: number;
  /** In place of `view`. In the model's coordinates. */
  eye?: ArrayLike<number>;
  /** The point in the middle of the picture. Default: the middle of the model. */
  target?: ArrayLike<number>;
  /** One of the file's own cameras, by name or number, in place of all of the above. */
  camera?: string | number;
  /** Frames all of the model, even if a few far strays make the rest a dot. Default false: they are left out. */
  keepStrays?: boolean;
  /** Default `'single'`. The last two are stereo pairs. */
  layout?: 'single' | 'four-view' | 'side-by-side' | 'red-cyan';

  /**
   * `'auto'` (default) is the studio, or `environmentMap` in its place, plus the file's lights, dimmed if they would
   * wash the model out. `'file'` is the file's lights alone, as they are.
   */
  lights?: 'auto' | 'studio' | 'file';
  /** In pixels, for all points. Default: each has a size of its own, by the cloud's density. */
  pointSize?: number;
  /** By name or number. Default: none, or the first if `time` is given. */
  animation?: string | number;
  /** In seconds. Default 0. */
  time?: number;
  /** Told what was left out or approximated, and of a frame in which nothing was drawn. Default: the console. */
  onWarning?: (message: string) => void;
}

export interface RenderAnimationOptions extends Omit<RenderModelOptions, 'depthBits'> {
  /** The frames of one full turn, in one pose. Default: no turn, and `animation` plays from `time` to its end. */
  turntable?: number;
  /** Frames per second, from 1 to 60. Default 25. */
  fps?: number;
}

const MAX_LISTED = 12;

/** @internal Finds one of a file's cameras or animations: by name, or else by number, which may be given as text. */
export function choose<Item extends { name: string }>(kind: string, items: Item[], wanted: string | number): Item {
  const found = items.find(({ name }) => name === wanted) ?? (/^\d+$/.test(String(wanted)) && items[Number(wanted)]);
  if (found) return found;
  const labels = items.slice(0, MAX_LISTED).map(({ name }, i) => (name ? `${i} '${name}'` : String(i)));
  if (items.length > MAX_LISTED) labels.push(`and ${items.length - MAX_LISTED} more`);
  throw new RangeError(`there is no ${kind} ${describe(wanted)}; the model has ${labels.join(', ') || 'none'}`);
}

/** @internal */
export function chooseCamera(scene: SceneNode, wanted: string | number): SceneNode {
  const cameras = [...scene.traverse()].filter(({ lens }) => lens);
  return choose('camera', cameras, wanted);
}

/** @internal */
export function checkVariant(variants: readonly string[], wanted: string | undefined): void {
  if (wanted === undefined || variants.includes(wanted)) return;
  const known = variants.map(describe).join(', ') || 'none';
  throw new RangeError(`there is no variant ${describe(wanted)}; the model has ${known}`);
}
