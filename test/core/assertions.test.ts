// The release build has no assertions. Here a core that has them takes its place, under tests that reach most stages.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { instantiateSync } from '@assemblyscript/loader';
import { describe, expect, test, vi } from 'vitest';
import { HEAP_START } from '../../src/device/generated/layout.js';
import { compileCoreNow } from '../../src/device/module.js';
import { GOLDEN_FRAMES } from '../golden/frames.js';

// Workers get their module from the calling thread, so they are checked too.
vi.mock('../../src/device/generated/module.js', () => {
  const folder = '.bench/checked-core';
  const root = new URL('../../', import.meta.url);
  execFileSync(process.execPath, ['scripts/build-core.mjs', folder], {
    cwd: root,
    env: { ...process.env, RASTRUM_ASSERT: '1' },
  });
  return import(new URL(`${folder}/module.ts`, root).href);
});

test('a broken invariant throws, with its message and its place', () => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true });
  const host = {
    frame: HEAP_START,
    arena: 0,
    thread: 0,
    scratch: 0,
    taskScratch: 0,
    heartbeat: 0,
    loadProgram() {},
    preempt() {},
  };
  const { exports } = instantiateSync<{ drawTile(task: number): void }>(compileCoreNow(true), {
    env: { memory },
    host,
  });
  // A frame whose every field is 1 has no second tile.
  new Int32Array(memory.buffer, HEAP_START, 32).fill(1);
  expect(() => exports.drawTile(1)).toThrow(/bad tile at assembly\/tile\/\S+\.ts:\d+/);
});

test('the golden frames have the same bytes', async () => {
  const recorded = readFileSync(new URL('../golden/hashes.txt', import.meta.url), 'utf8').split('\n');
  for (const [name, draw] of Object.entries(GOLDEN_FRAMES)) {
    const hash = createHash('sha256').update((await draw()).color);
    expect(recorded).toContain(`${hash.digest('hex').slice(0, 16)}  ${name}`);
  }
});

describe.each([
  'raster/clipping',
  'raster/depth',
  'raster/large-frames',
  'raster/primitive-batches',
  'raster/unordered',
  'robustness/draw-fuzz',
  'scene/transparency',
  'webgl/drawing/fragments',
])('%s', async (name) => {
  await import(new URL(`../${name}.test.ts`, import.meta.url).href);
});
