import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { SceneNode, applyAnimation, createRenderer, fitCamera, sceneBounds } from 'rastrum';
import { loadModel, type Model } from 'rastrum/loaders';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { compareSilhouettes, flipRows } from '../../bench/compare.js';
import { SWIFTSHADER_FLAGS, launchChromium, shouldSkipChromium } from '../support/chromium.js';
import { openRasterizer } from '../support/render.js';

/** Defined by three-page.html. */
declare function drawWithThree(job: object): Promise<string>;

const fromHere = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const FOLDERS: Record<string, string> = {
  models: fromHere('../../../shared/models/gltf'),
  three: fromHere('../../node_modules/three'),
  peers: fromHere('.'),
};
const SIZE = 384;
const LIGHT = { towardsLight: [1, 2, 3], intensity: 2.5 };
const MODELS = [
  { file: 'WaterBottle/WaterBottle.gltf' },
  { file: 'Avocado-WebP/Avocado.glb' },
  { file: 'NormalTangentMirrorTest/NormalTangentMirrorTest.glb' },
  { file: 'MetalRoughSpheresNoTextures/MetalRoughSpheresNoTextures.glb' },
  { file: 'Fox/Fox.glb', seconds: 1.3 },
  { file: 'RiggedFigure/RiggedFigure.glb', seconds: 0.6 },
  { file: 'AnimatedMorphCube/AnimatedMorphCube.glb', seconds: 1.5 },
  { file: 'NegativeScaleTest/NegativeScaleTest.glb' },
];

const hasModels = existsSync(FOLDERS.models);
if (!hasModels) process.stderr.write('The comparison with three.js was skipped: the sample models are absent.\n');

describe.skipIf(!hasModels || shouldSkipChromium())('beside three.js', () => {
  let browser: Browser, page: Page;
  beforeAll(async () => {
    browser = await launchChromium(SWIFTSHADER_FLAGS);
    page = await browser.newPage();
    // Every request is answered from disk, so nothing listens at this address.
    await page.route('http://127.0.0.1/**', (route) => {
      const [, folder, ...rest] = new URL(route.request().url()).pathname.split('/');
      return folder in FOLDERS ? route.fulfill({ path: [FOLDERS[folder], ...rest].join('/') }) : route.abort();
    });
    await page.goto('http://127.0.0.1/peers/three-page.html');
  });
  afterAll(() => browser?.close());

  /** The overlap of the silhouettes, and the mean difference of the colours inside both. */
  async function compare(model: Model, { file, seconds }: (typeof MODELS)[number], light?: typeof LIGHT) {
    const camera = fitCamera(sceneBounds(model.scene), { direction: [0.3, 0.3, 1] });
    const scene = new SceneNode().add(model.scene);
    if (light) {
      const directional = { type: 'directional', intensity: light.intensity } as const;
      scene.add(new SceneNode({ light: directional, translation: light.towardsLight }).lookAt([0, 0, 0]));
    }
    const renderer = createRenderer(await openRasterizer({ width: SIZE, height: SIZE }));
    const { color } = await renderer.render(scene, camera, { environment: 0, shading: light ? undefined : 'unlit' });
    const matrices = { view: [...camera.view], projection: [...camera.projection] };
    const job = { url: `/models/${file}`, size: SIZE, seconds, ...matrices, ...light };
    const theirs = flipRows(
      new Uint8Array(Buffer.from(await page.evaluate((each) => drawWithThree(each), job), 'base64')),
      SIZE,
    );

    const comparison = compareSilhouettes(color, theirs);
    expect(comparison.sharedPixels).toBeGreaterThan(SIZE ** 2 / 50);
    return comparison;
  }

  it.each(MODELS)('draws $file alike', async (entry) => {
    const model = await loadModel(`${FOLDERS.models}/${entry.file}`);
    if (entry.seconds !== undefined) applyAnimation(model.animations[0], entry.seconds);
    const [unlit, lit] = [await compare(model, entry), await compare(model, entry, LIGHT)];
    expect(unlit.overlap).toBeGreaterThanOrEqual(0.99);
    expect(unlit.difference).toBeLessThanOrEqual(2);
    expect(lit.difference).toBeLessThanOrEqual(4);
  });
});
