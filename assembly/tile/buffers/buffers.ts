// The tile that this thread is drawing, in each attachment. A buffer stays untouched until something needs it.
// The samples of a quad of depth or stencil stand together; samples.ts has those of colour.
import { widthShift } from '../../image/texel';
import { unpremultiplied, unpremultiply } from '../../image/unpremultiply';
import {
  MAX_ATTACHMENTS,
  Attachment,
  DEPTH_ATTACHMENT,
  Level,
  MEMORY_PAGE_BYTES,
  Storage,
  TILE_BYTES,
  TILE_SIZE,
} from '../../layout';
import { Vec4, recordAt, splatW, splatX, splatY, splatZ } from '../../simd';
import { frame, reserve, tile } from '../../workspace';
import { compressAll, resolveColor, resolveFirstSamples } from './samples';
import { fill, fillRows, loadRows, storeRows } from './transfer';

/** The widest texels fill this. */
const SCRATCH_BYTES = 4 * TILE_BYTES;

/** For attachments without tiles of their own, and to resolve the others into. */
const scratch = reserve(DEPTH_ATTACHMENT * SCRATCH_BYTES + (MAX_ATTACHMENTS - DEPTH_ATTACHMENT) * TILE_BYTES);
/** The address of each buffer that has been opened. */
const buffers = reserve(MAX_ATTACHMENTS * 4);


@inline export function attachmentAt(slot: i32): Attachment {
  return recordAt<Attachment>(frame.attachments, slot);
}


@inline function scratchOf(slot: i32): usize {
  return scratch + min(slot, DEPTH_ATTACHMENT) * SCRATCH_BYTES + max(slot - DEPTH_ATTACHMENT, 0) * TILE_BYTES;
}


@inline function storageOf(slot: i32): usize {
  const attachment = attachmentAt(slot);
  return attachment.tiles ? attachment.tiles + <usize>tile.index * attachment.tileBytes : scratchOf(slot);
}


@inline function isCleared(attachment: Attachment): bool {
  return attachment.tiles ? load<bool>(attachment.clearFlags + tile.index) : attachment.rowsAreStale;
}

export function selectTile(index: i32, strip: i32 = 0): void {
  assert(<u32>index < <u32>frame.tileCount && frame.stripRows % 2 == 0, 'bad tile');
  tile.index = index;
  tile.x = (index % frame.tileColumns) * TILE_SIZE;
  tile.y = (index / frame.tileColumns) * TILE_SIZE;
  tile.stripStart = strip * frame.stripRows;
  tile.stripEnd = min(tile.stripStart + frame.stripRows, TILE_SIZE);
  tile.opened = 0;
}

/** The depth of all the tile's samples if it is only marked as cleared, or else −1. */
export function clearDepth(): f32 {
  const depth = attachmentAt(DEPTH_ATTACHMENT);
  return frame.attached & (1 << DEPTH_ATTACHMENT) && isCleared(depth) ? f32x4.extract_lane(depth.clearValue, 0) : -1;
}


@inline export function tileBuffer(slot: i32): usize {
  if (!(tile.opened & (1 << slot))) openBuffer(slot, true);
  return load<usize>(buffers + slot * 4);
}

/** Every sample of every colour is about to be overwritten, so what they hold need not be fetched. */
export function discardColors(): void {
  for (let slots = frame.attached & ~tile.opened & ((1 << DEPTH_ATTACHMENT) - 1); slots; slots &= slots - 1)
    openBuffer(ctz(slots), false);
}

function openBuffer(slot: i32, needsTexels: bool): void {
  assert(frame.attached & (1 << slot), 'nothing is attached');
  const attachment = attachmentAt(slot),
    buffer = storageOf(slot),
    format = attachment.format;
  assert(buffer % 16 == 0, 'misaligned buffer');
  tile.opened |= 1 << slot;
  store<usize>(buffers + slot * 4, buffer);
  if (!isCleared(attachment)) {
    if (needsTexels && !attachment.tiles) loadRows(changetype<Level>(attachment.rows), buffer);
    return;
  }
  if (attachment.tiles) store<bool>(attachment.clearFlags + tile.index, false);
  if (slot >= DEPTH_ATTACHMENT) return fill(buffer, TILE_BYTES * frame.samples, attachment.clearValue);
  if (frame.samples > 1) compressAll(buffer, widthShift(format));
  if (!needsTexels) touchPages(buffer, TILE_BYTES << widthShift(format));
  else if (format.storage == Storage.Vector) fillChannels(buffer, attachment.clearValue);
  else fill(buffer, TILE_BYTES, attachment.clearValue);
}

/** Merging reads before it writes, which would make a fresh page fault twice. */
@inline function touchPages(buffer: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += MEMORY_PAGE_BYTES) store<i32>(buffer + at, 0);
}

function fillChannels(buffer: usize, texel: v128): void {
  for (let at = buffer, end = buffer + SCRATCH_BYTES; at < end; at += offsetof<Vec4>())
    changetype<Vec4>(at).set(splatX(texel), splatY(texel), splatZ(texel), splatW(texel));
}

/** Brings each attachment's rows up to date. */
export function closeTile(): void {
  for (let slots = frame.attached; slots; slots &= slots - 1) {
    const slot = ctz(slots),
      attachment = attachmentAt(slot),
      rows = attachment.rows;
    const isOpen = (tile.opened >> slot) & 1;
    if (!rows || !(isOpen || attachment.rowsAreStale)) continue;
    if (!isOpen && isCleared(attachment)) {
      fillRows(rows, attachment.unpremultiplies ? unpremultiplied(attachment.clearValue) : attachment.clearValue);
    } else if (frame.samples == 1) {
      storeRows(storageOf(slot), rows);
    } else {
      if (slot < DEPTH_ATTACHMENT) resolveColor(attachment.format, storageOf(slot), scratchOf(slot));
      else resolveFirstSamples(storageOf(slot), scratchOf(slot));
      if (attachment.unpremultiplies) unpremultiply(scratchOf(slot), scratchOf(slot), TILE_BYTES);
      storeRows(scratchOf(slot), rows);
    }
  }
}

/** A task for a pass without draws: it clears the tile's rows, or resolves into them. */
export function storeTile(index: i32): void {
  selectTile(index);
  closeTile();
}

/** A task, and the reverse of `storeTile`: the tiles of each attachment, of one sample, get what its rows hold. */
export function loadTile(index: i32): void {
  selectTile(index);
  for (let slots = frame.attached; slots; slots &= slots - 1) {
    const attachment = attachmentAt(ctz(slots));
    loadRows(changetype<Level>(attachment.rows), storageOf(ctz(slots)));
    store<bool>(attachment.clearFlags + index, false);
  }
}
