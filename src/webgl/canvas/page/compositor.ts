// When a picture goes to the screen. Browsers do that after the last animation callback of a frame, and before they
// paint. No event marks that moment, but it is when resize observers are told.
import { Pacer } from './pacer.js';
import type { Scope } from './patch.js';

export interface Presentable {
  /** Hands the frame that has been drawn to the screen. */
  present(): void;
  /** The page has taken that frame. */
  composite(): void;
  noteView(isInView: boolean): void;
}

export interface Compositor {
  /** Presents something once, soon. */
  schedule(presentable: Presentable): void;
  /** Tells it whenever its canvas comes into view, or leaves. */
  watch?(canvas: HTMLCanvasElement | OffscreenCanvas, presentable: Presentable): void;
  /** Without one, each frame is finished as it is presented. */
  readonly pacer?: Pacer;
}

/** A canvas that is this near to the window counts as in view, so that it is drawn by the time that it is. */
const VIEW_MARGIN = '25%';

/**
 * A page may draw inside a resize observer of its own. Another notice can then follow in the same frame only for a
 * deeper element; otherwise the browser raises an error.
 */
const SENTINEL_DEPTH = 256;

function makeSentinel(document: Document): Element {
  let element = document.createElement('div');
  for (let depth = 0; depth < SENTINEL_DEPTH; depth++) element = element.appendChild(document.createElement('div'));
  return element;
}

function beforeEachPaint(scope: Scope): Compositor['schedule'] {
  const { document, ResizeObserver, requestAnimationFrame, cancelAnimationFrame } = scope as typeof globalThis;
  const pending = new Set<Presentable>();
  let observer: ResizeObserver | undefined;
  let sentinel: Element | undefined;
  let lateFrame = 0;

  function present(): void {
    observer?.disconnect();
    cancelAnimationFrame.call(scope, lateFrame);
    const due = [...pending];
    pending.clear();
    for (const presentable of due) {
      presentable.present();
      presentable.composite();
    }
  }

  return (presentable) => {
    if (pending.size === 0) {
      // An observer is told once of each new element, even of one that is in no document.
      // A new observer is told after the page's own, which may still read the frame.
      (observer = new ResizeObserver(present)).observe((sentinel ??= makeSentinel(document)));
      // In a browser that does not tell, the picture is a frame late.
      lateFrame = requestAnimationFrame.call(scope, () => (lateFrame = requestAnimationFrame.call(scope, present)));
    }
    pending.add(presentable);
  };
}

/** Chromium paints what is this many pixels from the window, and clears no drawing buffer that it has not painted. */
const PAINTED_MARGIN = 4000;

/** For when no observer has said whether a canvas is in view. */
export function isPainted(canvas: HTMLCanvasElement | OffscreenCanvas): boolean {
  if (!('nodeType' in canvas)) return true;
  const window = canvas.ownerDocument.defaultView;
  const box = canvas.getClientRects().item(0);
  if (!window || !box) return false;
  return Math.max(-box.right, -box.bottom, box.left - window.innerWidth, box.top - window.innerHeight) < PAINTED_MARGIN;
}

function watchViews(scope: Scope): Compositor['watch'] {
  const watched = new WeakMap<Element, Presentable>();
  const observer = new scope.IntersectionObserver!(
    (entries) => entries.forEach(({ target, isIntersecting }) => watched.get(target)!.noteView(isIntersecting)),
    { rootMargin: VIEW_MARGIN },
  );
  return (canvas, presentable) => {
    if (!('nodeType' in canvas)) return;
    watched.set(canvas, presentable);
    observer.observe(canvas);
  };
}

/** A screenshot tool cannot know that a frame is on its way, so under automation each is finished before the paint. */
export function compositorOfDocument(scope: Scope): Compositor {
  // It must take the browser's own animation frames, before the pacer holds them back.
  const schedule = beforeEachPaint(scope);
  return scope.navigator!.webdriver ? { schedule } : { schedule, watch: watchViews(scope), pacer: new Pacer(scope) };
}

/** For an OffscreenCanvas, which the browser sends to its placeholder when the task ends. */
export const AFTER_EACH_TASK: Compositor = {
  schedule(presentable) {
    queueMicrotask(() => presentable.present());
    setTimeout(() => presentable.composite());
  },
};
