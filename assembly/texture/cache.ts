// A loop that weighs texels is too long for its cache misses to overlap. So a short one goes first, and only touches them.
import { Level } from '../layout';

const CACHED_BYTES = 2 * 1024 * 1024;

/** Exported, so that the optimiser keeps the loads. */
export let touchedTexels = 0;


@inline export function outgrowsCache(level: Level): bool {
  return level.layerBytes > CACHED_BYTES;
}


@inline export function keepTouched(sum: i32): void {
  touchedTexels = sum;
}
