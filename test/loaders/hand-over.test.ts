// What `renderModel` asks of the renderer, which here draws only the background.
import type * as Rastrum from 'rastrum';
import { renderModel } from 'rastrum/loaders';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { variedGltf } from './staged-model.js';

const frames = vi.hoisted(
  () => [] as { scene: Rastrum.SceneNode; views: Rastrum.View[]; options: Rastrum.RenderOptions }[],
);

vi.mock('rastrum', async (importOriginal) => ({
  ...(await importOriginal<typeof Rastrum>()),
  createRenderer: (raster: Rastrum.Rasterizer) => ({
    render(scene: Rastrum.SceneNode, views: Rastrum.View[], options: Rastrum.RenderOptions) {
      frames.push({ scene, views, options });
      raster.clear();
      return raster.finish();
    },
    release() {},
  }),
}));

const SMALL = { width: 8, height: 8, threads: 1 };

beforeEach(() => void (frames.length = 0));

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
