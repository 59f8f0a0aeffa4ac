import { describe, expect, test } from 'vitest';
import type { JobTexture } from '../../bench/job.js';
import { expectClose } from '../support/assertions.js';
import { across, backdrop, BLUE, bytesOf, GREEN, levels, meshOf, RED, wFromZ } from '../support/meshes.js';
import { render } from '../support/render.js';

const COLUMNS = Array.from({ length: 16 }, (_, x) => (x + 0.5) / 16);

/** Red is 255 × u, to within a level. */
const RAMP: JobTexture = {
  width: 256,
  height: 1,
  data: Uint8Array.from({ length: 1024 }, (_, i) => (i % 4 === 0 ? i / 4 : 255)),
  wrapS: 'clamp',
};

test('vertex colours mix by barycentric weights at pixel centres', async () => {
  const mesh = { ...meshOf('triangles', [0, 0], [32, 0], [0, 32]), colors: Float32Array.of(...RED, ...GREEN, ...BLUE) };
  const picture = await render({ mesh });
  const expected = picture
    .pixels()
    .flatMap(([x, y]) => bytesOf([1 - (x + y + 1) / 32, (x + 0.5) / 32, (y + 0.5) / 32, 1]));
  expectClose(
    picture.pixels().flatMap(([x, y]) => picture.at(x, y)),
    expected,
    1,
  );
});

test('every level of a flat colour comes out exactly', async () => {
  const all = Array.from({ length: 256 }, (_, level) => level);
  const draws = all.map((level) => ({ mesh: meshOf('points', [level + 0.5, 0.5]), color: levels(level, 0, 0, 255) }));
  expect((await render(draws, { width: 256, height: 1 })).row(0)).toEqual(all);
});

test('the vertex colour is multiplied by the draw’s colour', async () => {
  const mesh = { ...backdrop(), colors: across(levels(200, 100, 40, 240)) };
  expect((await render({ mesh, color: [0.5, 0.25, 1, 0.75] })).colors()).toEqual([[100, 25, 40, 180]]);
});

test('a colour outside 0..1 is clamped, not wrapped', async () => {
  const mesh = { ...backdrop(), colors: across([1.5, -0.5, 300, 1]) };
  expect((await render({ mesh })).colors()).toEqual([[255, 0, 255, 255]]);
});

// The left edge of the frame is at w = 1 and the right edge at w = 4.
const inPerspective = (screen: number) => screen / 4 / (1 - screen + screen / 4);

describe.each([
  [undefined, inPerspective],
  ['perspective', inPerspective],
  ['linear', (screen: number) => screen],
] as const)('interpolation %s', (interpolation, weightAt) => {
  const wall = meshOf('triangle-fan', [-1, -1, 1], [4, -4, 4], [4, 4, 4], [-1, 1, 1]);
  const state = { matrix: wFromZ(), interpolation };
  const expected = bytesOf(COLUMNS.map(weightAt));

  test.each(['none', 'premultiplied'] as const)('of colour and alpha, with blend %s', async (blend) => {
    const picture = await render({ mesh: { ...wall, colors: across([0, 0, 0, 0], RED) }, blend, ...state });
    for (const y of [0, 7, 15]) expectClose([...picture.row(y), ...picture.row(y, 3)], [...expected, ...expected], 1);
  });

  test('of texture coordinates', async () => {
    const picture = await render({ mesh: { ...wall, uvs: across([0, 0], [1, 0]) }, texture: RAMP, ...state });
    for (const y of [0, 7, 15]) expectClose(picture.row(y), expected, 1);
  });

  test('of normals', async () => {
    const mesh = { ...wall, normals: across([0, 0, 1], [1, 0, 0]) };
    const picture = await render({ mesh, light: { direction: [1, 0, 0] }, ...state });
    expectClose(picture.row(7), bytesOf(COLUMNS.map(weightAt).map((t) => t / Math.hypot(t, 1 - t))), 1);
  });

  test('along a line', async () => {
    const mesh = { ...meshOf('lines', [-1, 1 / 16, 1], [4, 4 / 16, 4]), colors: Float32Array.of(0, 0, 0, 1, ...RED) };
    expectClose((await render({ mesh, ...state })).row(8).slice(0, 15), expected.slice(0, 15), 1);
  });

  test('is unchanged by clipping', async () => {
    // The far plane, at w = 2, crosses the wall two thirds of the way to the right.
    const mesh = { ...wall, colors: across([0, 0, 0, 1], RED) };
    const picture = await render({ mesh, ...state, matrix: wFromZ(2, -2) });
    expectClose(
      picture.row(7),
      expected.map((level, x) => (x < 11 ? level : 0)),
      1,
    );
  });
});
