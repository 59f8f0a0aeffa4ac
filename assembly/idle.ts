// What a thread does while it has no task. The same loops in JavaScript would have the engine optimise them, and take a
// core from the first frame for that.
import { MEMORY_PAGE_BYTES } from './layout';

/** Returns once a word no longer has this value, or after so many polls. */
export function spinWhile(address: usize, value: i32, polls: i32): void {
  while (polls-- > 0 && atomic.load<i32>(address) == value);
}

/**
 * While a word has this value, touches the pages from the one at `endPage` down to the one at `firstPage`, which others
 * may change. Those from `knownPages` on would trap: this thread has not heard yet that the memory has grown.
 *
 * Exchanging zero for zero changes nothing, whoever else writes there. Adding zero would read first, and a fresh page
 * that is read before it is written faults twice and stalls other cores.
 */
export function touchPagesWhile(address: usize, value: i32, firstPage: usize, endPage: usize, knownPages: u32): void {
  while (atomic.load<i32>(endPage) > atomic.load<i32>(firstPage) && atomic.load<i32>(address) == value) {
    const page = atomic.sub<i32>(endPage, 1) - 1;
    if (<u32>page < knownPages) atomic.cmpxchg<i32>(<usize>page * MEMORY_PAGE_BYTES, 0, 0);
  }
}
