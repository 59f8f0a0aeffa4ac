// Observers of an element's size, and of whether it is in view. Only a change of the DOM can change either, so no timer
// has to keep looking.
import type { Provide, Scope } from '../scope.js';

const ANY_CHANGE = { attributes: true, childList: true, subtree: true };

/** `describe` gives an element's entry, and a key that changes when the observer must be told again. */
function observerClass(scope: Scope, describe: (target: Element) => [key: unknown, entry: object]) {
  return class Observer {
    readonly #keys = new Map<Element, unknown>();
    readonly #callback: (entries: object[], observer: Observer) => void;
    readonly #mutations = new scope.MutationObserver(() => this.#schedule());
    #isScheduled = false;

    constructor(callback: (entries: object[], observer: Observer) => void) {
      this.#callback = callback;
    }

    observe(target: Element): void {
      this.#keys.set(target, undefined);
      for (const node of [target.ownerDocument, target.getRootNode()]) this.#mutations.observe(node, ANY_CHANGE);
      scope.addEventListener('resize', this.#schedule);
      this.#schedule();
    }

    unobserve(target: Element): void {
      if (this.#keys.delete(target) && this.#keys.size === 0) this.disconnect();
    }

    disconnect(): void {
      this.#keys.clear();
      this.#mutations.disconnect();
      scope.removeEventListener('resize', this.#schedule);
    }

    takeRecords(): object[] {
      return [];
    }

    readonly #schedule = (): void => {
      if (!this.#isScheduled) scope.setTimeout(() => this.#notify());
      this.#isScheduled = true;
    };

    #notify(): void {
      this.#isScheduled = false;
      const entries = [...this.#keys].flatMap(([target, last]) => {
        const [key, entry] = describe(target);
        this.#keys.set(target, key);
        return key === last ? [] : { target, ...entry };
      });
      if (entries.length > 0) this.#callback(entries, this);
    }
  };
}

export function supplyObservers(scope: Scope, provide: Provide): void {
  const ResizeObserver = observerClass(scope, (target) => {
    const contentRect = target.getBoundingClientRect();
    const { width, height } = contentRect;
    const ratio = scope.devicePixelRatio;
    const box = [{ inlineSize: width, blockSize: height }];
    const pixels = [{ inlineSize: Math.round(width * ratio), blockSize: Math.round(height * ratio) }];
    const entry = { contentRect, contentBoxSize: box, borderBoxSize: box, devicePixelContentBoxSize: pixels };
    return [`${width}×${height}`, entry];
  });
  // Nothing scrolls, so whatever is in the document is in view.
  const IntersectionObserver = observerClass(scope, (target) => {
    const [isIntersecting, box] = [target.isConnected, target.getBoundingClientRect()];
    const boxes = { boundingClientRect: box, intersectionRect: box, rootBounds: null };
    return [isIntersecting, { isIntersecting, intersectionRatio: Number(isIntersecting), ...boxes }];
  });
  provide(scope, 'ResizeObserver', ResizeObserver);
  provide(scope, 'IntersectionObserver', IntersectionObserver);
}
