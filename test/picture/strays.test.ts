import { describe, expect, it } from 'vitest';
import { ball, draw, objOf, plyOf } from './clouds.js';

const triangle = ([x, y, z]: number[], side = 0.1) => [
  [x, y, z],
  [x + side, y, z],
  [x, y + side, z],
];
const SHARDS = ball(600).map((corner) => triangle(corner));
const FAR = [
  [300, 20, -40],
  [-150, 90, 200],
  [1e12, 0, 0],
];
const sheet = (x: number, top: number, bottom: number, z: number) => [
  [-x, bottom, z],
  [x, bottom, z],
  [x, top, -z],
  [-x, top, -z],
];

describe('strays are left out, with a warning', () => {
  it.each([{}, { shading: 'depth' }, { layout: 'four-view' }, { eye: [3, 3, 3] }] as const)('%j', async (options) => {
    const { png, warnings } = await draw(plyOf([...FAR, ...ball(500)]), { pointSize: 2, ...options });
    expect(png).toBe((await draw(plyOf(ball(500)), { pointSize: 2, ...options })).png);
    expect(warnings).toEqual([expect.stringMatching(/bulk of the model is framed, and 3 strays/)]);
  });

  it.each([
    ['loose triangles', FAR.map((corner) => triangle(corner, 1))],
    ['a spike', [[...SHARDS[0].slice(1), FAR[0]]]],
  ])('%s', async (_, strays) => {
    const { png, warnings } = await draw(objOf([...strays, ...SHARDS]));
    expect(png).toBe((await draw(objOf(SHARDS))).png);
    expect(warnings).toHaveLength(1);
  });

  it('a thin haze, and one point beside a few', async () => {
    const haze = ball(50).map((point, i) => point.map((value) => value * (10 + i)));
    expect((await draw(plyOf([...ball(5000), ...haze]))).warnings[0]).toMatch(/ 50 strays/);
    expect((await draw(plyOf([...ball(30), FAR[0]]))).warnings[0]).toMatch(/ 1 stray /);
  });
});

describe('a model is framed whole', () => {
  it.each([
    ['on a wide floor', objOf([...SHARDS, sheet(200, -1, -1, 200)])],
    ['on a mast', objOf([...SHARDS, sheet(0.1, -1, -80, 0)])],
    ['with an aerial', objOf([...SHARDS, [...SHARDS[0].slice(1), [0, 20, 0]]])],
    ['with a plain neighbour', objOf([...SHARDS, triangle([20, 0, 0], 2)])],
    ['with a tail of points', plyOf([...ball(5000), ...Array.from({ length: 90 }, (_, i) => [1 + i / 9, 0, 0])])],
    ['in two clouds', plyOf([...ball(960), ...ball(40).map(([x, y, z]) => [x + 50, y, z])])],
    ['with a point that is near', plyOf([...ball(500), [4, 0, 0]])],
  ])('%s', async (_, file) => {
    expect((await draw(file)).warnings).toEqual([]);
  });

  it.each([{ keepStrays: true }, { target: FAR[0] }])('with %j', async (options) => {
    const { drawn, warnings } = await draw(plyOf([...ball(500), ...FAR.slice(0, 2)]), options);
    expect(drawn.length).toBeLessThan(50);
    expect(warnings).toEqual([]);
  });
});
