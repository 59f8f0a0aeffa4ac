import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decode } from 'fast-png';
import jpeg from 'jpeg-js';
import { PROJECTION_NAMES, VIEW_NAMES, createRenderer, fitCamera, sceneBounds } from 'rastrum';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { readGlb } from '../../src/loaders/gltf.js';
import { quadGlb, redAboveBlue, setTexture } from '../loaders/quad-model.js';
import { openRasterizer } from '../support/render.js';

const COMMAND = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const SAMPLE_MODELS = fileURLToPath(new URL('../../../shared/models/gltf', import.meta.url));

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'rastrum-'));
});
afterEach(() => rmSync(folder, { recursive: true }));

function rastrum(...args: string[]) {
  return spawnSync(process.execPath, [COMMAND, ...args], { cwd: folder, encoding: 'utf8', timeout: 50_000 });
}

function renderFile(model: string, ...args: string[]) {
  expect(rastrum('render', model, '-o', 'out.png', ...args)).toMatchObject({ status: 0, stderr: '' });
  const file = readFileSync(join(folder, 'out.png'));
  const { width, height, data } = decode(file);
  const pixels = Array.from({ length: width * height }, (_, i) => [...data.subarray(i * 4, i * 4 + 4)]);
  return { file, width, height, pixels, at: (x: number, y: number) => pixels[y * width + x] };
}

function renderGlb(glb: Uint8Array, ...args: string[]) {
  writeFileSync(join(folder, 'model.glb'), glb);
  return renderFile('model.glb', '--size', '64x64', ...args);
}

/** A colour as letters, whatever the lighting: 'r' for red, 'rgb' for grey. */
const hue = (pixel: number[]) => [...'rgb'].filter((_, channel) => pixel[channel] > 60).join('');

describe('rastrum render', () => {
  it('writes an 800x600 picture named after the model by default', async () => {
    writeFileSync(join(folder, 'a model.glb'), await quadGlb());
    expect(rastrum('render', 'a model.glb').status).toBe(0);
    expect(decode(readFileSync(join(folder, 'a model.png')))).toMatchObject({ width: 800, height: 600 });
  });

  it('draws a PNG texture upright on the chosen background', async () => {
    const picture = renderGlb(await quadGlb((quad) => setTexture(quad, redAboveBlue())), '--background', '#10c030');
    expect(picture.at(0, 0)).toEqual([0x10, 0xc0, 0x30, 255]);
    expect([hue(picture.at(32, 22)), hue(picture.at(32, 42))]).toEqual(['r', 'b']);
  });

  it('multiplies a JPEG texture by the base colour', async () => {
    const yellow = jpeg.encode({ width: 1, height: 1, data: Uint8Array.of(255, 255, 0, 255) }).data;
    const glb = await quadGlb((quad) => {
      setTexture(quad, yellow, 'image/jpeg');
      quad.material.setBaseColorFactor([0, 1, 1, 1]);
    });
    expect(hue(renderGlb(glb).at(32, 32))).toBe('g');
  });

  it('shows a white model against the default background', async () => {
    const lines = await quadGlb(({ primitive }) => primitive.setMode(2));
    expect(new Set(renderGlb(lines).pixels.map(String)).size).toBeGreaterThan(1);
  });

  it('lights a surface by the way it faces', async () => {
    const tiltedDown = await quadGlb(({ node }) => node.setRotation([Math.sin(0.3), 0, 0, Math.cos(0.3)]));
    expect(renderGlb(tiltedDown).at(32, 32)[0]).toBeLessThan(renderGlb(await quadGlb()).at(32, 32)[0] - 30);
  });

  it.each([
    ['tiny', 1e-6, 0, '64x64'],
    ['huge, in a wide frame', 1e6, 0, '128x32'],
    ['far away, in a tall frame', 1, 1e9, '32x128'],
  ])('frames a model that is %s', async (_, scale, offset, size) => {
    const glb = await quadGlb(({ node }) => node.setScale([scale, scale, scale]).setTranslation([offset, 0, 0]));
    const { width, height, pixels } = renderGlb(glb, '--size', size, '--background', 'transparent');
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
    expect(hue(renderGlb(glb).at(32, 32))).toBe('r');
  });

  it('smooths edges over a transparent background without darkening them', async () => {
    const glb = await quadGlb();
    const picture = renderGlb(glb, '--background', 'transparent');
    const edge = picture.pixels.filter(([, , , alpha]) => alpha > 0 && alpha < 255);
    expect(edge.length).toBeGreaterThan(20);
    for (const [red] of edge) expect(Math.abs(red - picture.at(32, 32)[0])).toBeLessThanOrEqual(3);

    const { pixels } = renderGlb(glb, '--background', 'transparent', '--samples', '1');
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
    expect(renderGlb(glb, '--background', 'transparent').at(32, 22)[3]).toBe(alpha);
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
    const flags = Object.entries(names).flatMap(([flag, name]) => (name ? [`--${flag}`, name] : []));
    const { pixels } = renderGlb(glb, '--background', 'transparent', ...flags);

    const scene = await readGlb(glb);
    const renderer = createRenderer(await openRasterizer({ width: 64, height: 64, samples: 4 }));
    const { color } = await renderer.render(scene, fitCamera(sceneBounds(scene), names));
    expect(pixels.some((pixel) => pixel[3] === 255)).toBe(true);
    expect(Uint8Array.from(pixels.flat())).toEqual(color.slice());
  });

  it('writes the same file on one thread and on three', async () => {
    const glb = await quadGlb((quad) => setTexture(quad, redAboveBlue()));
    const [one, three] = ['1', '3'].map((threads) => renderGlb(glb, '--size', '300x200', '--threads', threads).file);
    expect(one.equals(three)).toBe(true);
  });

  it.for(['ToyCar', 'WaterBottle'])('draws the sample model %s, textured', (name, { skip }) => {
    const path = join(SAMPLE_MODELS, name, `${name}.gltf`);
    skip(!existsSync(path), 'the sample models are absent');
    const { pixels } = renderFile(path, '--size', '200x200', '--background', 'transparent');
    const covered = pixels.filter((pixel) => pixel[3] === 255);
    expect(covered.length).toBeGreaterThan(pixels.length / 8);
    expect(new Set(covered.map(hue)).size).toBeGreaterThanOrEqual(3);
  });
});

