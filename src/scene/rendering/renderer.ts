import { checkObject, describe, isArrayLike } from '../../common/check.js';
import { remembered } from '../../common/memoize.js';
import { OutOfMemoryError } from '../../common/memory.js';
import { Pace, type Steps, atOnce, checkSignal, untilAborted } from '../../common/pace.js';
import type { Rasterizer } from '../../raster/types.js';
import type { Camera } from '../../viewing/camera.js';
import { Bvh } from '../picking/bvh.js';
import { pickWith } from '../picking/pick.js';
import { farDepthOf, premultiplied } from './background.js';
import { drawView } from './draw-view.js';
import { RenderListBuilder } from './render-list.js';
import { MAP_NAMES } from './materials.js';
import { SceneNode, checkNode } from '../graph/node.js';
import type { Renderer, View } from './render-types.js';
import { type Settings, colorOf, settingsOf } from './settings.js';
import { Uploads } from './uploads.js';

/** A frame with a signal takes pauses while it is queued, and other frames must wait until it is whole. */
const pausing = new WeakMap<Rasterizer, Promise<void>>();

function listViews(views: Camera | View | readonly View[]): readonly View[] {
  if (views instanceof SceneNode) throw new TypeError('camera must not be a node: use nodeCamera(node)');
  if (isArrayLike(checkObject('camera', views))) return views as readonly View[];
  return ['camera' in views ? views : { camera: views as Camera }];
}

/**
 * Creates a renderer of scenes. It copies each geometry and texture to the rasterizer when it is first drawn, and
 * keeps the copy until `invalidate` or `release`, or until the program has dropped the original.
 *
 * @example
 * const renderer = createRenderer(await createRasterizer({ width: 800, height: 600, samples: 4 }));
 * const frame = await renderer.render(scene, fitCamera(sceneBounds(scene), { aspect: 800 / 600 }));
 */
export function createRenderer(raster: Rasterizer): Renderer {
  if (typeof checkObject('raster', raster).finish !== 'function')
    throw new TypeError(`raster must be the awaited result of createRasterizer(), not ${describe(raster)}`);
  const uploads = new Uploads(raster);
  const renderList = new RenderListBuilder(uploads);
  let bvhs = new WeakMap<object, Bvh>();

  function* queueViews(views: readonly Settings[], frameBackground: ArrayLike<number>): Steps {
    raster.clear({ color: premultiplied(frameBackground), depth: farDepthOf(views[0]) });
    for (const [i, view] of views.entries()) {
      const { background, viewport: scissor } = view;
      if (i > 0 || (background && background !== frameBackground))
        raster.clear({ color: background && premultiplied(background), depth: farDepthOf(view), scissor });
      yield* drawView(raster, uploads, renderList, view, background || frameBackground);
    }
  }

  /** The collector may not yet have found what the program has dropped, so a frame that does not fit starts afresh. */
  function* queue(views: readonly Settings[], background: ArrayLike<number>): Steps {
    const hadCopies = !uploads.isEmpty;
    try {
      yield* queueViews(views, background);
    } catch (error) {
      if (!hadCopies || !(error instanceof OutOfMemoryError)) throw error;
      uploads.dropAll();
      yield* queueViews(views, background);
    }
  }

  return {
    async render(scene, views, options = {}) {
      checkNode('scene', scene);
      const background = colorOf(checkObject('options', options).background ?? undefined);
      const signal = checkSignal(options.signal);
      const settings = Array.from(listViews(views), (view) => settingsOf(view, scene, options));
      const isOpaque = background[3] >= 1 && settings.every((view) => !view.background || view.background[3] >= 1);
      for (let other; (other = pausing.get(raster));) await untilAborted(other, signal);
      signal?.throwIfAborted();

      let resume = (): void => {};
      if (signal) pausing.set(raster, new Promise((resolve) => (resume = resolve)));
      try {
        if (signal) await new Pace(signal).run(queue(settings, background));
        else atOnce(queue(settings, background));
      } catch (error) {
        // Half a scene must not turn up in the rasterizer's next frame.
        raster.clear();
        throw error;
      } finally {
        pausing.delete(raster);
        resume();
      }
      return raster.finish({ unpremultiply: !isOpaque, signal });
    },

    pick(...given) {
      return pickWith((geometry) => remembered(bvhs, geometry, () => new Bvh(geometry)), ...given);
    },

    invalidate(data) {
      if (!('positions' in checkObject('data', data) || 'data' in data))
        throw new TypeError(
          'data must be a geometry, a texture or an environment map; nodes and materials are read at every frame',
        );
      uploads.drop(data);
      bvhs.delete(data);
    },

    release(root) {
      if (root === undefined) {
        bvhs = new WeakMap();
        return uploads.dropAll();
      }
      for (const node of checkNode('node', root).traverse()) {
        for (const { geometry, material, variants = {} } of node.parts) {
          uploads.drop(geometry);
          bvhs.delete(geometry);
          for (const each of [material, ...Object.values(variants)])
            for (const name of MAP_NAMES) if (each?.[name]) uploads.drop(each[name].texture);
        }
      }
    },
  };
}
