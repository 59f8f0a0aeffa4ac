import { SceneNode } from 'rastrum';
import { describe, expect, test } from 'vitest';
import { FRONT, group, openStage } from './stage.js';

const [BLACK, WHITE] = [0, 255].map((level) => [level, level, level, 255]);
const decode = (byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
const encode = (light) => 255 * (light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055);

function paint(width, height, texel, settings = {}) {
  const texels = Array.from({ length: width * height }, (_, i) => texel(i % width, Math.floor(i / width)));
  return { width, height, data: Uint8Array.from(texels.flat()), ...settings };
}

/** Fills the view. Without a transform, the texture does so once. */
function screen(material) {
  const positions = [-1, -1, 0, 3, -1, 0, -1, 3, 0];
  const geometry = { positions, uvs: [0, 0, 2, 0, 0, 2], uvs1: [1, 1, -1, 1, 1, -1] };
  return new SceneNode({ parts: [{ geometry, material }] });
}

async function show(material, side = 16) {
  const { renderer } = await openStage(side);
  const { color } = await renderer.render(group(screen(material)), FRONT, { toneMapping: false });
  return Array.from({ length: side * side }, (_, i) => [...color.subarray(4 * i, 4 * i + 4)]);
}

const showMap = (colorMap, side?) => show({ shading: 'unlit', colorMap }, side);
const reds = (pixels, count = 4) => pixels.slice(0, count).map(([red]) => red);
/** Every pixel reads this point. */
const at = (u, v) => [0, 0, 0, 0, u, v];

describe('sRGB maps', () => {
  const pair = (a, b, settings?) => paint(2, 1, (x) => (x ? b : a), settings);

  test.each(['linear', 'linear-mipmap-linear'])('mix black and green to half the light (%s)', async (minFilter) => {
    const map = { texture: pair(BLACK, [0, 255, 0, 255], { minFilter }), transform: at(0.5, 0.5) };
    expect((await showMap(map))[0]).toEqual([0, 188, 0, 255]);
    expect((await show({ shading: 'lambert', color: [0, 0, 0, 1], emissiveMap: map }))[0]).toEqual([0, 188, 0, 255]);
  });

  test('give back every level of an even area, and leave alpha linear', async () => {
    const texture = paint(16, 16, (x, y) => [16 * (15 - y) + x, 255 - x, y, 255]);
    expect(reds(await showMap({ texture }), 256)).toEqual(Array.from({ length: 256 }, (_, level) => level));
    const colorMap = { texture: pair([255, 255, 255, 0], [255, 255, 255, 200]), transform: at(0.5, 0.5) };
    expect((await show({ shading: 'unlit', alphaMode: 'blend', colorMap }))[0]).toEqual([255, 255, 255, 100]);
  });

  test('mix any two levels to within one of the exact light', async () => {
    const pairs = Array.from({ length: 64 }, (_, row) => [36 * (row >> 3), 36 * (row & 7)]);
    const texture = paint(2, 64, (x, y) => [pairs[63 - y][x], 0, 0, 255], { minFilter: 'linear' });
    const errors = (await showMap({ texture, transform: [0.5, 0, 0, 1, 0.25, 0] }, 64)).map(([red], i) => {
      const [[left, right], share] = [pairs[i >> 6], ((i & 63) + 0.5) / 64];
      return Math.abs(red - encode(decode(left) * (1 - share) + decode(right) * share));
    });
    expect(Math.max(...errors)).toBeLessThan(1);
    expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThan(0.5);
  });
});

describe('stripes that are squeezed along their length', () => {
  const stripes = (settings?) => paint(16, 256, (x) => (x & 1 ? WHITE : BLACK), settings);

  test('stay sharp', async () => expect(reds(await showMap({ texture: stripes() }))).toEqual([0, 255, 0, 255]));

  test.each([{ anisotropy: 1 }, { anisotropy: 8 }, { minFilter: 'nearest-mipmap-linear' }])(
    'blur with %o',
    async (settings) => expect(reds(await showMap({ texture: stripes(settings) }))).toEqual([188, 188, 188, 188]),
  );

  test('stay sharp when they cross the screen diagonally', async () => {
    // A step to the right and a step up are both eight texels long, but they nearly coincide.
    const transform = [1, 0.5, 1, -0.5, -0.5 / 16, 0];
    const texture = paint(16, 256, (x) => (x & 2 ? WHITE : BLACK));
    const row = reds(await showMap({ texture, transform: transform.map((it, i) => (i & 1 ? it : it / 2)) }), 8);
    expect([Math.min(...row), Math.max(...row)]).toEqual([0, 255]);
  });

  test('stay sharp in a map of numbers', async () => {
    const occlusionMap = { texture: stripes() };
    const [dark, lit] = reds(await show({ occlusionMap }));
    expect([dark, lit]).toEqual([0, reds(await show({}))[1]]);
  });
});

describe('stripes that are squeezed across', () => {
  const stripes = (settings?) => paint(128, 16, (x) => (x & 4 ? WHITE : BLACK), settings);

  test('average out over the whole footprint', async () => {
    for (const red of reds(await showMap({ texture: stripes() }), 16)) expect(red).toBeCloseTo(188, -0.5);
  });

  test.each(['nearest', 'linear'])('are read at one point without mipmaps (%s)', async (minFilter) => {
    const transform = [1, 0, 0, 1, 2 / 128, 0];
    expect(reds(await showMap({ texture: stripes({ minFilter }), transform }))).toEqual([255, 255, 255, 255]);
  });
});

describe('a map after another', () => {
  const noise = (side, seed, settings?) =>
    paint(side, side, (x, y) => [(x * seed + y * y) % 256, (x * y * seed) % 256, (y * seed) % 256, 255], settings);
  const transform = [3, 0.2, 0, 0.6, -0.4, 0];
  const first = { texture: noise(64, 7), transform };

  test.each([
    ['lies alike', {}],
    ['has another size', { texture: noise(32, 29) }],
    ['wraps otherwise', { texture: noise(64, 29, { wrapS: 'mirror' }) }],
    ['is filtered otherwise', { texture: noise(64, 29, { minFilter: 'linear-mipmap-nearest' }) }],
    ['is shifted', { transform: [3, 0.2, 0, 0.6, -0.4, 0.3] }],
    ['is turned', { transform: [0.2, 3, 0.6, 0, -0.4, 0] }],
    ['has other coordinates', { uvSet: 1 }],
  ])('reads what it would alone if it %s', async (_, difference) => {
    const emissiveMap = { texture: noise(64, 29), transform, ...difference };
    const material = { shading: 'lambert', color: [0, 0, 0, 1], emissiveMap };
    expect(await show({ ...material, colorMap: first })).toEqual(await show(material));
  });
});

test.each([1e9, 1e30])('coordinates that are scaled by %d read the mean of the texture', async (scale) => {
  const texture = paint(8, 8, (x) => (x & 1 ? WHITE : BLACK));
  expect(reds(await showMap({ texture, transform: [scale, 0, 0, scale, 0, 0] }))).toEqual([188, 188, 188, 188]);
});
