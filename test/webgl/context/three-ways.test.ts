// Commands run at once, on workers or in slices. Whichever it is, and whatever is called meanwhile, the bytes are the same.
import { createHash } from 'node:crypto';
import { setImmediate as nextTask } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { WorkerPool } from '../../../src/device/threads/worker-pool.js';
import { expectNoError, openWebGL2 } from '../support.js';
import { createStream } from './command-stream.js';
import { randomFrom } from './fuzz-calls.js';

const RUNS = Math.ceil(Number(process.env.RASTRUM_FUZZ_RUNS ?? 300) / 30);
const [FRAMES, STEPS] = [8, 40];

// A slice then ends inside most tasks, which leaves the most room for calls to come between.
vi.mock('../../../src/common/pace.js', async (original) => ({ ...(await original<object>()), SLICE_MS: 0.02 }));

// eslint-disable-next-line @typescript-eslint/unbound-method
const { post } = WorkerPool.prototype;
const posts = vi.spyOn(WorkerPool.prototype, 'post');

const hashOf = (bytes) => createHash('sha1').update(bytes).digest('hex');

/** Frames are asked for without waiting, so later calls come while earlier frames are drawn. */
async function drawStream(seed, antialias, threads, way) {
  posts.mockImplementation(function (dispatch, wantsHelper) {
    post.call(this, dispatch, wantsHelper && way !== 'in slices');
  });
  const gl = openWebGL2({ width: 150, height: 100, antialias, stencil: true, threads });
  const step = createStream(gl, randomFrom(seed));
  const reads = [];
  for (let count = 1; count <= FRAMES * STEPS; count++) {
    reads.push(step());
    if (count % STEPS === 0)
      reads.push(
        way === 'at once' ? gl.canvas.readFrame().color : gl.canvas.readFrameAsync().then(({ color }) => color),
      );
    if (count % 4 === 0 && way !== 'at once') await nextTask();
  }
  const hashes = (await Promise.all(reads.filter(Boolean))).map(hashOf);
  expectNoError(gl);
  gl.getExtension('WEBGL_lose_context')!.loseContext();
  return hashes;
}

it('random calls give the same bytes in the three ways, on 1 and 3 threads', async () => {
  const pictures = new Set();
  const agree = fc.asyncProperty(fc.noShrink(fc.noBias(fc.integer())), fc.boolean(), async (seed, antialias) => {
    const expected = await drawStream(seed, antialias, 1, 'at once');
    for (const hash of expected) pictures.add(hash);
    for (const threads of [1, 3]) {
      for (const way of ['at once', 'on workers', 'in slices'])
        expect(await drawStream(seed, antialias, threads, way), `${way}, on ${threads}`).toEqual(expected);
    }
  });
  await fc.assert(agree, { numRuns: RUNS });
  expect(pictures.size).toBeGreaterThan((RUNS * FRAMES) / 2);
});
