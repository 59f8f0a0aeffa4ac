// Makes a scope's canvases answer `getContext` with our contexts, and keeps those in step with their size.
import { Drawable, drawableOf, versionOf, type DrawableOptions } from '../drawable.js';
import { AFTER_EACH_TASK, type Compositor, compositorOfDocument } from './compositor.js';
import { afterSetter, patchConstructor, patchMethod, type Scope } from './patch.js';
import type { Context2D } from './painter.js';
import { CanvasScreen } from './screen.js';

type DomCanvas = HTMLCanvasElement | OffscreenCanvas;

export interface Installation extends DrawableOptions {
  /** The versions that we answer for. */
  readonly versions: Set<1 | 2>;
  readonly endWarmUp: (() => void) | undefined;
}

const SIDES = ['width', 'height'];

const resize = (canvas: DomCanvas): void => drawableOf(canvas)?.resize();

/** False in jsdom and its kin, and where a test has put a mock in the 2D context's place. */
export const canPaint = (scope: Scope): boolean => typeof scope.OffscreenCanvasRenderingContext2D === 'function';

function patchCanvas(
  prototype: DomCanvas,
  installation: Installation,
  compositorOf: ((canvas: DomCanvas) => Compositor | undefined) | undefined,
): void {
  const withOtherContext = new WeakSet<DomCanvas>();

  patchMethod(prototype, 'getContext', (canvas, args, native) => {
    const [kind, attributes] = args;
    const existing = drawableOf(canvas);
    if (existing) return existing.getContext(kind);

    const version = versionOf(kind);
    if (!version || !installation.versions.has(version) || withOtherContext.has(canvas)) {
      const context = native.apply(canvas, args);
      if (context) withOtherContext.add(canvas);
      return context;
    }

    // An opaque canvas is cheaper to composite.
    const { alpha = true } = (attributes ?? {}) as WebGLContextAttributes;
    const painter = compositorOf && (native.call(canvas, '2d', { alpha }) as Context2D | null);
    // The canvas got a context of another kind before we came.
    if (painter === null) return native.apply(canvas, args);
    installation.endWarmUp?.();
    const drawable = new Drawable(canvas, version, attributes, installation);
    if (painter) drawable.screen = new CanvasScreen(drawable, painter, compositorOf?.(canvas));
    return drawable.getContext(kind);
  });

  for (const side of SIDES) afterSetter(prototype, side, resize);
}

function patchElements(
  prototype: HTMLCanvasElement,
  installation: Installation,
  compositor: Compositor | undefined,
): void {
  patchCanvas(prototype, installation, compositor && (() => compositor));
  const namePlaces = { setAttribute: 0, removeAttribute: 0, setAttributeNS: 1, removeAttributeNS: 1 };
  for (const [method, place] of Object.entries(namePlaces)) {
    patchMethod(prototype, method, (canvas, args, native) => {
      native.apply(canvas, args);
      if (SIDES.includes(String(args[place]).toLowerCase())) resize(canvas);
    });
  }
}

function patchOffscreenCanvases(
  scope: Scope,
  prototype: OffscreenCanvas,
  installation: Installation,
  shown: Compositor,
): void {
  // Nothing tells whether one has a placeholder on the page, but those that come from the constructor have none.
  const unseen = new WeakSet<object>();
  patchConstructor(scope, 'OffscreenCanvas', (args, make) => {
    const canvas = make(args);
    unseen.add(canvas);
    return canvas;
  });
  const compositorOf = (canvas: DomCanvas): Compositor | undefined => (unseen.has(canvas) ? undefined : shown);
  patchCanvas(prototype, installation, canPaint(scope) ? compositorOf : undefined);
}

export function patchCanvases(scope: Scope, installation: Installation): void {
  const compositor = scope.HTMLCanvasElement && canPaint(scope) ? compositorOfDocument(scope) : undefined;
  if (scope.HTMLCanvasElement) patchElements(scope.HTMLCanvasElement.prototype, installation, compositor);
  // A worker may wait for its frames, since that holds up no page.
  const ofOffscreens = compositor?.pacer ? compositor : AFTER_EACH_TASK;
  if (scope.OffscreenCanvas) patchOffscreenCanvases(scope, scope.OffscreenCanvas.prototype, installation, ofOffscreens);
}
