// Loops that can pause. The work stays in plain functions, which engines optimise better than generators.
import type { Steps } from '../../common/pace.js';

const CHUNK = 1 << 15;
const ITEMS = 1 << 11;

export function* inChunks(count: number, work: (start: number, end: number) => void, size = CHUNK): Steps {
  for (let start = 0; start < count; start += size) {
    work(start, Math.min(start + size, count));
    yield;
  }
}

export function* inAnyChunk(count: number, test: (start: number, end: number) => boolean): Steps<boolean> {
  for (let start = 0; start < count; start += CHUNK) {
    if (test(start, Math.min(start + CHUNK, count))) return true;
    yield;
  }
  return false;
}

/** For an item that takes long, it returns the work instead of doing it. */
export type Visit = (item: number) => Steps | undefined;

export function* forEachItem(count: number, visit: Visit): Steps {
  let item = 0;
  function visitUntil(end: number): Steps | undefined {
    let work: Steps | undefined;
    while (item < end && !work) work = visit(item++);
    return work;
  }
  while (item < count) {
    yield* visitUntil(Math.min(item + ITEMS, count)) ?? [];
    yield;
  }
}
