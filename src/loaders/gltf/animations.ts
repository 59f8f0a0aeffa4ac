import type { GLTF } from '@gltf-transform/core';
import type { AnimationChannel, AnimationClip, SceneNode } from 'rastrum';
import type { Steps } from '../../common/pace.js';
import { quote } from '../messages.js';
import { inChunks, once } from '../steps.js';
import { extensionOf } from './extensions.js';
import type { OpenFile } from './resources.js';

const INTERPOLATIONS = new Map<string, AnimationChannel['interpolation']>([
  ['STEP', 'step'],
  ['LINEAR', 'linear'],
  ['CUBICSPLINE', 'cubic-spline'],
]);

/** The field that a path within a node sets, and the numbers in an element of its accessor. */
const PATHS = new Map<string, [AnimationChannel['property'], number]>([
  ['translation', ['translation', 3]],
  ['rotation', ['rotation', 4]],
  ['scale', ['scale', 3]],
  ['weights', ['morphWeights', 1]],
  ['extensions/KHR_node_visibility/visible', ['visible', 1]],
]);

export function* readClips(file: OpenFile, nodes: readonly SceneNode[]): Steps<AnimationClip[]> {
  const clips: AnimationClip[] = [];
  const checked = new Map<Float32Array, void>();
  for (const { name = '', channels: sources = [], samplers } of file.json.animations ?? []) {
    // A clip takes about as much as a channel.
    file.limits.add('animation channels', 1 + sources.length);
    const channels: AnimationChannel[] = [];
    let duration = 0;
    for (const [index, source] of sources.entries()) {
      if (index % 256 === 255) yield;
      const channel = yield* readChannel(source, samplers?.[source.sampler], file, nodes);
      if (!channel) continue;
      const times = channel.times as Float32Array;
      yield* once(checked, times, () => checkTimes(times));
      duration = Math.max(duration, times[times.length - 1]);
      channels.push(channel);
    }
    clips.push({ name, duration, channels });
    yield;
  }
  return clips;
}

const checkTimes = (times: Float32Array): Steps =>
  inChunks(times.length, (first, end) => {
    for (let i = first; i < end; i++)
      if (!Number.isFinite(times[i]) || (i > 0 && times[i] < times[i - 1]))
        throw new RangeError("an animation's times must be finite and must not decrease");
  });

/** KHR_animation_pointer can name any field of the file. Those of nodes become a node and a path. */
function targetOf({ target }: GLTF.IAnimationChannel): { node?: number; path: string } {
  const pointer = extensionOf<{ pointer: string }>(target, 'KHR_animation_pointer')?.pointer;
  if (pointer === undefined) return target;
  const match = /^\/nodes\/(\d+)\/(.*)/.exec(pointer);
  return match ? { node: Number(match[1]), path: match[2] } : { path: pointer.replace(/\/\d+/g, '/*') };
}

function* readChannel(
  channel: GLTF.IAnimationChannel,
  sampler: GLTF.IAnimationSampler | undefined,
  { accessors, limits, context }: OpenFile,
  nodes: readonly SceneNode[],
): Steps<AnimationChannel | undefined> {
  const target = targetOf(channel);
  const [node, path] = [nodes[target.node ?? -1] as SceneNode | undefined, PATHS.get(target.path)];
  if (!node || !path) {
    context.warn(`an animation of ${quote(String(target.path))} was left out${path ? ': it has no node' : ''}`);
    return undefined;
  }
  if (!sampler) throw new RangeError("an animation channel's sampler is out of range");

  const [property, size] = path;
  const interpolation = INTERPOLATIONS.get(sampler.interpolation ?? 'LINEAR');
  if (!interpolation) context.warn(`the interpolation ${quote(String(sampler.interpolation))} was taken as linear`);
  const valueSize = property === 'morphWeights' ? node.morphWeights.length : size;
  if (property === 'morphWeights') limits.add('morph weights (parts and channels × targets)', valueSize);
  const times = yield* accessors.floats(accessors.at(sampler.input), "an animation's input", 1);
  const values = yield* accessors.floats(accessors.at(sampler.output), `an animation of ${property}`, size);
  const needed = times.length * valueSize * (interpolation === 'cubic-spline' ? 3 : 1);
  if (needed === 0) return undefined;
  if (values.length !== needed)
    throw new RangeError(`an animation of ${property} has ${values.length} numbers, but its keys need ${needed}`);

  // A matrix would hide the animated fields, which already hold its parts.
  if (size > 1) node.matrix = undefined;
  return { node, property, interpolation: interpolation ?? 'linear', times, values };
}
