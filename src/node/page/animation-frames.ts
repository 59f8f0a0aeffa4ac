import { type Scope, supply } from '../scope.js';

const PERIOD = 1000 / 60;

/** Sixty frames a second, while some callback waits for one. It keeps the process alive, as any timer does. */
export function supplyAnimationFrames(scope: Scope): void {
  const callbacks = new Map<number, FrameRequestCallback>();
  let [lastId, lastStart] = [0, -Infinity];
  let timer: ReturnType<typeof setTimeout> | undefined;

  function runFrame(): void {
    timer = undefined;
    const time = (lastStart = scope.performance.now());
    // Each is a microtask, so that one which throws does not stop the others.
    for (const [id, callback] of callbacks) queueMicrotask(() => callbacks.delete(id) && callback(time));
  }

  supply(scope, 'requestAnimationFrame', (callback: FrameRequestCallback): number => {
    if (typeof callback !== 'function') throw new TypeError('requestAnimationFrame needs a function');
    timer ??= scope.setTimeout(runFrame, Math.min(PERIOD, Math.max(0, lastStart + PERIOD - scope.performance.now())));
    callbacks.set(++lastId, callback);
    return lastId;
  });
  supply(scope, 'cancelAnimationFrame', (id: number): void => void callbacks.delete(id));
}
