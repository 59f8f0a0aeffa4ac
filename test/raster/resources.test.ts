import { describe, expect, test } from 'vitest';
import { pattern, random, torus } from '../../bench/shapes.js';
import { across, backdrop, BLUE, bytesOf, GREEN, meshOf, rectangle, RED } from '../support/meshes.js';
import { block } from '../support/picture.js';
import { finish, IN_WINDOW, openRasterizer } from '../support/render.js';

const LEFT = { ...IN_WINDOW, scissor: [0, 0, 8, 16] } as const;
const RIGHT = { ...IN_WINDOW, scissor: [8, 0, 8, 16] } as const;
const texel = (color: readonly number[]) => ({ width: 1, height: 1, data: Uint8Array.from(bytesOf(color)) });
const screen = () => ({ ...backdrop(), uvs: across([0, 0], [1, 0]) });

describe('mesh.update', () => {
  test('replaces the given fields and keeps the others', async () => {
    const raster = await openRasterizer();
    const mesh = raster.createMesh({ ...backdrop(), colors: across(RED) });
    mesh.update({ positions: rectangle(2, 3, 4, 5).positions });
    raster.draw(mesh, IN_WINDOW);
    const picture = await finish(raster);
    expect(picture.drawn()).toEqual(block(2, 3, 4, 5));
    expect(picture.at(2, 3)).toEqual(bytesOf(RED));
  });

  test('brings a mesh that was out of view into it', async () => {
    const raster = await openRasterizer();
    const mesh = raster.createMesh(rectangle(100, 100, 4, 4));
    mesh.update(rectangle(1, 1, 4, 4));
    raster.draw(mesh, IN_WINDOW);
    expect((await finish(raster)).drawn()).toEqual(block(1, 1, 4, 4));
  });

  test('changes the mode, the indices and the number of vertices, and adds an attribute', async () => {
    const raster = await openRasterizer();
    const mesh = raster.createMesh(backdrop());
    const points = meshOf('points', ...block(0, 2, 9, 1).map(([x, y]) => [x + 0.5, y + 0.5]));
    mesh.update({ ...points, indices: Uint32Array.of(1, 8), colors: block(0, 0, 9, 1).flatMap(() => [...BLUE]) });
    raster.draw(mesh, IN_WINDOW);
    const picture = await finish(raster);
    expect(picture.drawn()).toEqual([
      [1, 2],
      [8, 2],
    ]);
    expect(picture.at(8, 2)).toEqual(bytesOf(BLUE));
  });
});

describe('texture.update', () => {
  test('changes the size and the sampling', async () => {
    const raster = await openRasterizer();
    const texture = raster.createTexture(texel(BLUE));
    texture.update({ width: 2, height: 1, data: Uint8Array.from(bytesOf([...RED, ...GREEN])) });
    texture.update({ magFilter: 'nearest' });
    raster.draw(raster.createMesh(screen()), { ...IN_WINDOW, texture });
    expect((await finish(raster)).colors()).toEqual([RED, GREEN].map(bytesOf));
  });

  test('builds mipmaps for a new filter, and again for new data', async () => {
    const raster = await openRasterizer();
    const stripes = (red: number) => Uint8Array.of(red, 0, 0, 255, 0, 0, 0, 255);
    const mesh = raster.createMesh({ ...backdrop(), uvs: across([0, 0], [100, 0]) });
    const texture = raster.createTexture({ width: 2, height: 1, data: stripes(200), minFilter: 'nearest' });
    texture.update({ minFilter: 'nearest-mipmap-nearest' });
    raster.draw(mesh, { ...LEFT, texture });
    texture.update({ data: stripes(80) });
    raster.draw(mesh, { ...RIGHT, texture });
    expect((await finish(raster)).levels()).toEqual([40, 100]);
  });
});

