import { createRasterizer } from 'rastrum';
import { describe, expect, test } from 'vitest';
import { across, backdrop, bytesOf, RED, WHITE } from '../support/meshes.js';
import { finish, IN_WINDOW, openRasterizer } from '../support/render.js';

/** The argument that the error must name, and the options that are wrong. */
type Mistake = [name: string, options: object];

const TRIANGLE = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] };
const IMAGE = { width: 2, height: 2, data: new Uint8Array(16).fill(255) };
const BAD_SIDES = [0, -1, 1.5, NaN, 16385];
const named = (name: string, values: unknown[]) => values.map((value): Mistake => [name, { [name]: value }]);

test.each([
  ...named('width', [...BAD_SIDES, undefined]),
  ...named('height', BAD_SIDES),
  ...named('samples', [0, 2, 8]),
  ...named('threads', [0, -1, 1.5]),
])('createRasterizer rejects %s in %o', async (name, options) => {
  await expect(createRasterizer({ width: 4, height: 4, threads: 1, ...options })).rejects.toThrow(name);
});

test.each(BAD_SIDES)('resize refuses a side of %d and keeps its size', async (side) => {
  const raster = await openRasterizer();
  expect(() => raster.resize(side, 4)).toThrow('width');
  expect(() => raster.resize(4, side)).toThrow('height');
  expect(await raster.finish()).toMatchObject({ width: 16, height: 16 });
});

test.each([
  ...named('mode', ['quads']),
  ...named('positions', [[0, 0, 0, 1], 'abc']),
  ...named('colors', [[1, 1, 1, 1, 1, 1, 1, 1, 1]]),
  ...named('uvs', [[0, 0, 1, 1]]),
  ...named('normals', [[0, 0, 1]]),
  ...named('indices', [
    [0, 1],
    [0, 1, 3],
    [0, 1, -1],
    [0, 1, 1.5],
    [0, 1, NaN],
    [0, 1, 2 ** 32],
    Uint16Array.of(0, 1, 65535),
  ]),
])('createMesh and update refuse %s in %o', async (name, options) => {
  const raster = await openRasterizer();
  expect(() => raster.createMesh({ ...TRIANGLE, ...options })).toThrow(name);
  expect(() => raster.createMesh(TRIANGLE).update(options)).toThrow(name);
});

test('an update is held against the fields that it keeps', async () => {
  const raster = await openRasterizer();
  const indexed = raster.createMesh(backdrop());
  const colored = raster.createMesh({ ...backdrop(), colors: across(RED) });
  expect(() => indexed.update(TRIANGLE)).toThrow('indices');
  expect(() => colored.update({ positions: new Float32Array(30) })).toThrow('colors');
  expect(() => raster.createTexture(IMAGE).update({ width: 3 })).toThrow('data');
});

test.each([
  ...named('width', BAD_SIDES),
  ...named('height', BAD_SIDES),
  ...named('data', [new Uint8Array(15)]),
  ...named('minFilter', ['cubic']),
  ...named('magFilter', ['linear-mipmap-linear']),
  ...named('wrapS', ['border']),
  ...named('wrapT', ['border']),
])('createTexture and update refuse %s in %o', async (name, options) => {
  const raster = await openRasterizer();
  expect(() => raster.createTexture({ ...IMAGE, ...options })).toThrow(name);
  expect(() => raster.createTexture(IMAGE).update({ ...IMAGE, ...options })).toThrow(name);
});

test.each<Mistake>([
  ...named('matrix', [[1, 0, 0, 0, 1, 0, 0, 0, 1]]),
  ...named('color', [[1, 0]]),
  ...named('viewport', [
    [0, 0, 4],
    [0, 0, -4, 4],
    [0, NaN, 4, 4],
  ]),
  ...named('scissor', [
    [0, 0, 4],
    [0, 0, 4, -4],
  ]),
  ...named('cull', ['both', 'toString']),
  ...named('frontFace', ['left']),
  ...named('blend', ['multiply']),
  ...named('depthCompare', ['lequal']),
  ...named('depthRange', [[0], [0, NaN]]),
  ...named('clipDepth', ['reversed']),
  ...named('interpolation', ['flat']),
  ...named('lineWidth', [0, -1, NaN]),
  ...named('pointSize', [0, -1, NaN]),
  ...named('polygonOffset', [[1]]),
  ...named('alphaCutoff', [NaN]),
  ...named('colorMask', [[true]]),
  ...named('texture', [{}]),
  ['direction', { light: { direction: [0, 1] } }],
  ['ambient', { light: { direction: [0, 0, 1], ambient: [1] } }],
  ['normalMatrix', { light: { direction: [0, 0, 1], normalMatrix: [1, 0, 0] } }],
])('draw refuses %s in %j, and queues nothing', async (name, options) => {
  const raster = await openRasterizer();
  const mesh = raster.createMesh({ ...backdrop(), normals: across([0, 0, 1]), uvs: across([0, 0]) });
  expect(() => raster.draw(mesh, { ...IN_WINDOW, ...options })).toThrow(name);
  expect((await finish(raster)).drawn()).toEqual([]);
});

