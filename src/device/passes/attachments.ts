// Points the core at what a pass draws to.
import type { Device } from '../device.js';
import { MAX_ATTACHMENTS, Attachment, DEPTH_ATTACHMENT, Frame, Level, TILE_SIZE } from '../generated/layout.js';
import { isColor } from '../images/format.js';
import { countTiles } from '../images/layout.js';
import type { Plane } from '../resources/image.js';

/** By slot: the colours, then `DEPTH_ATTACHMENT` and `STENCIL_ATTACHMENT`. */
export type Attachments = readonly (Plane | undefined)[];

/** A plane that is stored by tiles, and one that is stored by rows and gets its resolved samples. */
export interface Resolve {
  from: Plane;
  to: Plane;
  /** For multisampled RGBA8. */
  unpremultiplies?: boolean;
}

/** All planes have one size and number of samples. The pass carries out their fast clears. Returns the number of tiles. */
export function attach({ heap, frame, job }: Device, planes: Attachments, resolve?: Resolve): number {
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
    const own = resolve?.from === plane ? resolve : undefined;
    const shown = rows ? plane : own?.to;
    heap.u32.set(plane.clearValue, (record + Attachment.clearValue) >>> 2);
    heap.setWord(record + Attachment.format, plane.format);
    heap.setWord(record + Attachment.rows, shown ? shown.writeLevel(job + slot * Level.BYTES) : 0);
    heap.setWord(record + Attachment.tiles, rows ? 0 : plane.address);
    heap.setWord(record + Attachment.tileBytes, tileBytes);
    heap.setWord(record + Attachment.clearFlags, flags);
    heap.setFlag(record + Attachment.rowsAreStale, plane.isFastCleared || !rows);
    heap.setFlag(record + Attachment.unpremultiplies, own?.unpremultiplies === true);
    if (plane.isFastCleared && !rows) heap.u8.fill(1, flags, flags + tileCount);
    plane.noteWrite();
    shown?.noteWrite();
  }
  heap.setWord(frame + Frame.attached, attached);
  return tileCount;
}

/** For a job on one plane. */
export function attachAlone(plane: Plane, resolve?: Resolve): number {
  const slot = isColor(plane.layout.format) ? 0 : DEPTH_ATTACHMENT;
  return attach(plane.device, Object.assign([], { [slot]: plane }), resolve);
}

/** Once every tile has been through the core. */
export function noteRowsAreCurrent({ heap, frame }: Device): void {
  const table = heap.word(frame + Frame.attachments);
  for (let slot = 0; slot < MAX_ATTACHMENTS; slot++)
    heap.setFlag(table + slot * Attachment.BYTES + Attachment.rowsAreStale, false);
}
