import type { Animation, AnimationChannel as FileChannel, Node } from '@gltf-transform/core';
import type { AnimationChannel, AnimationClip, SceneNode } from 'rastrum';
import { readFloats } from './accessors.js';

const INTERPOLATIONS = { STEP: 'step', LINEAR: 'linear', CUBICSPLINE: 'cubic-spline' } as const;

/** The field that a path sets, and the numbers in an element of its accessor. */
const PATHS: Record<string, [AnimationChannel['property'], number] | undefined> = {
  translation: ['translation', 3],
  rotation: ['rotation', 4],
  scale: ['scale', 3],
  weights: ['morphWeights', 1],
};

export function readClip(animation: Animation, nodeOf: (node: Node) => SceneNode): AnimationClip {
  const channels = animation.listChannels().flatMap((channel) => readChannel(channel, nodeOf) ?? []);
  const duration = channels.reduce((last, { times }) => Math.max(last, times[times.length - 1]), 0);
  return { name: animation.getName(), duration, channels };
}

function readChannel(channel: FileChannel, nodeOf: (node: Node) => SceneNode): AnimationChannel | undefined {
  const [target, path, sampler] = [channel.getTargetNode(), PATHS[channel.getTargetPath() ?? ''], channel.getSampler()];
  // Other targets belong to extensions, which have had their warning.
  if (!target || !path) return undefined;
  const [input, output] = [sampler?.getInput(), sampler?.getOutput()];
  if (!sampler || !input || !output) throw new RangeError("an animation channel's sampler is out of range");

  const [property, size] = path;
  const node = nodeOf(target);
  const interpolation = INTERPOLATIONS[sampler.getInterpolation()] ?? 'linear';
  const times = readFloats(input, "an animation's input", 1);
  const values = readFloats(output, `an animation of ${property}`, size);
  const valueSize = property === 'morphWeights' ? node.morphWeights.length : size;
  const needed = times.length * valueSize * (interpolation === 'cubic-spline' ? 3 : 1);
  if (needed === 0) return undefined;
  if (values.length !== needed)
    throw new RangeError(`an animation of ${property} has ${values.length} numbers, but its keys need ${needed}`);
  if (times.some((time, i) => !Number.isFinite(time) || time < times[i - 1]))
    throw new RangeError("an animation's times must be finite and must not decrease");

  // A matrix would hide the animated fields, which already hold its parts.
  if (property !== 'morphWeights') node.matrix = undefined;
  return { node, property, interpolation, times, values };
}
