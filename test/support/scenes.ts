// Parts of the seeded frames that are held against Mesa.
import type { Job, JobDraw, JobMesh, JobTexture, Mode } from '../../bench/job.js';
import { multiply, perspective, place, quad, type Random, turnX, turnY } from '../../bench/shapes.js';

/** Builds a frame; then the colour levels that still count as equal, and the share of pixels that may differ by more. */
export type FrameKind = [build: (next: Random) => Job, levels: number, share: number];

const WIDTH = 317;
const HEIGHT = 243;

export const lens = (near = 0.5, far = 20) => perspective(1.1, WIDTH / HEIGHT, near, far);

/** Sees the origin from `distance` away. */
export const from = (distance: number, projection = lens()) => multiply(projection, place(0, 0, -distance));

/** Sees the origin from a random side. */
export const spun = (next: Random) => multiply(from(3), multiply(turnX(next() * 6), turnY(next() * 6)));

export function frame(draws: JobDraw[], more?: Partial<Job>): Job {
  return { width: WIDTH, height: HEIGHT, clear: [0.2, 0.2, 0.2, 1], draws, ...more };
}

/** Randomly coloured vertices within `reach` of the origin along each axis. */
export function scatter(next: Random, vertices: number, reach: number, mode: Mode = 'triangles'): JobMesh {
  return {
    mode,
    positions: Float32Array.from({ length: vertices * 3 }, () => (next() * 2 - 1) * reach),
    colors: Float32Array.from({ length: vertices * 4 }, () => 0.2 + 0.8 * next()),
  };
}

/** Adds grain that only a mipmap averages away. */
export function speckled(next: Random, texture: JobTexture): JobTexture {
  return { ...texture, data: texture.data.map((value, i) => (i % 4 === 3 ? value : value * 0.6 + next() * 100)) };
}

/** A textured floor that reaches behind the eye. */
export function floor(next: Random, texture: JobTexture): JobDraw {
  const matrix = multiply(lens(0.1, 50), turnX(0.7), turnY(next() * 6), place(0, -1.5, 0, 6), turnX(-Math.PI / 2));
  return { mesh: quad(5), texture, matrix };
}
