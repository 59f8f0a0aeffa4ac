// When a picture goes to the screen. Browsers do that after the last animation callback of a frame, and before they
// paint. No event marks that moment, but it is when resize observers are told.
import type { Scope } from './patch.js';

export interface Presentable {
  show(): void;
  /** The page has taken what was shown. */
  composite(): void;
}

/** Shows something once, soon. */
export type Schedule = (presentable: Presentable) => void;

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

/** For the canvases of a document. */
export function beforeEachPaint(scope: Scope): Schedule {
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
      presentable.show();
      presentable.composite();
    }
  }

  return (presentable) => {
    if (pending.size === 0) {
      // An observer is told once of each new element, even of one that is in no document.
      (observer ??= new ResizeObserver(present)).observe((sentinel ??= makeSentinel(document)));
      // In a browser that does not tell, the picture is a frame late.
      lateFrame = requestAnimationFrame.call(scope, () => (lateFrame = requestAnimationFrame.call(scope, present)));
    }
    pending.add(presentable);
  };
}

/** For an OffscreenCanvas, which the browser sends to its placeholder when the task ends. */
export const afterEachTask: Schedule = (presentable) => {
  queueMicrotask(() => presentable.show());
  setTimeout(() => presentable.composite());
};