test('a light needs normals', async () => {
  const raster = await openRasterizer();
  expect(() => raster.draw(raster.createMesh(TRIANGLE), { light: { direction: [0, 0, 1] } })).toThrow('normals');
});

test.each([...named('color', [[1, 0]]), ...named('depth', [NaN]), ...named('scissor', [[0, 0, 4]])])(
  'clear refuses %s in %o',
  async (name, options) => {
    const raster = await openRasterizer();
    expect(() => raster.clear(options)).toThrow(name);
  },
);

test('a refused update changes nothing', async () => {
  const raster = await openRasterizer();
  const mesh = raster.createMesh({ ...backdrop(), uvs: across([0, 0]) });
  const texture = raster.createTexture(IMAGE);
  expect(() => mesh.update({ colors: across(RED), indices: [0, 1, 9] })).toThrow('indices');
  expect(() => texture.update({ width: 9, data: new Uint8Array(16) })).toThrow('data');
  raster.draw(mesh, { ...IN_WINDOW, texture });
  expect((await finish(raster)).colors()).toEqual([bytesOf(WHITE)]);
});

describe('what has been disposed', () => {
  test('a mesh cannot be drawn or updated', async () => {
    const raster = await openRasterizer();
    const mesh = raster.createMesh(TRIANGLE);
    mesh.dispose();
    expect(() => raster.draw(mesh)).toThrow(/mesh.*disposed/i);
    expect(() => mesh.update(TRIANGLE)).toThrow(/mesh.*disposed/i);
  });

  test('a texture cannot be drawn or updated', async () => {
    const raster = await openRasterizer();
    const [mesh, texture] = [raster.createMesh({ ...backdrop(), uvs: across([0, 0]) }), raster.createTexture(IMAGE)];
    texture.dispose();
    expect(() => raster.draw(mesh, { texture })).toThrow(/texture.*disposed/i);
    expect(() => texture.update(IMAGE)).toThrow(/texture.*disposed/i);
  });

  test('a rasterizer cannot be used', async () => {
    const raster = await openRasterizer();
    const mesh = raster.createMesh(TRIANGLE);
    await raster.dispose();
    expect(() => raster.draw(mesh)).toThrow('disposed');
    expect(() => raster.clear()).toThrow('disposed');
    expect(() => raster.resize(4, 4)).toThrow('disposed');
    expect(() => raster.createMesh(TRIANGLE)).toThrow('disposed');
    expect(() => raster.createTexture(IMAGE)).toThrow('disposed');
    expect(() => raster.readDepth()).toThrow('disposed');
    await expect(raster.finish()).rejects.toThrow('disposed');
  });

  test('disposing again does not free the memory of a newer mesh', async () => {
    const raster = await openRasterizer();
    const old = raster.createMesh(backdrop());
    old.dispose();
    const mesh = raster.createMesh(backdrop());
    old.dispose();
    raster.createMesh({ ...backdrop(), positions: new Float32Array(12) });
    raster.draw(mesh, IN_WINDOW);
    expect((await finish(raster)).colors()).toEqual([bytesOf(WHITE)]);
  });
});

test('the resources of another rasterizer are refused', async () => {
  const [raster, other] = [await openRasterizer(), await openRasterizer()];
  const mesh = raster.createMesh({ ...backdrop(), uvs: across([0, 0]) });
  expect(() => raster.draw(other.createMesh(TRIANGLE))).toThrow('mesh');
  expect(() => raster.draw(mesh, { texture: other.createTexture(IMAGE) })).toThrow('texture');
});
