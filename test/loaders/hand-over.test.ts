// What `renderModel` asks of the renderer, which here draws only the background.
import type * as Rastrum from 'rastrum';
import { cameraMatrix, project, scenePoints } from 'rastrum';
import { type RenderModelOptions, renderModel } from 'rastrum/loaders';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { openRasterizer } from '../support/render.js';
import { numbers } from './gltf-file.js';
import { variedGltf } from './staged-model.js';

const frames = vi.hoisted(
  () => [] as { scene: Rastrum.SceneNode; views: Rastrum.View[]; options: Rastrum.RenderOptions }[],
);

const calls = vi.hoisted(() => [] as string[]);

vi.mock('rastrum', async (importOriginal) => ({
  ...(await importOriginal<typeof Rastrum>()),
  createRenderer: (raster: Rastrum.Rasterizer) => {
    calls.push('create');
    return {
      render(scene: Rastrum.SceneNode, views: Rastrum.View[], options: Rastrum.RenderOptions) {
        frames.push({ scene, views, options });
        raster.clear();
        return raster.finish();
      },
      release: (node?: Rastrum.SceneNode) => calls.push(node ? 'release model' : 'release all'),
    };
  },
}));

const SMALL = { width: 8, height: 8, threads: 1 };

beforeEach(() => void (frames.length = calls.length = 0));

describe('variant', () => {
  it('reaches the renderer, with the materials of that variant alone', async () => {
    await renderModel(variedGltf(), { ...SMALL, variant: 'navy' });
    const [{ scene, options }] = frames;
    expect(options.variant).toBe('navy');
    expect(Object.keys(scene.children[0].parts[0].variants ?? {})).toEqual(['navy']);
  });

  it('lists the known names for one that is not', async () => {
    await expect(renderModel(variedGltf(), { ...SMALL, variant: 'teal' })).rejects.toThrow(
      "there is no variant 'teal'; the model has 'navy', 'pale pink'",
    );
  });
});

describe('environmentMap', () => {
  const environmentMap = { width: 2, height: 1, data: [1, 1, 1, 0, 0, 0] };

  it('reaches the renderer with its rotation, also as the background', async () => {
    await renderModel(variedGltf(), { ...SMALL, environmentMap, environmentRotation: 2, background: 'environment' });
    expect(frames[0].options).toMatchObject({ environment: 1, environmentRotation: 2, background: 'environment' });
    expect(frames[0].options.environmentMap).toBe(environmentMap);
  });

  it('stays with one renderer for a batch, until another takes its place', async () => {
    const raster = await openRasterizer({ width: 8, height: 8 });
    for (const map of [environmentMap, environmentMap, { ...environmentMap }, undefined])
      await renderModel(variedGltf(), { raster, environmentMap: map });
    expect(calls.join(', ')).toBe(
      'create, release model, release model, release all, release model, release all, release all',
    );
  });

  it.each(['x', 'y', 'z', '-x', '-y', '-z'] as const)('stands upright in the same picture with %s up', async (up) => {
    await renderModel(variedGltf(), { ...SMALL, up });
    await renderModel(variedGltf(), { ...SMALL, up, environmentMap });
    await renderModel(variedGltf(), SMALL);
    const [plain, lit] = frames.map(({ scene, views: [{ camera }] }) => {
      const points = Array.from(scenePoints(scene));
      const corners = Array.from({ length: points.length / 3 }, (_, i) => points.slice(i * 3, i * 3 + 3));
      return [
        ...new Set(corners.map((corner) => numbers(project(corner, cameraMatrix(camera), [0, 0, 8, 8])).join())),
      ].sort();
    });
    expect(lit).toEqual(plain);
    // The camera faces the map as it would with +y up.
    const [, turned, usual] = frames.map(({ views }) => numbers(views[0].camera.view).slice(0, 12));
    expect(turned).toEqual(usual);
  });

  it.each<[RenderModelOptions, RegExp]>([
    [{ background: 'environment' }, /needs an environmentMap/],
    [{ environmentMap, lights: 'file' }, /cannot be used together/],
    [{ environmentMap, environmentRotation: NaN }, /environmentRotation/],
    [{ environmentMap: Promise.resolve(environmentMap) as never }, /awaited/],
  ])('refuses %j', (options, message) => expect(renderModel(variedGltf(), options)).rejects.toThrow(message));
});
