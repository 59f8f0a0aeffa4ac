// The workloads' colours. They change no frame's work: only the values in arrays of the same size.
import type { JobTexture } from './job.js';
import type { Surface } from './shapes.js';

type Ramp = readonly (readonly number[])[];

export const DUSK: Ramp = [
  [0.12, 0.2, 0.4],
  [0.16, 0.55, 0.62],
  [0.96, 0.8, 0.5],
  [0.95, 0.48, 0.36],
];
export const MEADOW: Ramp = [
  [0.13, 0.33, 0.36],
  [0.35, 0.62, 0.4],
  [0.95, 0.88, 0.62],
];
export const PEARL: Ramp = [
  [0.4, 0.42, 0.55],
  [1, 1, 1],
];

/** The opaque colour at `share`, from 0 to 1, of the way along a ramp. */
export function colorAlong(ramp: Ramp, share: number): [number, number, number, number] {
  const place = Math.min(Math.max(share, 0), 1) * (ramp.length - 1);
  const stop = Math.min(Math.floor(place), ramp.length - 2);
  const channel = (i: number) => ramp[stop][i] + (ramp[stop + 1][i] - ramp[stop][i]) * (place - stop);
  return [channel(0), channel(1), channel(2), 1];
}

/** Colours each vertex by its position. */
export function painted(mesh: Surface, ramp: Ramp, shareAt: (x: number, y: number, z: number) => number): Surface {
  const { positions, colors } = mesh;
  for (let at = 0; at < positions.length; at += 3)
    colors.set(colorAlong(ramp, shareAt(positions[at], positions[at + 1], positions[at + 2])), (at / 3) * 4);
  return mesh;
}

/** Leaves a picture's pattern as light greys, and its alpha as it is. */
export function bleached(texture: JobTexture): JobTexture {
  const { data } = texture;
  for (let at = 0; at < data.length; at += 4)
    data.fill(165 + 0.3 * data[at] + 0.05 * (data[at + 1] + data[at + 2]), at, at + 3);
  return texture;
}
