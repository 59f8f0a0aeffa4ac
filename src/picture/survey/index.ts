// What a picture needs to know of a model and no file tells: where its bulk is, and which way is up.
import type { Bounds, SceneNode, UpAxis } from 'rastrum';
import type { Model } from '../../loaders/types.js';
import type { Steps } from '../../common/pace.js';
import { type Extent, extentOf } from '../extent.js';
import type { RenderModelOptions } from '../options.js';
import { upByFlatBase } from './flat-base.js';
import { dropStrays } from './strays.js';

/** Leaves far strays out of the scene, unless the camera may be aimed at them. */
export function* extentOfBulk(scene: SceneNode, wrapsClosely: boolean, options: RenderModelOptions): Steps<Extent> {
  const { keepStrays, camera, target, onWarning } = options;
  const whole = yield* extentOf(scene, wrapsClosely);
  if (keepStrays || camera !== undefined || target !== undefined) return whole;
  const count = yield* dropStrays(scene, whole.bounds);
  if (count === 0) return whole;
  const strays = count === 1 ? '1 stray far from it was' : `${count} strays far from it were`;
  onWarning?.(`the bulk of the model is framed, and ${strays} left out (keepStrays: true or --keep-strays shows all)`);
  return yield* extentOf(scene, wrapsClosely);
}

export function* chooseUp(model: Model, bounds: Bounds, { up = 'y' }: RenderModelOptions): Steps<UpAxis> {
  if (up !== 'auto') return up;
  // STL is mostly for printing.
  return model.up ?? (yield* upByFlatBase(model.scene, bounds, model.format === 'stl' ? 'z' : 'y'));
}
