import { SceneNode, createRenderer, lookAt, ortho, planeGeometry } from 'rastrum';
import type { Camera, Material } from 'rastrum';
import { compileProgram } from 'rastrum/glsl';
import { describe, expect, it } from 'vitest';
import { finish, openRasterizer } from '../support/render.js';
import { FRONT, group, openStage, square, translation } from './stage.js';

const BLENDED: Material = { shading: 'unlit', alphaMode: 'blend', doubleSided: true };
const ON_BLACK = { background: [0, 0, 0, 1] };
const [RED, GREEN, BLUE] = [0, 1, 2].map((channel) => [0, 0, 0, 0.6].map((value, i) => (i === channel ? 1 : value)));

/** The bytes of colours whose channels are 0 or 1, blended on black from the first to the last. */
const stacked = (...colors: number[][]) =>
  colors.reduce(
    (below, color) => {
      const alpha = Math.round(color[3] * 255);
      return below.map((level, i) => Math.round((i < 3 ? color[i] : 1) * alpha + (level * (255 - alpha)) / 255));
    },
    [0, 0, 0, 255],
  );

/** A sheet over the whole view, whose z is `z + slope · x`. */
type Sheet = [color: number[], z: number, slope?: number];

function sheets(list: Sheet[], material = BLENDED): SceneNode {
  const corners = [-1, -1, 1, -1, 1, 1, -1, -1, 1, 1, -1, 1];
  const positions = list.flatMap(([, z, slope = 0]) =>
    corners.flatMap((x, i) => (i % 2 ? [] : [x, corners[i + 1], z + slope * x])),
  );
  const colors = list.flatMap(([color]) => Array.from({ length: 6 }, () => color).flat());
  return new SceneNode({ parts: [{ geometry: { positions, colors }, material }] });
}

const [NEAR, MIDDLE, FAR]: Sheet[] = [
  [RED, 1],
  [GREEN, 0],
  [BLUE, -1],
];
const IN_ORDER = stacked(BLUE, GREEN, RED);
/** Depth falls from 1 to 0 between the planes of `FRONT`. */
const REVERSED: Camera = { view: FRONT.view, projection: ortho(-1, 1, -1, 1, 17, 1), depth: 'reversed' };

describe.each([1, 4] as const)('blended surfaces with %i samples', (samples) => {
  it('compose by depth, whatever the order of their triangles', async () => {
    const { draw } = await openStage(70, 70, samples);
    expect(IN_ORDER).toEqual([153, 61, 24, 255]);
    for (const order of [
      [FAR, MIDDLE, NEAR],
      [NEAR, MIDDLE, FAR],
      [MIDDLE, NEAR, FAR],
      [FAR, NEAR, MIDDLE],
    ])
      expect((await draw(sheets(order), FRONT, ON_BLACK)).colors()).toEqual([IN_ORDER]);
  });

  it('change places where they cross, and stay behind what is opaque', async () => {
    const { draw } = await openStage(32, 32, samples);
    const wall = square({ shading: 'unlit', color: [0, 0, 0, 1] }, { translation: [0, 0, -0.5], scale: [2, 2, 1] });
    const picture = await draw(group(sheets([[RED, 0, 1]]), sheets([[BLUE, 0, -1]]), wall), FRONT, ON_BLACK);
    expect([2, 15, 16, 29].map((x) => picture.at(x, 9))).toEqual([
      stacked(BLUE),
      stacked(RED, BLUE),
      stacked(BLUE, RED),
      stacked(RED),
    ]);
  });

  it('compose by depth among instances', async () => {
    const { draw } = await openStage(32, 32, samples);
    const matrices = [MIDDLE, NEAR, FAR].flatMap(([, z]) => translation(0, 0, z));
    const scene = square(BLENDED, { instances: { matrices, colors: [...GREEN, ...RED, ...BLUE] } });
    expect((await draw(scene, FRONT, ON_BLACK)).at(16, 16)).toEqual(IN_ORDER);
  });

  it('put the later of two in one plane in front, however each is cut up', async () => {
    const { draw } = await openStage(64, 64, samples);
    const [first, second] = [
      { geometry: planeGeometry({ size: 4 }), material: { ...BLENDED, color: RED } },
      { geometry: planeGeometry({ size: 4.1, segments: 13 }), material: { ...BLENDED, color: BLUE } },
    ];
    const tilted = (...parts: (typeof first)[]) => new SceneNode({ parts }).rotate(0.7, [1, 2, 0.5]);
    expect((await draw(tilted(first, second), FRONT, ON_BLACK)).colors()).toEqual([stacked(RED, BLUE)]);
    expect((await draw(tilted(second, first), FRONT, ON_BLACK)).colors()).toEqual([stacked(BLUE, RED)]);
  });

  it('are exact up to 16 layers, of which clear ones take none', async () => {
    const { draw } = await openStage(8, 8, samples);
    const list = Array.from({ length: 16 }, (_, i): Sheet => [[i % 2, +(i % 3 > 0), +(i < 4), 0.1], i / 8 - 1]);
    const shuffled = list.flatMap((_, i): Sheet[] => [list[(i * 7) % 16], [[1, 1, 1, 0], 2]]);
    expect((await draw(sheets(shuffled), FRONT, ON_BLACK)).colors()).toEqual([stacked(...list.map(([c]) => c))]);
  });

  it('stay close past that', async () => {
    const { draw } = await openStage(64, 64, samples);
    const list = Array.from({ length: 100 }, (_, i): Sheet => [[i % 2, +(i % 3 > 0), +(i < 70), 0.2], i / 50 - 1]);
    const shuffled = list.map((_, i) => list[(i * 37) % 100]);
    const colors = (await draw(sheets(shuffled), FRONT, ON_BLACK)).colors();
    expect(colors).toHaveLength(1);
    stacked(...list.map(([c]) => c)).forEach((level, i) => expect(Math.abs(colors[0][i] - level)).toBeLessThan(7));
  });

  it('are sorted for each view by its own depths', async () => {
    const { draw } = await openStage(48, 16, samples);
    const back = { ...FRONT, view: lookAt([0, 0, -5], [0, 0, 0], [0, 1, 0]) };
    const views = [FRONT, back, REVERSED].map((camera, i) => ({ camera, viewport: [i * 15, 0, 15, 16] }));
    const picture = await draw(sheets([MIDDLE, NEAR, FAR]), views, ON_BLACK);
    expect([14, 15, 29, 30].map((x) => picture.at(x, 8))).toEqual([
      IN_ORDER,
      stacked(RED, GREEN, BLUE),
      stacked(RED, GREEN, BLUE),
      IN_ORDER,
    ]);
  });

  it('include those of programs, by any depth that they write', async () => {
    const { draw, raster } = await openStage(16, 16, samples);
    const painted = async (more: string) => {
      const program = await compileProgram(raster, {
        vertex: `uniform mat4 modelViewProjectionMatrix; in vec3 position;
          void main() { gl_Position = modelViewProjectionMatrix * vec4(position, 1); }`,
        fragment: `out vec4 color; void main() { color = vec4(0, 1, 0, 0.6); ${more} }`,
      });
      return draw(group(sheets([NEAR, FAR]), sheets([MIDDLE], { ...BLENDED, program })), FRONT, ON_BLACK);
    };
    expect((await painted('')).colors()).toEqual([IN_ORDER]);
    expect((await painted('gl_FragDepth = 0.1;')).colors()).toEqual([stacked(BLUE, RED, GREEN)]);
    expect((await painted('if (gl_FragCoord.x > 8.0) discard;')).colors()).toEqual([IN_ORDER, stacked(BLUE, RED)]);
  });

  it('are sorted behind glass too', async () => {
    const { draw } = await openStage(32, 32, samples);
    const pane = () => square({ transmission: 1, roughness: 0 }, { translation: [0, 0, 2] });
    const sorted = await draw(group(sheets([FAR, MIDDLE, NEAR]), pane()), FRONT, ON_BLACK);
    const [red, green, blue] = sorted.at(16, 16);
    expect(red > green && green > blue).toBe(true);
    expect((await draw(group(sheets([MIDDLE, NEAR, FAR]), pane()), FRONT, ON_BLACK)).color).toEqual(sorted.color);
  });
});

