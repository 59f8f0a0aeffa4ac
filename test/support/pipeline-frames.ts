// Small frames that each put one rule of the OpenGL pipeline under strain. Any seed gives a valid frame.
// The allowances are about what SwiftShader (4 sub-pixel bits) needs to match llvmpipe (8 bits).
import type { JobDraw, Rectangle } from '../../bench/job.js';
import { multiply, pattern, type Random, surface, torus, turnX } from '../../bench/shapes.js';
import { floor, frame, type FrameKind, from, lens, scatter, speckled, spun } from './scenes.js';

const STRETCHED = [3000, 0, 0, 0, 0, 3, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const VIEWPORTS: Rectangle[] = [
  [0, 0, 158, 121],
  [158, 121, 159, 122],
  [-40, 130, 150, 200],
  [200, 10, 33, 90],
];

function stripAndFan(next: Random) {
  const modes = ['triangle-strip', 'triangle-fan'] as const;
  return frame(modes.map((mode) => ({ mesh: scatter(next, 14, 1, mode), cull: 'back' })));
}

function sharedEdges(next: Random) {
  const mesh = surface(23, 17, (u, v) => [u * 9 - 4.5 + next() * 0.15, -0.6, 2 - v * 9 + next() * 0.2]);
  const matrix = multiply(lens(), turnX(0.9));
  return frame([{ mesh, matrix, color: [1, 1, 1, 0.5], blend: 'alpha', depthTest: false }]);
}

function drawOrder(next: Random) {
  const draw = (): JobDraw => ({
    mesh: scatter(next, 6, 1.2),
    blend: next() < 0.5 ? 'alpha' : 'none',
    depthTest: next() < 0.8,
    depthWrite: next() < 0.6,
  });
  return frame(Array.from({ length: 24 }, draw));
}

function equalDepth(next: Random) {
  const draw = { mesh: torus(24, 12), matrix: spun(next) };
  return frame([draw, { ...draw, color: [0, 0, 0, 1] }]);
}

function trilinear(next: Random) {
  return frame([floor(next, speckled(next, pattern(512, 512, { minFilter: 'linear-mipmap-linear' })))]);
}

function lines(next: Random) {
  const modes = ['lines', 'line-strip', 'line-loop'] as const;
  return frame(modes.map((mode) => ({ mesh: scatter(next, 8, 2.5, mode), matrix: from(2) })));
}

export const PIPELINE_FRAMES: Record<string, FrameKind> = {
  inside: [(next) => frame([{ mesh: scatter(next, 90, 1), matrix: from(4) }]), 2, 0.001],
  'side-planes': [(next) => frame([{ mesh: scatter(next, 60, 6), matrix: from(8) }]), 2, 0.002],
  'behind-the-eye': [(next) => frame([{ mesh: scatter(next, 45, 4), matrix: lens() }]), 2, 0.002],
  'near-and-far': [(next) => frame([{ mesh: scatter(next, 60, 3), matrix: from(4, lens(3, 5)) }]), 2, 0.002],
  'huge-triangles': [
    (next) => frame([{ mesh: scatter(next, 24, 2000), matrix: from(500, lens(200, 5000)) }]),
    2,
    0.002,
  ],
  'far-outside': [(next) => frame([{ mesh: scatter(next, 60, 1), matrix: STRETCHED }]), 2, 0.01],
  orthographic: [(next) => frame([{ mesh: scatter(next, 60, 1.4) }]), 2, 0.002],
  'tiny-triangles': [(next) => frame([{ mesh: torus(400, 200), matrix: spun(next) }]), 2, 0.001],
  'cull-back': [(next) => frame([{ mesh: scatter(next, 90, 4), cull: 'back', matrix: lens() }]), 2, 0.002],
  'cull-front': [(next) => frame([{ mesh: torus(24, 12), cull: 'front', matrix: spun(next) }]), 2, 0.001],
  'strip-and-fan': [stripAndFan, 2, 0.002],
  viewports: [(next) => frame(VIEWPORTS.map((viewport) => ({ mesh: scatter(next, 18, 1.6), viewport }))), 2, 0.002],
  scissor: [(next) => frame([{ mesh: scatter(next, 60, 1.4), scissor: [37, 21, 190, 131] }]), 2, 0.002],
  'shared-edges': [sharedEdges, 3, 0],
  'draw-order': [drawOrder, 3, 0.003],
  'equal-depth': [equalDepth, 2, 0.001],
  nearest: [(next) => frame([floor(next, pattern(64, 64, { minFilter: 'nearest', magFilter: 'nearest' }))]), 2, 0.05],
  bilinear: [(next) => frame([floor(next, pattern(64, 64))]), 4, 0.015],
  'wrap-modes': [(next) => frame([floor(next, pattern(64, 64, { wrapS: 'mirror', wrapT: 'clamp' }))]), 4, 0.015],
  'odd-sized-texture': [(next) => frame([floor(next, pattern(37, 53))]), 4, 0.015],
  trilinear: [trilinear, 12, 0.01],
  lines: [lines, 12, 0.014],
  points: [(next) => frame([{ mesh: scatter(next, 4000, 3, 'points'), matrix: from(2) }]), 2, 0.003],
  multisample: [(next) => frame([{ mesh: torus(24, 12), matrix: spun(next) }], { samples: 4 }), 40, 0.002],
};
