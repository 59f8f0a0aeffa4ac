// Renders a job with native Mesa llvmpipe: the reference picture, and the fastest peer.
import { execFileSync } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { flipRows } from '../compare.js';
import type { Job, Rendering, RenderOptions } from '../job.js';
import { encodeJob } from './mesa-stream.js';

export const INSTALL_MESA = 'apt-get install gcc libegl-dev libgl-dev libopengl-dev libegl-mesa0 libgl1-mesa-dri';

const SOURCE = fileURLToPath(new URL('mesa.c', import.meta.url));
const CACHE = fileURLToPath(new URL('../../node_modules/.cache/rastrum', import.meta.url));

function compiledHarness(): string {
  const binary = join(CACHE, `mesa-${createHash('sha1').update(readFileSync(SOURCE)).digest('hex')}`);
  if (existsSync(binary)) return binary;
  // Test files run side by side: none may start a binary that another is still writing.
  const unfinished = `${binary}-${randomUUID()}`;
  mkdirSync(CACHE, { recursive: true });
  execFileSync('cc', ['-O2', SOURCE, '-o', unfinished, '-lEGL', '-lOpenGL'], { stdio: 'pipe' });
  renameSync(unfinished, binary);
  return binary;
}

/** `threads: 1` keeps all work on one thread. Throws when Mesa or a C compiler is missing. */
export function renderWithMesa(job: Job, { frames = 1, threads }: RenderOptions = {}): Rendering {
  const env: NodeJS.ProcessEnv = { ...process.env, LIBGL_ALWAYS_SOFTWARE: '1', GALLIUM_DRIVER: 'llvmpipe' };
  if (threads) env.LP_NUM_THREADS = String(threads === 1 ? 0 : threads);
  const input = encodeJob(job, frames);
  const { buffer } = new Uint8Array(execFileSync(compiledHarness(), { input, env, stdio: 'pipe', maxBuffer: 2 ** 31 }));
  const pixels = job.width * job.height;
  return {
    times: [...new Float32Array(buffer, 0, frames)],
    color: flipRows(new Uint8Array(buffer, frames * 4, pixels * 4), job.height),
    depth: flipRows(new Float32Array(buffer, (frames + pixels) * 4, pixels), job.height),
  };
}

/** Why Mesa cannot be run, or null if it can. */
export function probeMesa(): Error | null {
  try {
    renderWithMesa({ width: 1, height: 1, clear: [0, 0, 0, 0], draws: [] }, { threads: 1 });
    return null;
  } catch (error) {
    return error as Error;
  }
}
