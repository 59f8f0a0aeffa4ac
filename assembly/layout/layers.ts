// Where a tile keeps the fragments of sorted draws until it has them all.
import { Draw } from './draw';
import { TILE_BYTES } from './frame';

/** How many fragments a sample keeps apart. Past that, the farthest two become one. */
export const MAX_LAYERS = 16;

/** A depth and a pixel for each of four samples. The rest keeps one quad's layers out of each other's cache sets. */
export const LAYER_PLANE_BYTES = 8 * TILE_BYTES + 192;
/** The record below, and then a byte for each sample of each quad: for the stacks, and for the draft. */
export const LAYER_HEADER_BYTES = 64 + 2 * (TILE_BYTES / 4);
/** The draft has the last plane. */
export const LAYER_STORE_BYTES = LAYER_HEADER_BYTES + (MAX_LAYERS + 1) * LAYER_PLANE_BYTES;

/** It is empty, whatever follows it, while it is all zeros. */
@unmanaged
export class LayerStore {
  /** The last that it took fragments from. */
  draw: Draw | null;
  /** Whose fragments are in the draft, if any. */
  draftDraw: Draw | null;
  draftInstance: i32;
}
