import { describe, expect, test } from 'vitest';
import type { JobTexture, MinFilter, Sampler } from '../../bench/job.js';
import { random } from '../../bench/shapes.js';
import { expectClose } from '../support/assertions.js';
import { across, backdrop, levels, meshOf, rectangle } from '../support/meshes.js';
import { render } from '../support/render.js';

const NEAREST = { minFilter: 'nearest', magFilter: 'nearest' } as const;
const MIPMAP_FILTERS: MinFilter[] = [
  'nearest-mipmap-nearest',
  'linear-mipmap-nearest',
  'nearest-mipmap-linear',
  'linear-mipmap-linear',
];

function redTexture(width: number, height: number, reds: number[], sampler: Partial<Sampler> = {}): JobTexture {
  return { width, height, data: Uint8Array.from(reds.flatMap((red) => [red, 0, 0, 255])), ...sampler };
}

/** Fills a frame with the part of a texture from (u0, v0) to (u1, v1). */
function show(texture: JobTexture, [u0, v0, u1, v1]: number[], width: number, height: number) {
  const mesh = { ...rectangle(0, 0, width, height), uvs: Float32Array.of(u0, v0, u1, v0, u1, v1, u0, v1) };
  return render({ mesh, texture }, { width, height });
}

describe.each(['nearest', 'linear', ...MIPMAP_FILTERS] as const)('with filter %s', (minFilter) => {
  test.each([
    [1, 1],
    [2, 2],
    [1, 7],
    [5, 3],
    [37, 53],
    [64, 16],
  ])('a %i × %i texture drawn at its own size is copied, row 0 at the bottom', async (width, height) => {
    const next = random(width);
    const data = Uint8Array.from({ length: width * height * 4 }, () => next() * 256);
    const picture = await show({ width, height, data, minFilter }, [0, 0, 1, 1], width, height);
    expectClose(
      picture.pixels().flatMap(([x, y]) => picture.at(x, y)),
      [...data],
      1,
    );
  });

  test.each([
    [1, 1],
    [7, 1],
    [3, 5],
    [37, 53],
  ])('a flat %i × %i texture stays flat at any distance', async (width, height) => {
    const data = Uint8Array.from({ length: width * height * 4 }, (_, i) => [255, 201, 7, 128][i % 4]);
    for (const repeats of [0.3, 2.7, 11, 5000]) {
      const picture = await show({ width, height, data, minFilter }, [-repeats, 0, repeats, repeats], 16, 16);
      expect(picture.colors()).toEqual([[255, 201, 7, 128]]);
    }
  });
});

test.each([
  [16384, 1],
  [1, 16384],
])('the last texel of a %i × %i texture is reached', async (width, height) => {
  const reds = Array.from({ length: 16384 }, (_, i) => i % 251);
  const start = 1 - 4 / 16384;
  const picture = await show(redTexture(width, height, reds, NEAREST), [start, start, 1, 1], 4, 4);
  expect([0, 1, 2, 3].map((i) => picture.at(i, i)[0])).toEqual(reds.slice(-4));
});

describe('magnification', () => {
  test('nearest repeats texels', async () => {
    const picture = await show(redTexture(2, 1, [40, 200], { magFilter: 'nearest' }), [0, 0, 1, 1], 8, 1);
    expect(picture.row(0)).toEqual([40, 40, 40, 40, 200, 200, 200, 200]);
  });

  test('is linear and repeats by default', async () => {
    const picture = await show(redTexture(2, 1, [40, 200]), [0, 0, 1, 1], 8, 1);
    expectClose(picture.row(0), [100, 60, 60, 100, 140, 180, 180, 140], 1);
  });

  test('linear weighs four texels', async () => {
    const picture = await show(
      redTexture(2, 2, [0, 64, 128, 240], { minFilter: 'nearest' }),
      [0.25, 0.25, 0.75, 0.75],
      2,
      2,
    );
    expectClose([...picture.row(0), ...picture.row(1)], [51, 89, 121, 171], 1);
  });
});

