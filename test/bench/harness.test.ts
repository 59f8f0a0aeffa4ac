import { describe, expect, it } from 'vitest';
import { checkColors, checkLikeness, checkSilhouettes } from '../../bench/agreement.js';
import { timeWithBenchmarkJs } from '../../bench/benchmark-js.js';
import { figure, ratio, withGeometricMean, withRatios } from '../../bench/figures.js';
import { stageOf } from '../../bench/profile.js';
import { race, raceDrawers } from '../../bench/race.js';
import { drawChart } from '../../bench/report/chart.js';
import { formatFigure } from '../../bench/report/text.js';
import { relativeImports } from '../../bench/sections/size.js';
import { UNORDERED, WORKLOADS } from '../../bench/workloads.js';

const picture = (covered: number, level = 200) => new Uint8Array(400).fill(level, 0, covered * 4);
const job = { width: 10, height: 10, clear: [0, 0, 0, 0], draws: [] } as const;

describe('figures', () => {
  it('give the median and half the range', () => {
    expect(formatFigure(figure('ms', 30, 18, 20))).toBe('20.0 ms ±30%');
    expect(figure('ms', 1, 2, 4, 9).median).toBe(3);
  });

  it('are divided round by round', () => {
    expect(ratio(figure('ms', 10, 40, 30), figure('ms', 5, 10, 30)).rounds).toEqual([2, 4, 1]);
  });

  it('have ratios, and their geometric mean, only where both sides were measured', () => {
    const row = (peer: number) =>
      withRatios({ peer: figure('ms', peer), us: figure('ms', 1) }, [
        ['peer', 'us'],
        ['absent', 'us'],
      ]);
    const means = withGeometricMean({ a: row(2), b: row(8) })['geometric mean of 2'];
    expect(Object.keys(means)).toEqual(['peer ÷ us']);
    expect(means['peer ÷ us'].median).toBeCloseTo(4);
  });
});

describe('a race', () => {
  it('starts each round with the next contestant', async () => {
    let order = '';
    const contestant = (name: string) => () => [(order += name).length];
    const row = await race({ a: contestant('a'), b: contestant('b') }, 3);
    expect(order).toBe('abbaab');
    expect(row.a.rounds).toEqual([1, 4, 5]);
  });

  it('times nothing when the pictures differ, and closes its drawers', async () => {
    let [closed, timed] = [0, 0];
    const open = (level: number) => () => ({
      drawFrame() {},
      readColor: () => picture(100, level),
      close: () => void closed++,
    });
    const racing = raceDrawers(
      { rounds: 1, frames: 1, seconds: 0 },
      {
        drawers: { a: open(200), b: open(213) },
        check: (pictures) => checkColors(job, pictures),
        timer: async () => [++timed],
      },
    );
    await expect(racing).rejects.toThrow('b and a differ in 100.00%');
    expect([closed, timed]).toEqual([2, 0]);
  });

  it('takes one sample a frame from Benchmark.js, and waits for the frame', async () => {
    let frames = 0;
    const drawFrame = () => new Promise<void>((resolve) => setTimeout(resolve, 20, void frames++));
    const times = await timeWithBenchmarkJs({ drawFrame, readColor: () => picture(0) }, { frames: 3, seconds: 0.01 });
    expect(times).toHaveLength(frames);
    expect(frames).toBeGreaterThanOrEqual(3);
    expect(Math.min(...times)).toBeGreaterThan(15);
  });
});

it('accepts silhouettes within a pixel of each other, in any light, but no different or empty ones', () => {
  expect(checkSilhouettes(10, { a: picture(50), b: picture(50, 255) }).overlap.median).toBe(100);
  expect(() => checkSilhouettes(10, { a: picture(50), b: picture(30) })).toThrow('33.33%');
  expect(checkSilhouettes(10, { a: picture(50), b: picture(40) }).overlap.median).toBe(80);
  expect(() => checkSilhouettes(10, { a: picture(0), b: picture(0) })).toThrow('nothing in common');
});

it('holds a scene against the nearer peer, on the whole and in its worst pixels', () => {
  const limits = { meanLevels: 3, farShare: 0.005 };
  const check = (peer) => () => checkLikeness({ us: picture(100), far: picture(0), near: peer }, limits);
  expect(check(picture(100, 203))).not.toThrow();
  expect(check(picture(100, 204))).toThrow('us and near differ by 4.00 levels');
  expect(check(picture(99))).toThrow('2.00 levels, and 1.00% of their pixels');
});

it('shuffles the triangles of the dense frame, and loses none', () => {
  const [ordered, shuffled] = [WORKLOADS.dense, UNORDERED.shuffled].map((make) =>
    make(0, 400)
      .draws[0].mesh.indices.join()
      .match(/\d+,\d+,\d+/g),
  );
  expect(shuffled).not.toEqual(ordered);
  expect(shuffled.toSorted()).toEqual(ordered.toSorted());
});

it.each([
  ['$assembly/tile/cover/walk', 'wasm://wasm/1', 'tile/cover'],
  ['assembly/simd/recordAt<assembly/layout/Chunk>', 'wasm://wasm/1', 'simd'],
  ['~lib/math/pow', 'wasm://wasm/1', 'shaders and other WASM'],
  ['draw', 'file:///index.js', 'host (JavaScript)'],
])('finds the stage of %s', (functionName, url, stage) => {
  expect(stageOf({ functionName, url })).toBe(stage);
});

it('follows relative imports of every form', () => {
  const source = `import { a } from "./a.js"; import './b.js'; await import("../c.js"); import "node:fs";`;
  expect(relativeImports(source)).toEqual(['./a.js', './b.js', '../c.js']);
});

it('charts times in proportion, and escapes names', () => {
  const row = { 'Rastrum/1': figure('ms', 5), peer: figure('ms', 10), overlap: figure('%', 99) };
  const svg = drawChart([{ title: 'Race', isRace: true, rows: { 'a<b.glb': row } }], 'A machine');
  const widths = [...svg.matchAll(/<rect x.*? width="([\d.]+)"/g)].map(([, width]) => Number(width));
  expect(widths).toEqual([widths[0], 2 * widths[0]]);
  expect(svg).toContain('a&#60;b.glb');
});
