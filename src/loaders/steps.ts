// Loops of a length that the file decides, which a signal can end.
import type { Steps } from '../common/pace.js';
import type { Budget } from './budget.js';

const ITEMS_PER_STEP = 256;
const SMALL_ITEMS_PER_STEP = 1 << 11;
const CHUNK = 1 << 15;
const TASKS_AT_ONCE = 32;

export function* forEach<Item>(items: readonly Item[] = [], visit: (item: Item, index: number) => void): Steps {
  if (!Array.isArray(items)) throw new TypeError('what should be a list is not one');
  for (let index = 0; index < items.length; index++) {
    visit(items[index] as Item, index);
    if (index % ITEMS_PER_STEP === ITEMS_PER_STEP - 1) yield;
  }
}

/** The work stays in a plain function, which engines optimise better than a generator. */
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
    yield* visitUntil(Math.min(item + SMALL_ITEMS_PER_STEP, count)) ?? [];
    yield;
  }
}

/** Concatenates the pieces, up to `most` bytes. */
export function* joinBytes(pieces: Iterable<Uint8Array>, most: number): Steps<Uint8Array> {
  const bytes = new Uint8Array(most);
  let length = 0;
  for (const piece of pieces) {
    bytes.set(piece.subarray(0, most - length), length);
    length += piece.length;
    yield;
  }
  return bytes.subarray(0, length);
}

/** Like `remembered`, for work in steps. */
export function* once<Key, Value>(values: Map<Key, Value>, key: Key, compute: () => Steps<Value>): Steps<Value> {
  if (!values.has(key)) values.set(key, yield* compute());
  return values.get(key) as Value;
}

/** Runs several tasks at a time, so that downloads overlap. After one has failed, no more are started. */
export async function inParallel<Item>(
  items: Iterable<Item>,
  budget: Budget,
  task: (item: Item) => Promise<unknown>,
): Promise<void> {
  // A loop that throws closes the generator for all the others.
  const waiting = (function* () {
    yield* items;
  })();
  async function work(): Promise<void> {
    for (const item of waiting) {
      await budget.pause();
      await task(item);
    }
  }
  await Promise.all(Array.from({ length: TASKS_AT_ONCE }, work));
}
