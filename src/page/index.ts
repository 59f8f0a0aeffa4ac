import { createRasterizer } from 'rastrum';
import { checkObject, describe } from '../common/check.js';
import { checkSignal } from '../common/pace.js';
import { CanvasView } from './canvas-view.js';
import type { ModelView, ShowModelOptions, Showable, ViewSettings } from './types.js';

export type { ModelView, ShowModelOptions, ViewSettings };

const views = new WeakMap<HTMLCanvasElement, CanvasView>();

/**
 * Puts a model or a scene on a canvas, where the user can turn it, and resolves once it shows. It takes the place of any
 * view that the canvas has.
 *
 * @example const view = await showModel(document.querySelector('canvas'), 'fox.glb', { shadows: true });
 */
export async function showModel(
  canvas: HTMLCanvasElement,
  source: Showable,
  options: ShowModelOptions = {},
): Promise<ModelView> {
  if ((canvas as Partial<HTMLCanvasElement> | null)?.localName !== 'canvas')
    throw new TypeError(`canvas must be a canvas element, not ${describe(canvas)}`);
  if (!canvas.getContext('2d')) throw new Error('canvas already has a context that is not 2D');
  const { samples = 4, threads, ...rest } = checkObject('options', options);
  checkSignal(rest.signal)?.throwIfAborted();

  void views.get(canvas)?.dispose();
  // The threads start while the file loads.
  const view = new CanvasView(
    canvas,
    createRasterizer({ width: 1, height: 1, samples, threads, memoryLimit: rest.memoryLimit }),
  );
  views.set(canvas, view);
  try {
    if (await view.show(source, rest)) return view;
    throw new DOMException('another view has taken the canvas', 'AbortError');
  } catch (error) {
    await view.dispose();
    throw error;
  }
}
