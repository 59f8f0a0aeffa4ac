import { describe, expect, test } from 'vitest';
import { expectClose } from '../support/assertions.js';
import { across, backdrop, BLUE, bytesOf, GREEN, levels, meshOf, RED, WHITE } from '../support/meshes.js';
import { block } from '../support/picture.js';
import { render } from '../support/render.js';

const clear = levels(100, 200, 50, 150);

describe.each([1, 4] as const)('with %i sample(s)', (samples) => {
  // The source's alpha is 0.4.
  test.each([
    [undefined, [80, 40, 100, 102]],
    ['none', [80, 40, 100, 102]],
    ['alpha', [92, 136, 70, 192]],
    ['premultiplied', [140, 160, 130, 192]],
    ['additive', [132, 216, 90, 252]],
  ] as const)('blend %s gives %j', async (blend, expected) => {
    const meshes = [backdrop(), meshOf('lines', [0.5, 5.5], [15.5, 5.5]), meshOf('points', [5.5, 5.5])];
    for (const mesh of meshes) {
      const picture = await render({ mesh, color: levels(80, 40, 100, 102), blend }, { clear, samples });
      expectClose(picture.at(5, 5), [...expected], 1);
    }
  });

  test('alpha 0 changes nothing however often it is drawn, and alpha 1 replaces', async () => {
    const layer = (alpha: number) =>
      ({ mesh: backdrop(), color: levels(7, 99, 254, alpha), blend: 'alpha', depthTest: false }) as const;
    const veiled = await render(
      Array.from({ length: 20 }, () => layer(0)),
      { clear, samples },
    );
    expect(veiled.colors()).toEqual([bytesOf(clear)]);
    expect((await render(layer(255), { clear, samples })).colors()).toEqual([[7, 99, 254, 255]]);
  });

  test.each(['additive', 'premultiplied'] as const)('blend %s saturates', async (blend) => {
    const picture = await render(
      { mesh: backdrop(), color: [1, 1, 1, 0.8], blend },
      { clear: [0.9, 0.9, 0.9, 1], samples },
    );
    expect(picture.colors()).toEqual([bytesOf(WHITE)]);
  });

  test('opaque and blended draws land in call order', async () => {
    const picture = await render(
      [
        { mesh: backdrop(0.9), color: RED },
        { mesh: backdrop(0.8), color: [0, 1, 0, 0.4], blend: 'alpha' },
        { mesh: backdrop(0.7), color: BLUE, scissor: [8, 0, 8, 16] },
        { mesh: backdrop(0.75), color: [1, 1, 1, 0.2], blend: 'additive' },
        { mesh: backdrop(0.1), color: [0, 0, 0, 0.2], blend: 'alpha' },
      ],
      { samples },
    );
    expectClose([...picture.at(2, 2), ...picture.at(12, 2)], [163, 122, 41, 255, 0, 0, 204, 255], 1);
  });

  test('triangles of one draw blend in their order', async () => {
    const corners = [
      [0, 0],
      [32, 0],
      [0, 32],
    ];
    const colors = Float32Array.from(
      [
        [1, 0, 0, 0.6],
        [0, 1, 0, 0.6],
      ].flatMap((color) => [...color, ...color, ...color]),
    );
    const mesh = { ...meshOf('triangles', ...corners, ...corners), colors };
    expectClose((await render({ mesh, blend: 'alpha', depthTest: false }, { samples })).at(3, 3), [61, 153, 0, 214], 1);
  });

  describe('the alpha cut-off', () => {
    test('discards colour and depth where alpha is below it', async () => {
      const mesh = { ...backdrop(), colors: across([1, 1, 1, 0], WHITE) };
      const picture = await render({ mesh, alphaCutoff: 0.25 }, { samples });
      expect(picture.drawn()).toEqual(block(4, 0, 12, 16));
      expect([picture.depthAt(3, 0), picture.depthAt(4, 0)]).toEqual([1, 0.5]);
    });

    test.each([0.5, 1])('keeps an alpha equal to %f', async (alpha) => {
      const picture = await render({ mesh: backdrop(), color: [1, 1, 1, alpha], alphaCutoff: alpha }, { samples });
      expect(picture.levels()).toEqual([255]);
    });

    test('shows earlier and later surfaces through a texture’s holes', async () => {
      const texture = {
        width: 2,
        height: 1,
        data: Uint8Array.of(255, 0, 0, 0, 255, 0, 0, 255),
        magFilter: 'nearest',
      } as const;
      const leaf = { mesh: { ...backdrop(0.25), uvs: across([0, 0], [1, 0]) }, texture, alphaCutoff: 0.5 };
      const wall = { mesh: backdrop(0.75), color: GREEN };
      for (const draws of [
        [leaf, wall],
        [wall, leaf],
      ]) {
        const picture = await render(draws, { samples });
        expect([picture.at(7, 7), picture.at(8, 7)]).toEqual([GREEN, RED].map(bytesOf));
      }
    });
  });

  describe('the colour mask', () => {
    test.each([0, 1, 2, 3])('keeps channel %i of what an earlier draw left', async (kept) => {
      const colorMask = [kept !== 0, kept !== 1, kept !== 2, kept !== 3] as const;
      for (const blend of ['none', 'alpha'] as const) {
        const draws = [
          { mesh: backdrop(0.75), color: clear },
          { mesh: backdrop(), colorMask, blend },
        ];
        const expected = bytesOf(clear).map((level, channel) => (channel === kept ? level : 255));
        expect((await render(draws, { samples })).colors()).toEqual([expected]);
      }
    });

    test('with no channel writes depth alone', async () => {
      const picture = await render(
        [
          { mesh: backdrop(0.75), color: RED },
          { mesh: backdrop(0.25), colorMask: [false, false, false, false] },
          { mesh: backdrop(0.5), color: GREEN },
        ],
        { samples },
      );
      expect(picture.colors()).toEqual([bytesOf(RED)]);
      expect(picture.depths()).toEqual([0.25]);
    });
  });
});