describe('the order of blending', () => {
  it('is that of each sample where surfaces cross inside a pixel', async () => {
    const { draw } = await openStage(32, 32, 4);
    // They cross at the middle of column 16.
    const picture = await draw(
      sheets([
        [RED, -1 / 32, 1],
        [BLUE, 1 / 32, -1],
      ]),
      FRONT,
      ON_BLACK,
    );
    expect(picture.row(9).slice(15, 18)).toEqual([61, 107, 153]);
  });

  it.each([1, 3])('holds when %i threads fill their bins many times over', async (threads) => {
    const raster = await openRasterizer({ width: 600, height: 500, threads });
    const copies = 140_000;
    // Between the three sheets that fill the view come more specks than one pass takes.
    const speck = [0.004, 0, 0, 0, 0, 0.004, 0, 0, 0, 0, 1, 0];
    const matrices = new Float32Array(copies * 16);
    for (let i = 0; i < copies; i++) matrices.set([...speck, (i % 400) / 250 - 0.8, i / copies - 0.5, 0.5, 1], i * 16);
    const specks = square({ ...BLENDED, color: [1, 1, 1, 0] }, { instances: { matrices } });
    const floor = square({ shading: 'unlit', color: [0, 0, 0, 1] }, { translation: [0, 0, -2] });
    const scene = group(sheets([NEAR, FAR]), specks, sheets([MIDDLE]), floor);
    const views = [{ camera: FRONT }, { camera: FRONT, viewport: [0, 0, 4, 4], scene: sheets([MIDDLE, NEAR, FAR]) }];
    const { color, stats } = await createRenderer(raster).render(scene, views, ON_BLACK);
    expect([...new Set(new Uint32Array(color.slice().buffer))]).toEqual([
      new Uint32Array(Uint8Array.from(IN_ORDER).buffer)[0],
    ]);
    expect(stats).toMatchObject({ submitted: copies * 2 + 14, drawn: copies * 2 + 14 });
  });

  it('is that of the calls for raster.draw', async () => {
    const raster = await openRasterizer();
    raster.clear({ color: [0, 0, 0, 1] });
    const mesh = raster.createMesh(
      sheets([
        [RED, -0.5],
        [BLUE, 0.5],
      ]).parts[0].geometry,
    );
    raster.draw(mesh, { blend: 'alpha', depthWrite: false });
    expect((await finish(raster)).colors()).toEqual([stacked(RED, BLUE)]);
  });
});
