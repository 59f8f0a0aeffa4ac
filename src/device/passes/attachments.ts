// Points the core at what a pass draws to.
import type { Device } from '../device.js';
import { MAX_ATTACHMENTS, Attachment, DEPTH_ATTACHMENT, Frame, Level, TILE_SIZE } from '../generated/layout.js';
import { isColor } from '../images/format.js';
import { countTiles } from '../images/layout.js';
import type { Plane } from '../resources/image.js';

/** By slot: the colours, then `DEPTH_ATTACHMENT` and `STENCIL_ATTACHMENT`. */
export type Attachments = readonly (Plane | undefined)[];

/**
 * All planes have one size and number of samples. Beside one that is stored by tiles, `copies` may name one that is
 * stored by rows, which gets its resolved samples. The pass carries out their fast clears. Returns the number of tiles.
 */
export function attach({ heap, frame, job }: Device, planes: Attachments, copies: Attachments = []): number {
  const table = heap.word(frame + Frame.attachments);
  let [attached, tileCount] = [0, 0];
  for (let slot = 0; slot < MAX_ATTACHMENTS; slot++) {
    const plane = planes[slot];
    if (!plane) continue;
    const { width, height, samples, rows, tileBytes } = plane.layout;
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
    attached |= 1 << slot;

    const record = table + slot * Attachment.BYTES;
    const flags = plane.address + tileCount * tileBytes;
    const shown = rows ? plane : copies[slot];
    heap.u32.set(plane.clearValue, (record + Attachment.clearValue) >>> 2);
    heap.setWord(record + Attachment.format, plane.format);
    heap.setWord(record + Attachment.rows, shown ? shown.writeLevel(job + slot * Level.BYTES) : 0);
    heap.setWord(record + Attachment.tiles, rows ? 0 : plane.address);
    heap.setWord(record + Attachment.tileBytes, tileBytes);
    heap.setWord(record + Attachment.clearFlags, flags);
    heap.setFlag(record + Attachment.rowsAreStale, plane.isFastCleared || !rows);
    if (plane.isFastCleared && !rows) heap.u8.fill(1, flags, flags + tileCount);
    plane.noteWrite();
    shown?.noteWrite();
  }
  heap.setWord(frame + Frame.attached, attached);
  return tileCount;
}

/** For a job on one plane, and on its copy by rows. */
export function attachAlone(plane: Plane, copy?: Plane): number {
  const slot = isColor(plane.layout.format) ? 0 : DEPTH_ATTACHMENT;
  const [planes, copies]: (Plane | undefined)[][] = [[], []];
  [planes[slot], copies[slot]] = [plane, copy];
  return attach(plane.device, planes, copies);
}

/** Once every tile has been through the core. */
export function noteRowsAreCurrent({ heap, frame }: Device): void {
  const table = heap.word(frame + Frame.attachments);
  for (let slot = 0; slot < MAX_ATTACHMENTS; slot++)
    heap.setFlag(table + slot * Attachment.BYTES + Attachment.rowsAreStale, false);
}
