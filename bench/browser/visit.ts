// Plays one scene of libraries/ as a visitor's page would, and watches how long its thread is held.
import type { Playing } from '../libraries/support/playing.js';

/** In milliseconds. */
export interface Visit {
  /** From setting the scene up until its fourth frame starts. */
  longestTask: number;
  /** The same without the library's own work, which is what it does between its WebGL calls. */
  longestOfWebGL: number;
  frame: number;
  /** How long each task waited for its turn, while the frames were steady. */
  waits: number[];
}

type SceneModule = { default: (canvas: HTMLCanvasElement) => Promise<Playing> };

const STARTING_FRAMES = 3;
const TICK = 5;

/** Gives a function that reads the time spent in WebGL's calls so far, and one that ends the counting. */
function timeCalls(): [() => number, () => void] {
  const prototype = WebGL2RenderingContext.prototype as unknown as Record<string, unknown>;
  const methods = Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(
    ([name, { value }]) => typeof value === 'function' && name !== 'constructor',
  );
  let spent = 0;
  for (const [name, { value }] of methods) {
    prototype[name] = function (this: unknown, ...args: unknown[]): unknown {
      const start = performance.now();
      const result: unknown = Reflect.apply(value as () => unknown, this, args);
      spent += performance.now() - start;
      return result;
    };
  }
  return [() => spent, () => methods.forEach(([name, { value }]) => (prototype[name] = value as unknown))];
}

/** A timer is late by as long as a task holds the thread. Returns the function that stops it. */
function watchTimer(onTick: (lateness: number) => void): () => void {
  let last = performance.now();
  const timer = setInterval(() => {
    const now = performance.now();
    onTick(Math.max(0, now - last - TICK));
    last = now;
  }, TICK);
  return () => clearInterval(timer);
}

export async function visit(url: string, seconds: number): Promise<Visit> {
  const { default: setUp } = (await import(/* @vite-ignore */ url)) as SceneModule;
  const [inWebGL, stopCounting] = timeCalls();
  let [longestTask, longestOfWebGL, inLibrary] = [0, 0, 0];
  function ofLibrary<Result>(work: () => Result): Result {
    const [start, before] = [performance.now(), inWebGL()];
    const result = work();
    inLibrary += performance.now() - start - (inWebGL() - before);
    return result;
  }
  let stopWatching = watchTimer((lateness) => {
    longestTask = Math.max(longestTask, lateness);
    longestOfWebGL = Math.max(longestOfWebGL, lateness - inLibrary);
    inLibrary = 0;
  });
  const { drawFrame } = await ofLibrary(() => setUp(document.querySelector('canvas')!));
  for (let frame = 0; frame < STARTING_FRAMES; frame++) {
    await new Promise(requestAnimationFrame);
    ofLibrary(drawFrame);
  }
  await new Promise(requestAnimationFrame);
  stopWatching();
  stopCounting();

  async function timeFrames(): Promise<number> {
    const start = performance.now();
    let frames = 0;
    for (; performance.now() - start < seconds * 1000; frames++) {
      drawFrame();
      await new Promise(requestAnimationFrame);
    }
    return (performance.now() - start) / frames;
  }
  // The first round warms up.
  await timeFrames();
  const waits: number[] = [];
  stopWatching = watchTimer((lateness) => waits.push(lateness));
  const frame = await timeFrames();
  stopWatching();
  return { longestTask, longestOfWebGL, frame, waits };
}
