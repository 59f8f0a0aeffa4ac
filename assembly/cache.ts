// WebAssembly has no prefetch instruction, but plain loads that nothing waits for do as well. Their misses overlap only in
// a short loop, so one goes ahead of the real work, and only touches what that will read.
import { Level } from './layout';
import { reserve } from './workspace';

export const CACHE_LINE = 64;
const CACHED_BYTES = 2 * 1024 * 1024;

const sink = reserve(4);

/** Stores the sum of the loads, so that the optimiser keeps them. */
@inline export function keepTouched(sum: i32): void {
  store<i32>(sink, sum);
}


@inline export function outgrowsCache(level: Level): bool {
  return level.layerBytes > CACHED_BYTES;
}
