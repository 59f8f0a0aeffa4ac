// What moves from frame to frame: the model on a turntable, or one of its animations.
import { type Bounds, SceneNode, type UpAxis, applyAnimation } from 'rastrum';
import type { Steps } from '../common/pace.js';
import type { Model } from '../loaders/index.js';
import { boundsInSteps } from '../scene/graph/measure.js';
import { type Extent, boxCorners, extentOfPoints, sweptExtent, upVector } from './extent.js';
import { type RenderModelOptions, choose } from './options.js';
import { extentOfBulk } from './survey/strays.js';
import { chooseUp } from './survey/up-axis.js';
import { fitsToPoints } from './views.js';

export const MAX_ANIMATED_FRAMES = 100_000;

export interface Motion {
  frames: number;
  /** Holds the model in every frame. */
  extent: Extent;
  up: UpAxis;
  /** Poses the model for a frame, and gives what to draw. A motion starts in the pose of frame 0. */
  show(frame: number): SceneNode;
  /** Whether the file's own cameras may move. */
  movesCameras: boolean;
}

export function* turning(model: Model, frames: number, options: RenderModelOptions): Steps<Motion> {
  const { scene, animations } = model;
  const { animation, time } = options;
  if (animation !== undefined || time !== undefined)
    applyAnimation(choose('animation', animations, animation ?? 0), time ?? 0);
  const still = yield* extentOfBulk(scene, frames > 1 || fitsToPoints(options), options);
  const up = yield* chooseUp(model, still.bounds, options);
  const extent = frames > 1 ? sweptExtent(still, up) : still;
  const show = (i: number) =>
    i === 0 ? scene : turned(scene, extent.center, upVector(up), (2 * Math.PI * i) / frames);
  return { frames, extent, up, show, movesCameras: false };
}

function turned(scene: SceneNode, center: number[], axis: number[], radians: number): SceneNode {
  const centered = new SceneNode({ translation: center.map((value) => -value), children: [scene] });
  return new SceneNode({ translation: center, children: [centered] }).rotate(radians, axis);
}

/** From `time` up to the end, which is left out: in a loop it is the start again. */
export function* playing(model: Model, fps: number, options: RenderModelOptions): Steps<Motion> {
  const { scene, animations } = model;
  const { animation = 0, time = 0 } = options;
  const clip = choose('animation', animations, animation);
  const frames = Math.max(1, Math.round((clip.duration - time) * fps) || 0);
  if (frames > MAX_ANIMATED_FRAMES)
    throw new RangeError(`the animation has ${frames} frames; the limit is ${MAX_ANIMATED_FRAMES}`);
  function show(frame: number): SceneNode {
    applyAnimation(clip, time + frame / fps);
    // A node that the last frame hung the scene under must not move its cameras.
    scene.parent?.remove(scene);
    return scene;
  }
  const boxes: Bounds[] = [];
  for (let frame = 0; frame < frames; frame++) {
    yield;
    const box = yield* boundsInSteps(show(frame));
    if (box.min[0] <= box.max[0]) boxes.push(box);
  }
  show(0);
  const extent = extentOfPoints(boxCorners(boxes));
  return { frames, extent, up: yield* chooseUp(model, extent.bounds, options), show, movesCameras: true };
}
