// Loops of a length that the file decides, which a signal can end.
import type { Steps } from '../../common/pace.js';
import type { Budget } from '../budget.js';

const ITEMS_PER_STEP = 256;
const ELEMENTS_PER_STEP = 2 ** 15;
const TASKS_AT_ONCE = 32;

export function* forEach<Item>(items: readonly Item[] = [], visit: (item: Item, index: number) => void): Steps {
  if (!Array.isArray(items)) throw new TypeError('what should be a list is not one');
  for (let index = 0; index < items.length; index++) {
    visit(items[index] as Item, index);
    if (index % ITEMS_PER_STEP === ITEMS_PER_STEP - 1) yield;
  }
}

/** For the elements of an accessor. `visit` gets each range in turn. */
export function* inRanges(count: number, visit: (first: number, end: number) => void): Steps {
  for (let first = 0; first < count; first += ELEMENTS_PER_STEP) {
    visit(first, Math.min(first + ELEMENTS_PER_STEP, count));
    yield;
  }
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