describe('minification', () => {
  // Levels 1 to 3 are [160, 40, 200, 0], [100, 100] and [100].
  const stripes = [240, 80, 0, 80, 160, 240, 0, 0];
  const texture = (minFilter: MinFilter) =>
    redTexture(
      8,
      8,
      Array.from({ length: 64 }, (_, i) => stripes[i % 8]),
      { minFilter, magFilter: 'nearest' },
    );

  // u stays at 1.75 texels, while the step in v sets the level of detail. There, levels 0 to 2 give
  // 80, 160 and 100 from the nearest texel, and 60, 115 and 100 from the two around it.
  test.each([
    ['nearest', [80, 80, 80, 80, 80, 80]],
    ['linear', [80, 60, 60, 60, 60, 60]],
    ['nearest-mipmap-nearest', [80, 160, 160, 160, 100, 100]],
    ['linear-mipmap-nearest', [80, 115, 115, 115, 100, 100]],
    ['nearest-mipmap-linear', [80, 140, 160, 145, 115, 100]],
    ['linear-mipmap-linear', [80, 101, 115, 111, 104, 100]],
  ] as const)('%s at levels of detail -1, 0.75, 1, 1.25, 1.75 and 9 gives %j', async (minFilter, expected) => {
    const reds: number[] = [];
    for (const detail of [-1, 0.75, 1, 1.25, 1.75, 9]) {
      const picture = await show(texture(minFilter), [1.75 / 8, 0, 1.75 / 8, 2 ** detail], 8, 8);
      reds.push(picture.at(3, 3)[0]);
    }
    expectClose(reds, [...expected], 2);
  });

  test('goes by the axis that shrinks most', async () => {
    const picture = await show(texture('nearest-mipmap-nearest'), [0, 0, 1, 0.01], 4, 4);
    expect(picture.row(1)).toEqual([160, 40, 200, 0]);
  });

  test('an oblong texture’s levels go on to a single texel', async () => {
    const oblong = redTexture(8, 2, [...stripes, ...stripes.map(() => 0)], { minFilter: 'nearest-mipmap-nearest' });
    expect((await show(oblong, [0, 0, 100, 100], 4, 4)).levels()).toEqual([50]);
  });
});

describe.each([
  ['repeat', [0, 80, 240, 0, 80, 240, 0, 80, 240], [40, 160, 120, 40, 160, 120, 40, 160, 120]],
  ['clamp', [0, 0, 0, 0, 80, 240, 240, 240, 240], [0, 0, 0, 40, 160, 240, 240, 240, 240]],
  ['mirror', [240, 80, 0, 0, 80, 240, 240, 80, 0], [160, 40, 0, 40, 160, 240, 160, 40, 0]],
] as const)('wrap %s', (wrap, atTexels, betweenTexels) => {
  const other = wrap === 'clamp' ? 'repeat' : 'clamp';

  test.each([
    ['nearest', 0, atTexels],
    ['linear', 0, atTexels],
    ['linear', 1 / 6, betweenTexels],
  ] as const)('in u and in v, filter %s, shifted by %f', async (filter, shift, expected) => {
    const sampler = { minFilter: filter, magFilter: filter };
    const [from, to] = [shift - 1, shift + 2];
    const wide = await show(
      redTexture(3, 1, [0, 80, 240], { ...sampler, wrapS: wrap, wrapT: other }),
      [from, 0, to, 1],
      9,
      1,
    );
    const tall = await show(
      redTexture(1, 3, [0, 80, 240], { ...sampler, wrapS: other, wrapT: wrap }),
      [0, from, 1, to],
      1,
      9,
    );
    expectClose(wide.row(0), [...expected], 1);
    expectClose(
      tall.pixels().map(([x, y]) => tall.at(x, y)[0]),
      [...expected],
      1,
    );
  });

  test('a thousand repeats away', async () => {
    const picture = await show(redTexture(3, 1, [0, 80, 240], { ...NEAREST, wrapS: wrap }), [999, 0, 1002, 1], 9, 1);
    expect(picture.row(0)).toEqual(wrap === 'clamp' ? atTexels.map(() => 240) : atTexels);
  });

  test.each([1e30, -1e30, Infinity, NaN])('reads nothing but the texture at a coordinate of %d', async (value) => {
    for (const minFilter of ['nearest', 'linear', 'linear-mipmap-linear'] as const) {
      const texture = redTexture(3, 2, [90, 90, 90, 90, 90, 90], { minFilter, wrapS: wrap, wrapT: wrap });
      expect((await show(texture, [0, value, value, 1], 8, 8)).colors()).toEqual([[90, 0, 0, 255]]);
    }
  });
});

test('a fragment is vertex colour × colour × texel, with no colour-space conversion', async () => {
  const texture = { width: 1, height: 1, data: Uint8Array.of(200, 128, 255, 160) };
  const mesh = { ...backdrop(), colors: across([0.5, 1, 0.2, 0.5]), uvs: across([0, 0]) };
  expectClose((await render({ mesh, texture, color: levels(255, 128, 255, 128) })).at(5, 5), [100, 64, 51, 40], 1);
});

test('lines and points are textured', async () => {
  const texture = redTexture(4, 1, [10, 20, 30, 40], NEAREST);
  const line = { ...meshOf('lines', [0, 0.5], [8, 0.5]), uvs: Float32Array.of(0, 0, 2, 0) };
  const point = { ...meshOf('points', [8, 8]), uvs: Float32Array.of(0.6, 0) };
  const picture = await render([
    { mesh: line, texture },
    { mesh: point, texture, pointSize: 4 },
  ]);
  expect(picture.row(0).slice(0, 6)).toEqual([10, 20, 30, 40, 10, 20]);
  expect(picture.row(8).slice(6, 10)).toEqual([30, 30, 30, 30]);
});
