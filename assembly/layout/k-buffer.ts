// The k-buffer: where a tile keeps the fragments of sorted draws until it has them all.
import { Draw } from './draw';
import { TILE_BYTES } from './frame';

/** The k: how many fragments a sample keeps apart. Past that, the farthest two are merged. */
export const MAX_LAYERS = 16;

/** A depth and a pixel for each of four samples. The rest keeps one quad's layers out of each other's cache sets. */
export const LAYER_PLANE_BYTES = 8 * TILE_BYTES + 192;
/** The record below, and then a byte for each sample of each quad: its number of layers, and its nearest-fragment flag. */
export const K_BUFFER_HEADER_BYTES = 64 + 2 * (TILE_BYTES / 4);
/** The nearest-fragment buffer has the last plane. */
export const K_BUFFER_BYTES = K_BUFFER_HEADER_BYTES + (MAX_LAYERS + 1) * LAYER_PLANE_BYTES;

/** The k-buffer is empty while this record is all zeros, whatever follows it. */
@unmanaged
export class KBuffer {
  /** The last draw that it took fragments from. */
  draw: Draw | null;
  /** The draw whose fragments are in the nearest-fragment buffer, if any. */
  nearestDraw: Draw | null;
  nearestInstance: i32;
}
