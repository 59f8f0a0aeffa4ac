// Plays one scene of libraries/ in a page, on whichever WebGL that has.
import { median } from '../figures.js';
import type { Playing } from '../libraries/support/playing.js';
import type { Turn } from '../race.js';
import { checkDriver } from '../renderers/webgl.js';
import type { Implementation } from './implementations.js';

/** In milliseconds. The first frame includes setting the scene up, but not loading its script. */
export interface Timings {
  first: number;
  steady: number;
}

type SceneModule = { default: (canvas: HTMLCanvasElement) => Promise<Playing> };

/** A frame ends when one of its pixels has been read back. */
function awaitPixels(gl: WebGLRenderingContext | WebGL2RenderingContext): void {
  const [target, binding] =
    'READ_FRAMEBUFFER' in gl
      ? [gl.READ_FRAMEBUFFER, gl.READ_FRAMEBUFFER_BINDING]
      : [gl.FRAMEBUFFER, gl.FRAMEBUFFER_BINDING];
  const bound = gl.getParameter(binding) as WebGLFramebuffer | null;
  gl.bindFramebuffer(target, null);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  gl.bindFramebuffer(target, bound);
}

export async function play(url: string, implementation: Implementation, { frames, seconds }: Turn): Promise<Timings> {
  const { default: setUp } = (await import(/* @vite-ignore */ url)) as SceneModule;
  const begun = performance.now();
  const { canvas, drawFrame } = await setUp(document.querySelector('canvas')!);
  const gl = canvas.getContext('webgl2') ?? canvas.getContext('webgl')!;
  async function timeFrame(): Promise<number> {
    const start = performance.now();
    drawFrame();
    awaitPixels(gl);
    const time = performance.now() - start;
    await new Promise(requestAnimationFrame);
    return time;
  }
  await timeFrame();
  const first = performance.now() - begun;

  const times: number[] = [];
  const end = performance.now() + seconds * 1000;
  while (times.length < frames || performance.now() < end) times.push(await timeFrame());
  const error = gl.getError();
  if (error) throw new Error(`${implementation} leaves GL error ${error}`);
  checkDriver(gl, implementation);
  // The earlier half warms up.
  return { first, steady: median(times.slice(times.length >> 1)) };
}
