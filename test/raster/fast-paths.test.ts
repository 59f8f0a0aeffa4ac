// Opaque colours come out the same when they are blended, but then take no fast path.
import { SceneNode, createRenderer, fitCamera, sceneBounds } from 'rastrum';
import { compileProgram } from 'rastrum/glsl';
import { describe, expect, it } from 'vitest';
import { random, torus } from '../../bench/shapes.js';
import { openRasterizer } from '../support/render.js';

const times = (count, make) => Array.from({ length: count }, make);
const WALL = { positions: [-1, -1, -1, 1, -1, 1, 0, 1, 0], colors: [1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1] };
const TURNED = [-1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

const programOf = (color, size = '1.0') => ({
  vertex: `in vec3 position; in vec4 color; out vec4 shade;
    void main() { shade = color; gl_PointSize = ${size}; gl_Position = vec4(position, 1); }`,
  fragment: `in vec4 shade; out vec4 color; void main() { color = ${color}; }`,
});

/** Between two triangles, so that the order of the paths shows. */
async function draw(mesh, source, state, options) {
  const raster = await openRasterizer({ width: 256, height: 256, ...options });
  const program = source && (await compileProgram(raster, source));
  raster.draw(raster.createMesh(WALL));
  raster.draw(raster.createMesh(mesh), { ...state, program, scissor: [3, 5, 240, 200] });
  raster.draw(raster.createMesh(WALL), { matrix: TURNED });
  const color = Buffer.from((await raster.finish()).color);
  return { color, depth: Buffer.from(raster.readDepth().buffer) };
}

const largestDifference = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

describe.each([1, 4])('splats with %d samples', (samples) => {
  const next = random(3);
  // Few places and depths, so that there are ties of both kinds.
  const place = () => [Math.floor(next() * 2160) / 1024 - 1.05, Math.floor(next() * 2160) / 1024 - 1.05];
  const cloud = {
    mode: 'points',
    positions: times(8000, () => [...place(), Math.floor(next() * 5) / 2 - 1]).flat(),
    colors: times(8000, () => [1.4 * next() - 0.2, next(), next(), 1]).flat(),
  };

  it.each([
    ['one pixel', undefined, { pointSize: 1 }],
    ['ties that pass', undefined, { pointSize: 1.5, depthCompare: 'less-equal', color: [1, 0.5, 1, 1] }],
    ['wide points', undefined, { pointSize: 9 }],
    ['a program', programOf('vec4(sqrt(abs(shade.bgr)), 1)', '0.5 + 6.0 * color.g'), {}],
    ['a program with derivatives', programOf('vec4(shade.rgb + fwidth(shade.rgb), 1)', '3.0'), {}],
    ['a program with point coordinates', programOf('vec4(gl_PointCoord, shade.b, 1)', '5.0'), {}],
  ])('are drawn as other points are: %s', async (_, source, state) => {
    const expected = await draw(cloud, source, { ...state, blend: 'alpha' }, { samples, threads: 1 });
    for (const threads of [1, 3]) {
      const { color, depth } = await draw(cloud, source, state, { samples, threads });
      expect([largestDifference(color, expected.color), depth.equals(expected.depth)]).toEqual([0, true]);
    }
  });

  it.each([
    ['square', {}],
    ['round', { sizes: times(8000, () => 0.04 * next()) }],
    ['round', { normals: times(8000, () => [next() - 0.5, next() - 0.5, next()]).flat() }],
  ])("are drawn as a scene's other points are: %s, case %#", async (pointShape, more) => {
    async function render(alpha) {
      const material = { pointShape, pointSize: 3, roughness: 0.4, ...alpha };
      const scene = new SceneNode({ parts: [{ geometry: { ...cloud, ...more }, material }] });
      const renderer = createRenderer(await openRasterizer({ width: 200, height: 200, samples }));
      return Buffer.from((await renderer.render(scene, fitCamera(sceneBounds(scene), { aspect: 1 }))).color);
    }
    const expected = await render({ alphaMode: 'mask' });
    expect(new Set(expected).size).toBeGreaterThan(200);
    expect(largestDifference(await render({}), expected)).toBe(0);
  });
});

describe('a program that passes its colour on', () => {
  const { positions, indices } = torus(60, 30);
  const colorsWith = (alphaOf, gain = 1) =>
    Array.from(positions, (_, i) =>
      i % 3 ? [] : [...positions.slice(i, i + 3).map((x) => gain * x + 0.5), alphaOf(i)],
    ).flat();
  const meshWith = (colors) => ({ positions: positions.map((x) => 0.65 * x), indices, colors });

  it.each([
    ['shade', colorsWith(() => 1)],
    ['vec4(shade.rgb, 1)', colorsWith(() => 0.5)],
    ['shade.bgra', colorsWith(() => 1)],
    ['shade', colorsWith((i) => (i % 1500 < 300 ? 0.25 : 1))],
    ['shade', colorsWith(() => 1, 400)],
  ])('is within a level of one that computes it: %s, case %#', async (color, colors) => {
    const expected = await draw(meshWith(colors), programOf(`min(${color}, 2.0)`), {}, { threads: 1 });
    const alone = await draw(meshWith(colors), programOf(color), {}, { threads: 1 });
    expect(largestDifference(alone.color, expected.color)).toBeLessThanOrEqual(1);
    expect(alone.depth.equals(expected.depth)).toBe(true);
    expect((await draw(meshWith(colors), programOf(color), {}, { threads: 3 })).color.equals(alone.color)).toBe(true);
  });

  it('gives the bytes of the built-in shading', async () => {
    const mesh = meshWith(colorsWith(() => 1));
    const [builtIn, programmed] = await Promise.all(
      [undefined, programOf('shade')].map((it) => draw(mesh, it, {}, {})),
    );
    expect(programmed.color.equals(builtIn.color)).toBe(true);
  });
});
