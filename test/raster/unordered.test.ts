// Unordered primitives are regrouped by tile. One draw for each of them cannot be, and must give the same frame.
import { compileProgram } from 'rastrum/glsl';
import { expect, it } from 'vitest';
import { random } from '../../bench/shapes.js';
import { openRasterizer } from '../support/render.js';

const COUNT = 3000;
const SOURCE = {
  vertex:
    'in vec3 position; in vec4 color; out vec4 shade; void main() { shade = color; gl_PointSize = 1.0 + 9.0 * color.r; gl_Position = vec4(position, 1); }',
  fragment: 'in vec4 shade; out vec4 color; void main() { color = shade; }',
};

it.each([
  ['points', 1, 'none', false],
  ['points', 4, 'alpha', true],
  ['triangles', 1, 'none', false],
  ['triangles', 4, 'alpha', false],
  ['triangles', 1, 'alpha', true],
])('%s with %d samples and blend %s keep their order (program: %s)', async (mode, samples, blend, hasProgram) => {
  const next = random(7);
  const corners = mode === 'points' ? 1 : 3;
  const primitives = Array.from({ length: COUNT }, () => {
    const middle = [next(), next(), next()].map((share) => share * 2.1 - 1.05);
    const corner = () => middle.map((value) => value + 0.15 * (next() - 0.5));
    return {
      positions: Array.from({ length: corners }, corner).flat(),
      colors: Array.from({ length: corners }, () => [next(), next(), next(), blend === 'none' ? 1 : 0.7]).flat(),
    };
  });
  const all = { positions: primitives.flatMap((it) => it.positions), colors: primitives.flatMap((it) => it.colors) };

  async function draw(meshes, threads) {
    const raster = await openRasterizer({ width: 400, height: 300, samples, threads });
    const program = hasProgram ? await compileProgram(raster, SOURCE) : undefined;
    for (const mesh of meshes)
      raster.draw(raster.createMesh({ ...mesh, mode }), { program, blend, pointSize: 6, depthTest: blend === 'none' });
    return Buffer.from((await raster.finish()).color);
  }
  const expected = await draw(primitives, 1);
  expect(new Set(expected).size).toBeGreaterThan(200);
  for (const threads of [1, 3]) expect((await draw([all], threads)).equals(expected)).toBe(true);
});
