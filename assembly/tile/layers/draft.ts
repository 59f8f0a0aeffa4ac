// The lines of one instance of a draw that blends once. Each sample notes the nearest, and only that becomes a layer.
import { Draw } from '../../layout';
import { choose, sub } from '../../simd';
import { copyLayer, incoming, insert } from './stack';
import { MAX_CELLS, draftAt, draftFlags, holdsFloats, inUse, layers, openLayers } from './store';
import { roundingOf } from './depths';


@inline export function isDrafting(draw: Draw, instance: i32): bool {
  return layers.draftDraw == draw && layers.draftInstance == instance;
}

export function startDraft(draw: Draw, instance: i32): void {
  endDraft();
  openLayers(draw);
  layers.draftDraw = draw;
  layers.draftInstance = instance;
}

/** Keeps those lanes of `incoming` that are the nearest so far. */
@inline export function draft(cell: usize, slack: v128, floats: bool): void {
  const kept = draftAt(cell, floats);
  if (!load<bool>(draftFlags() + cell)) {
    store<bool>(draftFlags() + cell, true);
    return copyLayer(incoming, kept, floats);
  }
  const nearer = f32x4.le(sub(incoming.distance, slack), kept.distance);
  kept.distance = choose(nearer, incoming.distance, kept.distance);
  if (floats) kept.color.copyLanes(nearer, incoming.color);
  else kept.pixels = choose(nearer, incoming.pixels, kept.pixels);
}

/** Moves any draft into the stacks. */
export function endDraft(): void {
  if (!layers.draftDraw) return;
  layers.draftDraw = null;
  if (holdsFloats()) insertDrafts(true);
  else insertDrafts(false);
}


@inline function insertDrafts(floats: bool): void {
  for (let sixteen: usize = 0; sixteen < <usize>MAX_CELLS; sixteen += 16) {
    for (let cells = inUse(draftFlags() + sixteen); cells; cells &= cells - 1) {
      const cell = sixteen + ctz(cells);
      store<bool>(draftFlags() + cell, false);
      copyLayer(draftAt(cell, floats), incoming, floats);
      insert(cell, roundingOf(incoming.distance), floats);
    }
  }
}
