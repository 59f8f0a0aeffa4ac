import { decode, decodeApng } from 'fast-png';
import jpeg from 'jpeg-js';
import {
  type RenderAnimationOptions,
  type RenderModelOptions,
  renderAnimation,
  renderModel,
  renderTurntable,
} from 'rastrum/loaders';
import { describe, expect, it } from 'vitest';
import { decodeImage } from '../../src/loaders/images/index.js';
import { downsample } from '../../src/picture/supersample.js';
import { quadGlb } from '../loaders/quad-model.js';
import { readPicture, stagedGlb } from '../loaders/staged-model.js';
import { openRasterizer } from '../support/render.js';

const SMALL = { width: 32, height: 32, threads: 1, shading: 'unlit' } as const;
const STAGED = await stagedGlb();
const pixelOf = (data: ArrayLike<number>, x: number, y: number) =>
  Array.from(data).slice((y * 32 + x) * 4, (y * 32 + x + 1) * 4);
const furthest = (a: number[], b: number[]) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

describe('JPEG and WebP', () => {
  it.each([
    [undefined, [255, 255, 255, 255]],
    [
      [0, 0, 1, 1],
      [0, 0, 255, 255],
    ],
    [
      [0, 0, 0, 0.5],
      [127, 127, 127, 255],
    ],
  ])('lays a JPEG with the background %j over white', async (background, corner) => {
    const options = { ...SMALL, camera: 0, background };
    const { data } = jpeg.decode(await renderModel(STAGED, { ...options, imageFormat: 'jpeg' }));
    expect(furthest(pixelOf(data, 0, 0), corner)).toBeLessThan(4);
    expect(furthest(pixelOf(data, 16, 16), readPicture(await renderModel(STAGED, options)).at(16, 16))).toBeLessThan(
      12,
    );
  });

  it('keeps the alpha of WebP, and at quality 100 every pixel', async () => {
    const { pixels } = readPicture(await renderModel(STAGED, SMALL));
    const [lossy, whole] = await Promise.all(
      [undefined, 100].map(
        async (quality) =>
          (await decodeImage(await renderModel(STAGED, { ...SMALL, imageFormat: 'webp', quality }))).data,
      ),
    );
    expect([...lossy].filter((_, i) => i % 4 === 3)).toEqual(pixels.map((pixel) => pixel[3]));
    expect(furthest(pixelOf(lossy, 16, 16), pixels[16 * 32 + 16])).toBeLessThan(6);
    expect([...whole].map((value, i) => (whole[i | 3] ? value : 0))).toEqual(pixels.flat());
  });
});

describe('supersample', () => {
  it('averages in linear light, by alpha', () => {
    const [black, white, red, none] = [
      [0, 0, 0, 255],
      [255, 255, 255, 255],
      [255, 0, 0, 255],
      [0, 255, 0, 0],
    ];
    const color = Uint8Array.from([black, white, red, none, white, black, none, none].flat());
    expect([...downsample({ width: 4, height: 2, color }, 2).color]).toEqual([188, 188, 188, 255, 255, 0, 0, 64]);
  });

  it('leaves every flat colour as it is', () => {
    const color = Uint8Array.from({ length: 2 * 512 * 4 }, (_, i) => i >> 4);
    expect([...downsample({ width: 2, height: 512, color }, 2).color]).toEqual(
      Array.from({ length: 1024 }, (_, i) => i >> 2),
    );
  });

  it.each<[string, string, RenderModelOptions]>([
    ['lines', 'l 1 2', {}],
    ['points', 'p 1 2 3', {}],
    ['edges', 'f 1 2 3', { style: 'wireframe' }],
  ])('keeps the weight of %s, and the size of the rasterizer', async (_, element, options) => {
    const raster = await openRasterizer({ width: 32, height: 32, samples: 4 });
    const model = Buffer.from(`v 0 0 0\nv 1 0 0\nv 0 1 0\n${element}\n`);
    const inks: number[] = [];
    for (const supersample of [1, 3]) {
      const { width, pixels } = readPicture(
        await renderModel(model, { ...options, raster, view: 'front', supersample }),
      );
      expect([width, raster.width]).toEqual([32, 32]);
      inks.push(pixels.reduce((sum, pixel) => sum + pixel[3], 0));
    }
    expect(Math.abs(inks[1] / inks[0] - 1)).toBeLessThan(0.1);
  });
});

