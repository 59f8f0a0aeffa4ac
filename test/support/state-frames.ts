// Frames for the draw options that the pipeline frames leave at their defaults.
// Each takes the allowance of the pipeline frame that it is most like.
import type { Comparison, JobDraw, MinFilter } from '../../bench/job.js';
import { pattern, type Random, torus } from '../../bench/shapes.js';
import { floor, frame, type FrameKind, from, lens, scatter, speckled, spun } from './scenes.js';

/** Twelve draws of two triangles, each with the options that `options` picks. */
const layers = (next: Random, options: () => Partial<JobDraw>) =>
  Array.from({ length: 12 }, () => ({ mesh: scatter(next, 6, 1.2), ...options() }));

const pick = <Choice>(next: Random, choices: readonly Choice[]) => choices[Math.floor(next() * choices.length)];

function comparisons(next: Random) {
  const names: Comparison[] = [
    'never',
    'less',
    'equal',
    'less-equal',
    'greater',
    'not-equal',
    'greater-equal',
    'always',
  ];
  return frame(
    layers(next, () => ({ depthCompare: pick(next, names) })),
    { clearDepth: 0.5 },
  );
}

function reversedDepth(next: Random) {
  // Clip z is the near distance, so depth falls from 1 there to 0 at infinity.
  const matrix = [1.2, 0, 0, 0, 0, 1.6, 0, 0, 0, 0, 0, -1, 0, 0, 0.5, 0];
  const mesh = scatter(next, 45, 4);
  return frame([{ mesh, matrix, clipDepth: 'zero-to-one', depthCompare: 'greater' }], { clearDepth: 0 });
}

function polygonOffset(next: Random) {
  const draw = { mesh: scatter(next, 30, 1) };
  return frame([draw, { ...draw, color: [1, 0, 0, 1], polygonOffset: [-1, -64] }]);
}

function blends(next: Random) {
  const names = ['none', 'alpha', 'premultiplied', 'additive'] as const;
  return frame(layers(next, () => ({ blend: pick(next, names), depthWrite: false })));
}

function colorMask(next: Random) {
  const coin = () => next() < 0.6;
  return frame(layers(next, () => ({ colorMask: [coin(), coin(), coin(), coin()], blend: coin() ? 'none' : 'alpha' })));
}

function lit(next: Random) {
  const shape = torus(24, 12);
  const normals = shape.positions.map((value, i) => {
    const [x, y] = shape.positions.subarray(i - (i % 3));
    return (i % 3 === 2 ? value : value - value / Math.hypot(x, y)) / 0.4;
  });
  const normalMatrix = [0, 1, 0, 0, 0, 1, 1, 0, 0];
  const light = {
    direction: [0.48, 0.6, 0.64],
    color: [0.9, 0.7, 0.5],
    ambient: [0.1, 0.2, 0.3],
    normalMatrix,
  } as const;
  // Without its last quarter the torus shows its inside.
  const mesh = { ...shape, normals, indices: shape.indices.subarray(0, 24 * 9 * 6) };
  return frame([{ mesh, matrix: spun(next), light }]);
}

function multisampledLayers(next: Random) {
  return frame(
    layers(next, () => ({ blend: next() < 0.5 ? 'alpha' : 'none', depthWrite: next() < 0.6 })),
    { samples: 4 },
  );
}

const mipmapped = (minFilter: MinFilter, width: number, height: number) => (next: Random) =>
  frame([floor(next, speckled(next, pattern(width, height, { minFilter })))]);

export const STATE_FRAMES: Record<string, FrameKind> = {
  clockwise: [
    (next) => frame([{ mesh: scatter(next, 90, 4), matrix: lens(), cull: 'back', frontFace: 'cw' }]),
    2,
    0.002,
  ],
  comparisons: [comparisons, 2, 0.002],
  'depth-range': [(next) => frame(layers(next, () => ({ depthRange: [next(), next()] }))), 2, 0.002],
  'zero-to-one': [(next) => frame([{ mesh: scatter(next, 60, 1.4), clipDepth: 'zero-to-one' }]), 2, 0.002],
  'reversed-depth': [reversedDepth, 2, 0.002],
  'screen-linear': [
    (next) => frame([{ mesh: scatter(next, 90, 1), matrix: from(3), interpolation: 'linear' }]),
    2,
    0.001,
  ],
  'polygon-offset': [polygonOffset, 2, 0.002],
  blends: [blends, 3, 0.003],
  'alpha-cutoff': [(next) => frame([{ mesh: scatter(next, 60, 1), matrix: from(3), alphaCutoff: 0.6 }]), 2, 0.002],
  'color-mask': [colorMask, 3, 0.003],
  lit: [lit, 2, 0.001],
  'wide-lines': [(next) => frame([{ mesh: scatter(next, 12, 0.9, 'lines'), lineWidth: 3 }]), 12, 0.014],
  'wide-points': [(next) => frame([{ mesh: scatter(next, 400, 0.9, 'points'), pointSize: 5 }]), 2, 0.003],
  'multisampled-layers': [multisampledLayers, 40, 0.002],
  'oblong-trilinear': [mipmapped('linear-mipmap-linear', 512, 128), 12, 0.01],
  'nearest-mipmap-nearest': [mipmapped('nearest-mipmap-nearest', 512, 512), 12, 0.05],
  'linear-mipmap-nearest': [mipmapped('linear-mipmap-nearest', 512, 512), 12, 0.05],
  'nearest-mipmap-linear': [mipmapped('nearest-mipmap-linear', 512, 512), 12, 0.05],
};
