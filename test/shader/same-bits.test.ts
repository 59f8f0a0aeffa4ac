// No pass, and no choice of tier, may change a bit.
import { expect, it } from 'vitest';
import { random } from '../../bench/shapes.js';
import { BASELINE, OPTIMIZED } from '../../src/shader/passes/index.js';
import { openRasterizer } from '../support/render.js';
import { UNIFORMS, randomFragmentShader } from './random-programs.js';
import { compileAt, link } from './tiers.js';

const SEED = Number(process.env.RASTRUM_SEED ?? 1);
const PROGRAMS = Number(process.env.RASTRUM_PROGRAMS ?? 12);

const PLAIN = {
  passes: [],
  orderings: [],
  width: 1,
  hoistsUniformValues: false,
  coalescesPhis: false,
  splitsCoverage: false,
};
const without = (list, pass) => list.filter((other) => other !== pass);
const TIERS = {
  baseline: BASELINE,
  optimized: OPTIMIZED,
  'one quad at a time': { ...OPTIMIZED, width: 1 },
  'without hoisting': { ...OPTIMIZED, hoistsUniformValues: false },
  'without coalescing': { ...OPTIMIZED, coalescesPhis: false },
  'without a coverage stage': { ...OPTIMIZED, splitsCoverage: false },
  ...Object.fromEntries(
    ['passes', 'orderings'].flatMap((list) =>
      OPTIMIZED[list].map((pass) => [`without ${pass.name}`, { ...OPTIMIZED, [list]: without(OPTIMIZED[list], pass) }]),
    ),
  ),
};

const VERTEX = 'in vec4 position; out vec2 at; void main() { gl_Position = position; at = position.xy * 0.5 + 0.5; }';
/** Two triangles that cut through each other, and leave quads partly covered. */
const MESH = { positions: [-1, -1, -0.5, 1.5, -0.9, 0.5, -0.8, 1.4, 0, 1, 1, -0.5, -1.2, 0.7, 0.5, 0.9, -1.3, 0] };

it.each([1, 4])('random programs give the same bits with and without each pass, with %i samples', async (samples) => {
  const next = random(SEED * 10 + samples);
  const raster = await openRasterizer({ width: 22, height: 18, samples });
  const mesh = raster.createMesh(MESH);
  const map = raster.createTexture({ width: 8, height: 8, data: Uint8Array.from({ length: 256 }, () => next() * 256) });
  async function draw(linked, tier) {
    const program = compileAt(raster, linked, tier);
    raster.clear();
    raster.draw(mesh, { program, uniforms: { ...UNIFORMS, map } });
    const bytes = Buffer.concat([(await raster.finish()).color, new Uint8Array(raster.readDepth().buffer)]);
    program.dispose();
    return bytes;
  }

  const pictures = new Set();
  for (let count = 0; count < PROGRAMS; count++) {
    const fragment = randomFragmentShader(next);
    const linked = link({ vertex: VERTEX, fragment });
    const expected = await draw(linked, PLAIN);
    pictures.add(expected.toString('hex'));
    for (const [name, tier] of Object.entries(TIERS))
      expect((await draw(linked, tier)).equals(expected), `${name}\n${fragment}`).toBe(true);
  }
  expect(pictures.size).toBeGreaterThan(0.9 * PROGRAMS);
});
