import { checkArray, checkChoice, checkFinite, checkObject } from '../../common/check.js';
import { acos, sin } from '../../common/trigonometry.js';
import { checkNode } from './node.js';
import { labelOf } from './transform.js';
import type { AnimationChannel, AnimationClip } from './types.js';

/** Morph weights come in any number. */
const SIZES = { translation: 3, rotation: 4, scale: 3, morphWeights: undefined, visible: 1 };
const ELEMENTS_PER_KEY = { step: 1, linear: 1, 'cubic-spline': 3 };
/** Between rotations this alike, the chord is as good as the arc, whose formula would divide by almost nothing. */
const ALMOST_EQUAL = 1 - 1e-10;

/**
 * Sets the nodes of a clip to their state at a time. Before its first key and after its last, a channel holds still.
 *
 * @example applyAnimation(clip, seconds % clip.duration); // loops
 */
export function applyAnimation(clip: AnimationClip, seconds: number): void {
  checkArray('clip.channels', checkObject('clip', clip).channels);
  checkFinite('seconds', seconds);
  for (const channel of clip.channels) {
    checkNode('channel.node', checkObject('channel', channel).node);
    const value = sample(channel, seconds);
    if (channel.property === 'visible') channel.node.visible = value[0] !== 0;
    else channel.node[channel.property] = value;
  }
}

function sample(channel: AnimationChannel, seconds: number): number[] {
  const { node, property, times, values, interpolation = 'linear' } = channel;
  const elements = checkChoice('channel.interpolation', interpolation, ELEMENTS_PER_KEY);
  const size = checkArray('channel.values', values).length / (checkArray('channel.times', times).length * elements);
  if (!Number.isInteger(size) || size !== (checkChoice('channel.property', property, SIZES) ?? size))
    throw new RangeError(`${labelOf(node)}: ${values.length} values of ${property} do not fit ${times.length} times`);

  /** `offset` is −1 for a spline's in-tangent and 1 for its out-tangent. */
  function read(key: number, offset = 0): number[] {
    const start = (key * elements + (elements >> 1) + offset) * size;
    return Array.from({ length: size }, (_, i) => values[start + i]);
  }

  const key = lastKeyUpTo(times, seconds);
  const from = read(key);
  if (interpolation === 'step' || key === times.length - 1 || seconds <= times[key]) return from;
  const to = read(key + 1);
  const span = times[key + 1] - times[key];
  const t = (seconds - times[key]) / span;
  if (interpolation === 'linear') return property === 'rotation' ? slerp(from, to, t) : mix(from, 1 - t, to, t);

  const eased = t * t * (3 - 2 * t);
  const slopes = mix(read(key, 1), span * t * (1 - t) * (1 - t), read(key + 1, -1), span * t * t * (t - 1));
  const value = mix(mix(from, 1 - eased, to, eased), 1, slopes, 1);
  // A spline from q to −q passes through zero, which is no rotation at all.
  return property === 'rotation' ? (normalized(value) ?? from) : value;
}

/** The first key, if there is none that early. */
function lastKeyUpTo(times: ArrayLike<number>, seconds: number): number {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (times[middle] <= seconds) low = middle;
    else high = middle - 1;
  }
  return low;
}

const mix = (a: number[], ofA: number, b: number[], ofB: number) => a.map((value, i) => value * ofA + b[i] * ofB);

const dot = (a: number[], b: number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];

function normalized(quaternion: number[]): number[] | undefined {
  const length = Math.sqrt(dot(quaternion, quaternion));
  return length > 0 ? quaternion.map((value) => value / length) : undefined;
}

/** By the shorter arc. Quantized keys are not quite of unit length. */
function slerp(start: number[], end: number[], t: number): number[] {
  const [from, to] = [normalized(start) ?? start, normalized(end) ?? end];
  const cosine = dot(from, to);
  const side = cosine < 0 ? -1 : 1;
  if (side * cosine > ALMOST_EQUAL) return mix(from, 1 - t, to, side * t);
  const angle = acos(side * cosine);
  return mix(from, sin(angle * (1 - t)) / sin(angle), to, (side * sin(angle * t)) / sin(angle));
}