describe.each([1, 3])('on %i thread(s), a queued draw keeps its data', (threads) => {
  const expected = [RED, GREEN].map(bytesOf);

  test('when the mesh is updated', async () => {
    const raster = await openRasterizer({ threads });
    const mesh = raster.createMesh({ ...rectangle(0, 0, 8, 16), colors: across(RED) });
    raster.draw(mesh, IN_WINDOW);
    mesh.update({ positions: rectangle(8, 0, 8, 16).positions, colors: across(GREEN) });
    raster.draw(mesh, IN_WINDOW);
    expect((await finish(raster)).colors()).toEqual(expected);
  });

  test('when the texture is updated', async () => {
    const raster = await openRasterizer({ threads });
    const [mesh, texture] = [raster.createMesh(screen()), raster.createTexture(texel(RED))];
    raster.draw(mesh, { ...LEFT, texture });
    texture.update({ data: texel(GREEN).data });
    raster.draw(mesh, { ...RIGHT, texture });
    expect((await finish(raster)).colors()).toEqual(expected);
  });

  test('when both are disposed and others take their place', async () => {
    const raster = await openRasterizer({ threads });
    for (const [x, color] of [
      [0, RED],
      [8, GREEN],
    ] as const) {
      const mesh = raster.createMesh({ ...screen(), ...rectangle(x, 0, 8, 16) });
      const texture = raster.createTexture(texel(color));
      raster.draw(mesh, { ...IN_WINDOW, texture });
      mesh.dispose();
      texture.dispose();
    }
    expect((await finish(raster)).colors()).toEqual(expected);
  });

  test('when the caller changes the arrays', async () => {
    const raster = await openRasterizer({ threads });
    const [shape, image] = [screen(), texel(RED)];
    const [mesh, texture] = [raster.createMesh(shape), raster.createTexture(image)];
    shape.positions.fill(0);
    image.data.fill(0);
    raster.draw(mesh, { ...IN_WINDOW, texture });
    expect((await finish(raster)).colors()).toEqual([bytesOf(RED)]);
  });

  test('when memory grows', async () => {
    const raster = await openRasterizer({ threads });
    const mesh = raster.createMesh(screen());
    await raster.finish();
    raster.draw(mesh, { ...LEFT, color: RED });
    const before = raster.memoryBytes;
    const data = new Uint8Array(4096 * 4096 * 4).fill(255);
    raster.draw(mesh, { ...RIGHT, color: GREEN, texture: raster.createTexture({ width: 4096, height: 4096, data }) });
    expect(raster.memoryBytes).toBeGreaterThan(before);
    expect((await finish(raster)).colors()).toEqual(expected);
  });
});

describe('memory is reused', () => {
  const shape = torus(100, 100);
  const image = pattern(512, 512, { minFilter: 'linear-mipmap-linear' });
  const outOfView = { scissor: [0, 0, 0, 0] } as const;

  /** How much memory grows over 60 more rounds, once the first few have taken what they need. */
  async function growth(raster: { memoryBytes: number }, round: () => unknown) {
    for (let i = 0; i < 4; i++) await round();
    const settled = raster.memoryBytes;
    for (let i = 0; i < 60; i++) await round();
    return raster.memoryBytes - settled;
  }

  test.each([true, false])('after dispose, with frames in between: %s', async (drawing) => {
    const raster = await openRasterizer();
    const round = async () => {
      const [mesh, texture] = [raster.createMesh(shape), raster.createTexture(image)];
      if (drawing) raster.draw(mesh, { texture });
      mesh.dispose();
      texture.dispose();
      if (drawing) await raster.finish();
    };
    expect(await growth(raster, round)).toBe(0);
  });

  test('after update', async () => {
    const raster = await openRasterizer();
    const [mesh, texture] = [raster.createMesh(shape), raster.createTexture(image)];
    const round = () => {
      raster.draw(mesh, { texture, ...outOfView });
      mesh.update(shape);
      texture.update(image);
      return raster.finish();
    };
    expect(await growth(raster, round)).toBe(0);
  });

  test('after resize', async () => {
    const raster = await openRasterizer();
    const round = async () => {
      for (const side of [512, 200]) {
        raster.resize(side, side);
        await raster.finish();
      }
    };
    expect(await growth(raster, round)).toBe(0);
  });

  test('by one large texture after many small ones', async () => {
    const raster = await openRasterizer();
    const small = Array.from({ length: 80 }, () => raster.createTexture({ ...image, minFilter: 'linear' }));
    const before = raster.memoryBytes;
    const next = random(1);
    while (small.length > 0) small.splice(Math.floor(next() * small.length), 1)[0].dispose();
    raster.createTexture({ width: 4096, height: 4096, data: new Uint8Array(4096 * 4096 * 4) });
    expect(raster.memoryBytes).toBe(before);
  });

  test('without touching the resources that live on', async () => {
    const raster = await openRasterizer();
    const [mesh, next] = [raster.createMesh(screen()), random(2)];
    const create = (level: number) => {
      const [width, height] = [1 + Math.floor(next() * 90), 1 + Math.floor(next() * 90)];
      return {
        level,
        texture: raster.createTexture({ width, height, data: new Uint8Array(width * height * 4).fill(level) }),
      };
    };
    const live = Array.from({ length: 16 }, (_, i) => create(i));
    for (let level = 16; level < 256; level++) {
      const slot = Math.floor(next() * 16);
      live[slot].texture.dispose();
      live[slot] = create(level);
    }
    live.forEach(({ texture }, y) => raster.draw(mesh, { ...IN_WINDOW, texture, scissor: [0, y, 16, 1] }));
    const picture = await finish(raster);
    expect(live.map((_, y) => [...new Set(picture.row(y))])).toEqual(live.map(({ level }) => [level]));
  });
});
