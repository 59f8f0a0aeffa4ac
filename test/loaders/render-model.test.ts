import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import jpeg from 'jpeg-js';
import { PROJECTION_NAMES, VIEW_NAMES, createRenderer, fitCamera, sceneBounds, scenePoints } from 'rastrum';
import { type ModelSource, type RenderModelOptions, loadModel, renderModel, renderTurntable } from 'rastrum/loaders';
import { describe, expect, it } from 'vitest';
import { openRasterizer } from '../support/render.js';
import { quadGlb, redAboveBlue, setTexture } from './quad-model.js';
import { readPicture, stagedGlb } from './staged-model.js';

const SAMPLE_MODELS = fileURLToPath(new URL('../../../shared/models/gltf', import.meta.url));

async function draw(source: ModelSource, options: RenderModelOptions = {}) {
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message);
  const png = await renderModel(source, { width: 64, height: 64, threads: 1, onWarning, ...options });
  return { ...readPicture(png), warnings };
}

/** A colour as letters, whatever the lighting: 'r' for red, 'rgb' for grey. */
const hue = (pixel: number[]) => [...'rgb'].filter((_, channel) => pixel[channel] > 60).join('');

describe('renderModel', () => {
  it('draws a PNG texture upright on the chosen background', async () => {
    const picture = await draw(await quadGlb((quad) => setTexture(quad, redAboveBlue())), {
      background: [0x10 / 255, 0xc0 / 255, 0x30 / 255, 1],
    });
    expect(picture.at(0, 0)).toEqual([0x10, 0xc0, 0x30, 255]);
    expect([hue(picture.at(32, 22)), hue(picture.at(32, 42))]).toEqual(['r', 'b']);
  });

  it('multiplies a JPEG texture by the base colour', async () => {
    const yellow = jpeg.encode({ width: 1, height: 1, data: Uint8Array.of(255, 255, 0, 255) }).data;
    const glb = await quadGlb((quad) => {
      setTexture(quad, yellow, 'image/jpeg');
      quad.material.setBaseColorFactor([0, 1, 1, 1]);
    });
    expect(hue((await draw(glb)).at(32, 32))).toBe('g');
  });

  it('shows a white model against the default background', async () => {
    const lines = await quadGlb(({ primitive }) => primitive.setMode(2));
    expect(new Set((await draw(lines)).pixels.map(String)).size).toBeGreaterThan(1);
  });

  it('lights a surface by the way it faces', async () => {
    const tiltedDown = await quadGlb(({ node }) => node.setRotation([Math.sin(0.3), 0, 0, Math.cos(0.3)]));
    expect((await draw(tiltedDown)).at(32, 32)[0]).toBeLessThan((await draw(await quadGlb())).at(32, 32)[0] - 30);
  });

  it.each([
    ['tiny', 1e-6, 0, { width: 64, height: 64 }],
    ['huge, in a wide frame', 1e6, 0, { width: 128, height: 32 }],
    ['far away, in a tall frame', 1, 1e9, { width: 32, height: 128 }],
  ])('frames a model that is %s', async (_, scale, offset, size) => {
    const glb = await quadGlb(({ node }) => node.setScale([scale, scale, scale]).setTranslation([offset, 0, 0]));
    const { width, height, pixels } = await draw(glb, size);
    const covered = pixels.flatMap((pixel, i) => (pixel[3] > 0 ? [{ x: i % width, y: Math.floor(i / width) }] : []));
    expect(covered.length).toBeGreaterThan(Math.min(width, height) ** 2 / 4);
    expect(covered.filter(({ x, y }) => x === 0 || y === 0 || x === width - 1 || y === height - 1)).toEqual([]);
  });

  it('keeps the front of a model whose parent node mirrors it', async () => {
    const glb = await quadGlb(({ document, node, material }) => {
      material.setBaseColorFactor([1, 0, 0, 1]);
      document
        .getRoot()
        .listScenes()[0]
        .addChild(document.createNode().setScale([-1, 1, 1]).addChild(node));
    });
    expect(hue((await draw(glb)).at(32, 32))).toBe('r');
  });

  it('smooths edges over a transparent background without darkening them', async () => {
    const glb = await quadGlb();
    const picture = await draw(glb);
    const edge = picture.pixels.filter(([, , , alpha]) => alpha > 0 && alpha < 255);
    expect(edge.length).toBeGreaterThan(20);
    for (const [red] of edge) expect(Math.abs(red - picture.at(32, 32)[0])).toBeLessThanOrEqual(3);

    const { pixels } = await draw(glb, { samples: 1 });
    expect(new Set(pixels.map((pixel) => pixel[3]))).toEqual(new Set([0, 255]));
  });

  it.each([
    ['OPAQUE', 255],
    ['BLEND', 100],
    ['MASK', 0],
  ] as const)('follows alpha mode %s', async (mode, alpha) => {
    const glb = await quadGlb((quad) => {
      setTexture(quad, redAboveBlue(100));
      quad.material.setAlphaMode(mode);
    });
    expect((await draw(glb)).at(32, 22)[3]).toBe(alpha);
  });

  it.each([
    ...VIEW_NAMES.map((view) => ({ view, projection: undefined })),
    ...PROJECTION_NAMES.map((projection) => ({ view: 'top' as const, projection })),
  ])('reaches view $view with projection $projection', async (names) => {
    const glb = await quadGlb((quad) => {
      setTexture(quad, redAboveBlue());
      quad.material.setDoubleSided(true);
      quad.node.setRotation([0.36, 0.48, 0, 0.8]);
    });
    const { pixels } = await draw(glb, names);

    const { scene } = await loadModel(glb);
    const renderer = createRenderer(await openRasterizer({ width: 64, height: 64, samples: 4 }));
    const { color } = await renderer.render(
      scene,
      fitCamera(sceneBounds(scene), { ...names, points: scenePoints(scene) }),
    );
    expect(pixels.some((pixel) => pixel[3] === 255)).toBe(true);
    expect(Uint8Array.from(pixels.flat())).toEqual(color.slice());
  });

  it('writes the same file on one thread and on three', async () => {
    const glb = await quadGlb((quad) => setTexture(quad, redAboveBlue()));
    const [one, three] = await Promise.all(
      [1, 3].map((threads) => renderModel(glb, { width: 300, height: 200, threads })),
    );
    expect(Buffer.compare(one, three)).toBe(0);
  });

  it.for(['ToyCar', 'WaterBottle'])('draws the sample model %s, textured', async (name, { skip }) => {
    const path = join(SAMPLE_MODELS, name, `${name}.gltf`);
    skip(!existsSync(path), 'the sample models are absent');
    const { pixels } = await draw(path, { width: 200, height: 200 });
    const covered = pixels.filter((pixel) => pixel[3] === 255);
    expect(covered.length).toBeGreaterThan(pixels.length / 8);
    expect(new Set(covered.map(hue)).size).toBeGreaterThanOrEqual(3);
  });

  it.each([0, 1e-3, 2, 5e4, 1e9])('shows a model whose light has intensity %s', async (intensity) => {
    const { at, warnings } = await draw(await stagedGlb(intensity));
    const [red, green] = at(32, 32);
    expect(red).toBeGreaterThan(130);
    expect(red - green).toBeGreaterThan(70);
    expect(warnings).toEqual(intensity > 2 ? [expect.stringContaining('dimmed')] : []);
  });

  it('takes the studio or the lights of the file alone, when asked', async () => {
    const [dark, glaring] = [await stagedGlb(0), await stagedGlb(5e4)];
    expect((await draw(dark, { lights: 'file' })).at(32, 32)).toEqual([0, 0, 0, 255]);
    expect((await draw(glaring, { lights: 'file' })).at(32, 32)[1]).toBeGreaterThan(240);
    expect((await draw(glaring, { lights: 'studio' })).at(32, 32)).toEqual((await draw(dark)).at(32, 32));
  });

  it.each(['y', 'z', '-x'])('stands a model whose up is %s on a shadow', async (up) => {
    const corners = ['0 0 0', '1 0 0', '0 1 0', '1 1 0', '0 0 1', '1 0 1', '0 1 1', '1 1 1'].map((xyz) => `v ${xyz}\n`);
    const faces = ['1 3 4 2', '5 6 8 7', '1 2 6 5', '3 7 8 4', '1 5 7 3', '2 4 8 6'].map((face) => `f ${face}\n`);
    const cube = new TextEncoder().encode([...corners, ...faces].join(''));
    const view = { format: 'obj', up, width: 128, samples: 1 };
    const [shaded, plain] = [await draw(cube, { ...view, shadows: true }), await draw(cube, view)];
    const shadowRows = [];
    for (let y = 0; y < 64; y++)
      for (let x = 0; x < 128; x++) if (plain.at(x, y)[3] === 0 && shaded.at(x, y)[3] > 40) shadowRows.push(y);
    expect(shadowRows.length).toBeGreaterThan(20);
    expect(Math.min(...shadowRows)).toBeGreaterThan(24);
  });

  it('looks through a camera of the file, unstretched, at a moment of an animation', async () => {
    const glb = await stagedGlb();
    expect((await draw(glb, { camera: 'ahead', width: 128 })).box).toEqual([56, 24, 72, 40]);
    expect((await draw(glb, { camera: 0, animation: 'slide', time: 1 })).box).toEqual([40, 24, 56, 40]);
    expect((await draw(glb, { view: 'front', time: 1 })).box).toEqual([3, 3, 61, 61]);
    await expect(draw(glb, { animation: 'jump' })).rejects.toThrow("no animation 'jump'; the model has 0 'slide'");
    await expect(draw(glb, { camera: 0, view: 'top' })).rejects.toThrow('camera and view cannot be used together');
  });

  it('looks from an eye, at a target', async () => {
    const glb = await quadGlb();
    const placed = { eye: [1, 0, 4], target: [1, 0, 0], fovY: Math.PI / 2 };
    expect((await draw(glb, placed)).box).toEqual([16, 24, 32, 40]);
    expect((await draw(glb, { ...placed, projection: 'orthographic' })).box).toEqual([16, 24, 32, 40]);
    expect((await draw(glb, { view: 'front', target: [1, 1, 0] })).box).toEqual([0, 32, 32, 64]);
  });

  it('tells a frame with nothing in it from one that a face fills', async () => {
    const glb = await quadGlb();
    expect((await draw(glb, { view: 'back', background: [1, 1, 1, 1] })).warnings).toEqual(['nothing was drawn']);
    expect((await draw(glb, { eye: [0, 0, 0.5], shading: 'unlit' })).warnings).toEqual([]);
  });

  it('decodes no image that the picture does not need', async () => {
    const glb = await quadGlb(({ document, material }) =>
      material.setNormalTexture(document.createTexture().setImage(new Uint8Array(9)).setMimeType('image/png')),
    );
    expect((await draw(glb)).warnings).toHaveLength(1);
    expect((await draw(glb, { shading: 'lambert' })).warnings).toEqual([]);
  });

  it('leaves a given rasterizer fit for the next model, after a bad one too', async () => {
    const raster = await openRasterizer({ width: 8, height: 8, samples: 4 });
    const glb = await stagedGlb(5e4);
    await expect(draw(glb.subarray(0, 300), { raster })).rejects.toThrow();
    expect((await draw(glb, { raster })).pixels).toEqual((await draw(glb)).pixels);
  });
});

describe('renderTurntable', () => {
  it('turns the model once, inside one frame', async () => {
    const glb = await quadGlb(({ node, material }) => {
      material.setDoubleSided(true);
      node.setScale([4, 1, 1]).setTranslation([50, 0, 9]);
    });
    const widths = [];
    for await (const png of renderTurntable(glb, 6, { view: 'front', width: 64, height: 64, threads: 1 })) {
      const [left, , right] = readPicture(png).box;
      expect(left + right).toBe(64);
      widths.push(right - left);
    }
    expect(widths).toEqual([58, 30, 30, 58, 30, 30]);
  });
});