describe('depth with 16 bits', () => {
  const DEPTH = { ...SMALL, shading: 'depth', samples: 1, background: [0, 0, 0, 1] } satisfies RenderModelOptions;

  it.each<RenderModelOptions>([
    {},
    { projection: 'orthographic' },
    { layout: 'four-view', width: 33, height: 33 },
    { layout: 'side-by-side' },
  ])('refines the image with 8 bits, given %j', async (options) => {
    const glb = await quadGlb(({ material }) => material.setAlphaMode('BLEND'));
    const coarse = readPicture(await renderModel(glb, { ...DEPTH, ...options })).pixels.map(([grey]) => grey);
    const { depth, channels, data } = decode(await renderModel(glb, { ...DEPTH, ...options, depthBits: 16 }), {
      checkCrc: true,
    });
    expect([depth, channels, data[0]]).toEqual([16, 1, 0]);
    expect(
      furthest(
        Array.from(data, (grey) => grey / 257),
        coarse,
      ),
    ).toBeLessThan(0.6);
    expect(data.some((grey) => grey % 257 !== 0)).toBe(true);
  });
});

describe('renderAnimation', () => {
  it('puts the frames of a turntable into one PNG', async () => {
    const stills: number[][] = [];
    for await (const png of renderTurntable(STAGED, 3, SMALL)) stills.push([...decode(png).data]);
    const { frames } = decodeApng(await renderAnimation(STAGED, { ...SMALL, turntable: 3, fps: 12 }), {
      checkCrc: true,
    });
    expect(frames.map(({ data }) => [...data])).toEqual(stills);
    expect(frames[2]).toMatchObject({ delayNumber: 1, delayDenominator: 12 });
  });

  it('plays an animation from `time`, under a camera that holds all of it', async () => {
    const options = { ...SMALL, camera: 0, fps: 2 };
    const { frames } = decodeApng(await renderAnimation(STAGED, { ...options, time: 0.5 }));
    const stills = await Promise.all([0.5, 1, 1.5].map((time) => renderModel(STAGED, { ...options, time })));
    expect(frames.map(({ data }) => [...data])).toEqual(stills.map((png) => [...decode(png).data]));

    const fitted = decodeApng(await renderAnimation(STAGED, { ...SMALL, view: 'front', fps: 2 })).frames;
    const alphas = fitted.map(({ data }) => Array.from({ length: 32 }, (_, x) => pixelOf(data, x, 16)[3]));
    expect(alphas.map((row) => [row[0], row[4], row[27], row[31]].map((alpha) => alpha === 255))).toEqual([
      [false, true, false, false],
      [false, false, false, false],
      [false, false, false, false],
      [false, false, true, false],
    ]);
  });

  it.each([90, 100])('puts the frames into one WebP of quality %i', async (quality) => {
    const options = { ...SMALL, imageFormat: 'webp', quality } as const;
    const file = Buffer.from(await renderAnimation(STAGED, { ...options, turntable: 3, fps: 30 }));
    expect([file.readUInt32LE(4) + 8, file[20], file.readUIntLE(24, 3)]).toEqual([file.length, 0x12, 31]);
    const durations: number[] = [];
    let at = 44;
    for await (const still of renderTurntable(STAGED, 3, options)) {
      const end = at + 8 + file.readUInt32LE(at + 4);
      expect(file.toString('latin1', at, at + 28)).toMatch(/^ANMF.{20}(ALPH|VP8[ L])$/s);
      expect(file.subarray(at + 24, end)).toEqual(Buffer.from(still.subarray(at + 24 - end)));
      durations.push(file.readUIntLE(at + 20, 3));
      at = end;
    }
    expect([durations, at]).toEqual([[33, 34, 33], file.length]);
  });

  it.each<[RenderAnimationOptions, RegExp]>([
    [{ imageFormat: 'jpeg' }, /cannot be animated/],
    [{ fps: 0 }, /fps/],
    [{ turntable: 0 }, /turntable/],
    [{ animation: 'hop' }, /no animation 'hop'/],
    [{ time: -1e9 }, /limit is 100000/],
    [{ shading: 'depth', depthBits: 16 } as RenderAnimationOptions, /cannot be animated/],
  ])('refuses %j', (options, message) =>
    expect(renderAnimation(STAGED, { ...SMALL, ...options })).rejects.toThrow(message),
  );
});

it.each<[RenderModelOptions, RegExp]>([
  [{ imageFormat: 'gif' as never }, /imageFormat/],
  [{ quality: 0.9 }, /quality/],
  [{ supersample: 1.5 }, /supersample/],
  [{ supersample: 8, width: 4000 }, /32000×256; the limit is 16384/],
  [{ imageFormat: 'webp', width: 16384, height: 1 }, /16383/],
  [{ depthBits: 16 }, /needs shading 'depth'/],
  [{ depthBits: 16, shading: 'depth', imageFormat: 'webp' }, /needs a PNG/],
])('renderModel refuses %j', (options, message) =>
  expect(renderModel(STAGED, { ...SMALL, ...options })).rejects.toThrow(message),
);