describe('rastrum render, given bad input', () => {
  function expectRefusal(args: string[], message: RegExp) {
    writeFileSync(join(folder, 'out.png'), 'earlier');
    const { status, stderr } = rastrum('render', '-o', 'out.png', ...args);
    expect(status).toBe(1);
    expect(stderr).toMatch(message);
    expect(stderr.trim().split('\n')).toHaveLength(1);
    expect(readFileSync(join(folder, 'out.png'), 'utf8')).toBe('earlier');
  }

  it.each([
    [['absent.glb'], /absent\.glb: no such file/],
    [['model.glb', '--size', '0x5'], /--size/],
    [['model.glb', '--size', '1000000x10'], /width/],
    [['model.glb', '--background', 'mauve'], /--background/],
    [['model.glb', '--view', 'sideways'], /--view.*isometric/],
    [['model.glb', '--projection', 'fisheye'], /--projection.*cabinet/],
    [['model.glb', '--view', 'isometric', '--projection', 'cabinet'], /only one of them/],
    [['model.glb', '--samples', '2'], /--samples/],
    [['model.glb', '--threads', '0'], /--threads/],
    [['model.glb', '-o', 'model.glb'], /must end in \.png/],
    [['model.glb', '-o', 'absent/out.png'], /absent\/out\.png: no such file or folder/],
  ])('refuses the arguments %j', async (args, message) => {
    writeFileSync(join(folder, 'model.glb'), await quadGlb());
    expectRefusal(args, message);
  });

  it.each([
    ['a web page', async () => '<html>\nNot found</html>', /model\.glb: not a glTF file/],
    ['other JSON', async () => '{ "name": "something else" }', /model\.glb: not a glTF file/],
    ['half a file', async () => (await quadGlb()).subarray(0, 300), /model\.glb: the file is cut short/],
    ['a scene without meshes', () => quadGlb(({ node }) => node.setMesh(null)), /model\.glb: .*nothing to draw/],
    ['a bad texture', () => quadGlb((quad) => setTexture(quad, new Uint8Array(9))), /texture paint: not a PNG or JPEG/],
    ['a bad index', () => quadGlb(({ primitive }) => primitive.getIndices()?.setScalar(0, 4)), /index 4 is past/],
  ])('refuses %s', async (_, createFile, message) => {
    writeFileSync(join(folder, 'model.glb'), await createFile());
    expectRefusal(['model.glb'], message);
  });
});
