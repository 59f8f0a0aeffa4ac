// The benchmark frames. Each loads another part of the pipeline.
import type { Job, JobDraw } from './job.js';
import { DUSK, MEADOW, PEARL, bleached, colorAlong, painted } from './palette.js';
import {
  multiply,
  pattern,
  permutation,
  perspective,
  place,
  quad,
  random,
  surface,
  torus,
  turnX,
  turnY,
  wireframe,
} from './shapes.js';

const [WIDTH, HEIGHT] = [1920, 1080];
const LENS = perspective(1, WIDTH / HEIGHT, 0.1, 200);

const frame = (draws: JobDraw[]): Job => ({ width: WIDTH, height: HEIGHT, clear: [0.1, 0.1, 0.15, 1], draws });
const closeUp = (seed: number) => multiply(LENS, place(0, 0, -2.9), turnX(-0.7), turnY(0.2 + 0.2 * random(seed)()));

const paintedTorus = (columns: number, rows: number, bumps?: number) =>
  painted(torus(columns, rows, bumps), DUSK, (x, y, z) => 0.4 + 1.1 * z + 0.1 * (x + y));

/** One scanned-model-sized mesh: a million triangles of about two pixels. */
function dense(seed = 0, triangles = 1_000_000): Job {
  const columns = Math.round(Math.sqrt(triangles));
  return frame([{ mesh: paintedTorus(columns, Math.round(columns / 2), 0.03), matrix: closeUp(seed), cull: 'back' }]);
}

/** 2,000 draw calls of 256 triangles, some outside the view. */
function crowd(seed = 0, draws = 2000): Job {
  const next = random(seed);
  const mesh = painted(torus(16, 8), PEARL, (x, y, z) => 0.5 + 1.25 * z);
  return frame(
    Array.from({ length: draws }, () => {
      const position = place(next() * 60 - 30, next() * 34 - 17, -15 - next() * 30, 0.6);
      const color = colorAlong(DUSK, (position[14] + 45) / 30);
      return { mesh, color, cull: 'back', matrix: multiply(LENS, position, turnX(next() * 6), turnY(next() * 6)) };
    }),
  );
}

/** A camera inside a landscape: near-plane clipping and trilinear filtering at grazing angles. */
function terrain(seed = 0): Job {
  const height = (u: number, v: number) => 1.5 * Math.sin(u * 50) * Math.cos(v * 40);
  const ground = surface(256, 256, (u, v) => [u * 200 - 100, height(u, v), 100 - v * 200], 32);
  const mesh = painted(ground, MEADOW, (x, y) => 0.5 + y / 3);
  const texture = bleached(pattern(1024, 1024, { minFilter: 'linear-mipmap-linear' }));
  const matrix = multiply(LENS, turnX(0.45), turnY(random(seed)() * 6), place(0, -3.5, 0));
  return frame([{ mesh, texture, matrix, cull: 'back' }]);
}

/** Eight opaque, bilinear-textured layers that fill the screen, in shuffled order. */
function overdraw(seed = 0): Job {
  const next = random(seed);
  const mesh = painted(quad(6), PEARL, (x, y) => 0.9 + 0.9 * y);
  const texture = bleached(pattern(512, 512));
  return frame(
    [5, 7, 2, 6, 3, 0, 4, 1].map((layer) => ({
      mesh,
      texture,
      color: colorAlong(DUSK, (layer + 4) / 11),
      matrix: multiply(LENS, place(0, 0, -4 - layer * 0.5, 12), turnY(next() * 0.3 - 0.15)),
    })),
  );
}

/** 1,000 alpha-blended, textured sprites: every fragment must be shaded. */
function blend(seed = 0): Job {
  const next = random(seed);
  const mesh = painted(quad(), PEARL, (x, y) => 0.8 + 0.2 * y);
  const texture = bleached(pattern(64, 64, { wrapS: 'clamp', wrapT: 'clamp' }, false));
  return frame(
    Array.from({ length: 1000 }, (_, sprite) => {
      const position = place(next() * 18 - 9, next() * 10 - 5, -12 + sprite * 0.003, 0.45);
      const matrix = multiply(LENS, position, turnY(next() - 0.5));
      const color = colorAlong(DUSK, 0.5 + position[12] / 24 + position[13] / 30);
      return { mesh, texture, color, matrix, blend: 'alpha', depthWrite: false };
    }),
  );
}

/** A wireframe of 200,000 depth-tested line segments. */
function lines(seed = 0): Job {
  return frame([{ mesh: wireframe(paintedTorus(500, 200)), matrix: closeUp(seed) }]);
}

/** A million points in no order, as a scanner or a data plot gives them. */
function cloud(seed = 0, points = 1_000_000): Job {
  const next = random(seed);
  const positions = new Float32Array(points * 3).map(() => next() * 2 - 1);
  const colors = new Float32Array(points * 4).map((_, i) =>
    i % 4 === 3 ? 1 : positions[(i >> 2) * 3 + (i % 4)] / 2 + 0.5,
  );
  return frame([{ mesh: { mode: 'points', positions, colors }, matrix: multiply(LENS, place(0, 0, -3), turnY(0.5)) }]);
}

/** `dense` with its triangles in no order, as simplifiers and surface reconstruction leave them. */
function shuffled(seed = 0, triangles?: number): Job {
  const [draw] = dense(seed, triangles).draws;
  const ordered = draw.mesh.indices!;
  const order = permutation(ordered.length / 3, random(seed));
  const indices = ordered.map((_, i) => ordered[order[Math.floor(i / 3)] * 3 + (i % 3)]);
  return frame([{ ...draw, mesh: { ...draw.mesh, indices } }]);
}

/** Each takes a seed, which moves the camera and the objects but keeps the amount of work. */
export const WORKLOADS = { dense, crowd, terrain, overdraw, blend, lines };
export type WorkloadName = keyof typeof WORKLOADS;
export const WORKLOAD_NAMES = Object.keys(WORKLOADS) as WorkloadName[];

/** Work in no order. It is no part of the six frames' mean. */
export const UNORDERED = { cloud, shuffled };
export type UnorderedName = keyof typeof UNORDERED;
export const UNORDERED_NAMES = Object.keys(UNORDERED) as UnorderedName[];
