// Points the core at what a pass draws to.
import type { Device } from '../device.js';
import { ATTACHMENT_PLACES, Attachment, Frame, Level, TILE_SIZE } from '../generated/layout.js';
import { type Layer, countTiles } from '../images/layer.js';

/** By place: the colours, then `DEPTH_PLACE` and `STENCIL_PLACE`. */
export type Attachments = readonly (Layer | undefined)[];

/**
 * All layers have one size and number of samples. Beside one that is stored by tiles, `copies` may name one that is
 * stored by rows, which gets its resolved samples. From here on, none counts as blank. Returns the number of tiles.
 */
export function attach({ heap, frame, job }: Device, layers: Attachments, copies: Attachments = []): number {
  const table = heap.word(frame + Frame.attachments);
  let [attached, tileCount] = [0, 0];
  for (let place = 0; place < ATTACHMENT_PLACES; place++) {
    const layer = layers[place];
    if (!layer) continue;
    const { width, height, samples, rows, tileBytes } = layer.layout;
    if (!attached) {
      tileCount = countTiles(width, height);
      heap.setWord(frame + Frame.width, width);
      heap.setWord(frame + Frame.height, height);
      heap.setWord(frame + Frame.samples, samples);
      heap.setWord(frame + Frame.tileColumns, Math.ceil(width / TILE_SIZE));
      heap.setWord(frame + Frame.tileCount, tileCount);
      heap.setWord(frame + Frame.stripsPerTile, 1);
      heap.setWord(frame + Frame.stripRows, TILE_SIZE);
    }
    attached |= 1 << place;

    const record = table + place * Attachment.BYTES;
    const flags = layer.address + tileCount * tileBytes;
    const shown = rows ? layer : copies[place];
    heap.u32.set(layer.blank, (record + Attachment.blank) >>> 2);
    heap.setWord(record + Attachment.format, layer.format);
    heap.setWord(record + Attachment.rows, shown ? shown.writeLevel(job + place * Level.BYTES) : 0);
    heap.setWord(record + Attachment.tiles, rows ? 0 : layer.address);
    heap.setWord(record + Attachment.tileBytes, tileBytes);
    heap.setWord(record + Attachment.blankFlags, flags);
    heap.setFlag(record + Attachment.rowsAreStale, layer.isBlank || !rows);
    if (layer.isBlank && !rows) heap.u8.fill(1, flags, flags + tileCount);
    layer.isBlank = false;
    if (shown) shown.isBlank = false;
  }
  heap.setWord(frame + Frame.attached, attached);
  return tileCount;
}

/** Once every tile has been through the core. */
export function noteRowsAreCurrent({ heap, frame }: Device): void {
  const table = heap.word(frame + Frame.attachments);
  for (let place = 0; place < ATTACHMENT_PLACES; place++)
    heap.setFlag(table + place * Attachment.BYTES + Attachment.rowsAreStale, false);
}
