import { afterEach, expect, it, vi } from 'vitest';
import { FrameLoop } from '../../src/page/frame-loop.js';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

it.each([
  [true, ['moving', 'moving', 'moving', 'still']],
  [false, ['still']],
])('draws a motion whose canvas is on screen: %s', async (isOnScreen, expected) => {
  vi.useFakeTimers();
  vi.stubGlobal('requestAnimationFrame', (callback: () => void) => setTimeout(callback, 16));
  const kinds = [];
  const onBusy = vi.fn();
  const loop = new FrameLoop(new AbortController().signal, {
    draw: async (kind) => void kinds.push(kind),
    isPlaying: () => false,
    isOnScreen: () => isOnScreen,
    onBusy,
    onError: expect.unreachable,
  });
  for (let step = 0; step < 3; step++) {
    loop.noteMotion();
    await vi.advanceTimersByTimeAsync(50);
  }
  await vi.advanceTimersByTimeAsync(1000);
  expect(kinds).toEqual(expected);
  expect(onBusy).toHaveBeenLastCalledWith(false);
});
