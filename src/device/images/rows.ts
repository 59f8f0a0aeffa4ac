// How an image that is stored by rows lies in its block.
import { Level } from '../generated/layout.js';
import type { Heap } from '../memory/heap.js';

export interface Rows {
  readonly width: number;
  readonly height: number;
  readonly layers: number;
  readonly texelShift: number;
  /** From the start of the block to texel (0, 0). */
  readonly origin: number;
  readonly rowBytes: number;
  readonly layerBytes: number;
  readonly bytes: number;
}

/** With a border of one texel around each layer, for filtering. */
export function borderedRows(width: number, height: number, layers: number, texelShift: number): Rows {
  // Engines copy into shared memory by whole words only when both sides are aligned alike, so rows start at multiples of 8.
  const lead = 16;
  const rowBytes = (width + 2 + (width & 1)) << texelShift;
  const layerBytes = rowBytes * (height + 2);
  const bytes = Math.ceil((lead + layers * layerBytes) / 16) * 16;
  return { width, height, layers, texelShift, origin: lead + rowBytes, rowBytes, layerBytes, bytes };
}

/** Without gaps, and the top row first, as canvases and files have them. */
export function pictureRows(width: number, height: number, layers: number, texelShift: number): Rows {
  const length = width << texelShift;
  const layerBytes = length * height;
  const origin = layerBytes - length;
  return { width, height, layers, texelShift, origin, rowBytes: -length, layerBytes, bytes: layers * layerBytes };
}

/** The same rows, of texels that are twice as wide. */
export function widenedRows(rows: Rows): Rows {
  const { texelShift, origin, rowBytes, layerBytes, bytes } = rows;
  return {
    ...rows,
    texelShift: texelShift + 1,
    origin: 2 * origin,
    rowBytes: 2 * rowBytes,
    layerBytes: 2 * layerBytes,
    bytes: 2 * bytes,
  };
}

/** Writes the `Level` record of the rows in `block`. `format` is a record too. */
export function writeLevel(heap: Heap, record: number, rows: Rows, block: number, format: number): void {
  heap.setWord(record + Level.texels, block + rows.origin);
  heap.setWord(record + Level.rowBytes, rows.rowBytes);
  heap.setFloat(record + Level.width, rows.width);
  heap.setFloat(record + Level.height, rows.height);
  heap.setWord(record + Level.layers, rows.layers);
  heap.setWord(record + Level.layerBytes, rows.layerBytes);
  heap.setWord(record + Level.texelShift, rows.texelShift);
  heap.setWord(record + Level.format, format);
}
