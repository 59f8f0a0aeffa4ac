// Unordered primitives are sorted by tile. One draw for each of them cannot be, and must give the same frame.
import { compileProgram } from 'rastrum/glsl';
import { expect, it } from 'vitest';
import { random, surface } from '../../bench/shapes.js';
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

/** A mesh this large keeps a second copy of its positions, in drawing order. Its quarters are too small for that. */
it('a large shuffled mesh draws what its quarters do, also after each kind of update', async () => {
  const next = random(5);
  const sheet = (tilt) => surface(300, 300, (u, v) => [1.8 * u - 0.9, 1.8 * v - 0.9 + tilt * u, u * v]);
  const { positions, colors, indices: ordered } = sheet(0);
  const shuffle = () => {
    const order = Array.from({ length: ordered.length / 3 }, (_, triangle) => ({ triangle, key: next() }));
    order.sort((a, b) => a.key - b.key);
    return Uint32Array.from(order.flatMap(({ triangle }) => [...ordered.subarray(3 * triangle, 3 * triangle + 3)]));
  };
  const raster = await openRasterizer({ width: 320, height: 320, threads: 2 });
  async function draw(meshes) {
    raster.clear();
    for (const mesh of meshes) raster.draw(mesh);
    return Buffer.from((await raster.finish()).color);
  }

  const data = { positions, colors, indices: shuffle() };
  const whole = raster.createMesh(data);
  const pictures = new Set();
  for (const change of [
    {},
    { positions: sheet(0.3).positions },
    { colors: colors.map((value, index) => (index % 4 === 3 ? 1 : 1 - value)) },
    { indices: shuffle().subarray(0, ordered.length * 0.9) },
  ]) {
    whole.update(change);
    const { indices } = Object.assign(data, change);
    const quarters = [0, 1, 2, 3].map((quarter) =>
      raster.createMesh({
        ...data,
        indices: indices.subarray((indices.length / 4) * quarter, (indices.length / 4) * (quarter + 1)),
      }),
    );
    const picture = await draw([whole]);
    expect(picture.equals(await draw(quarters))).toBe(true);
    pictures.add(picture.toString('latin1'));
  }
  expect(pictures.size).toBe(4);
});
