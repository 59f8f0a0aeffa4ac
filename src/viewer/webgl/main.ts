/// <reference types="vite/client" />
import { find, messageOf, mountShell, sharesMemory } from '../shared/shell.js';
import { createScene } from './scene.js';
import source from './scene.ts?raw';

/** The first frames compile shaders, and say nothing of the later ones. */
const UNTIMED_FRAMES = 2;
const TIMED_FRAMES = 9;
const VENDOR = 0x1f00;

const canvas = document.querySelector('canvas')!;
const animate = document.querySelector('input')!;

function start(): void {
  // Otherwise the browser's own WebGL would draw, under words that say it is Rastrum's.
  if (document.createElement('canvas').getContext('webgl2')?.getParameter(VENDOR) !== 'Rastrum')
    throw new Error('Rastrum’s script, webgl-fallback.js, did not load or could not start, so nothing is drawn.');
  const draw = createScene(canvas);
  const times: number[] = [];
  let [frames, seconds, last, isRunning] = [0, 0, 0, false];

  function drawFrame(now: number): void {
    if (animate.checked && isRunning) seconds += Math.min(now - last, 250) / 1000;
    draw(seconds);
    // Animation frames wait for the drawing, so the time between two of them is a frame's.
    if (++frames > UNTIMED_FRAMES && isRunning) {
      times[frames % TIMED_FRAMES] = now - last;
      const sorted = times.filter(Number.isFinite).sort((a, b) => a - b);
      const median = `${sorted[sorted.length >> 1].toFixed(1)} ms a frame`;
      const threads = sharesMemory ? [] : ['1 thread (not cross-origin isolated)'];
      find('#stats').textContent = [median, `${canvas.width}×${canvas.height}`, 'WebGL 2 by Rastrum', ...threads].join(
        ' · ',
      );
    }
    last = now;
    isRunning = animate.checked || frames < UNTIMED_FRAMES + TIMED_FRAMES;
    if (isRunning) requestAnimationFrame(drawFrame);
  }

  animate.addEventListener('change', () => isRunning || drawFrame(performance.now()));
  drawFrame(performance.now());
}

mountShell();
find('#tag').textContent = document.querySelector('script[data-when]')!.outerHTML.replace(' vite-ignore=""', '');
find('#source').textContent = source;
animate.checked = !matchMedia('(prefers-reduced-motion: reduce)').matches;
try {
  start();
} catch (error) {
  find('#error').textContent = messageOf(error);
}
