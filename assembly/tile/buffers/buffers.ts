// The tile that this thread is drawing, in each attachment. A buffer stays untouched until something needs it.
// The samples of a quad of depth or stencil stand together; samples.ts has those of colour.
import { widthShift } from '../../image/texel';
import {
  ATTACHMENT_PLACES,
  Attachment,
  DEPTH_PLACE,
  Level,
  MEMORY_PAGE_BYTES,
  Storage,
  TILE_BYTES,
} from '../../layout';
import { Vec4, recordAt, splatW, splatX, splatY, splatZ } from '../../simd';
import { frame, moveToTile, reserve } from '../../workspace';
import { joinAllSamples, resolveColor, takeFirstSamples } from './samples';
import { fill, fillRows, loadRows, storeRows } from './transfer';

/** The widest texels fill this. */
const SCRATCH_BYTES = 4 * TILE_BYTES;

/** For attachments without tiles of their own, and to resolve the others into. */
const scratch = reserve(DEPTH_PLACE * SCRATCH_BYTES + (ATTACHMENT_PLACES - DEPTH_PLACE) * TILE_BYTES);
let tileIndex = 0;
/** A bit for each place whose buffer is current. */
let opened = 0;
/** The address of each of those. */
const buffers = reserve(ATTACHMENT_PLACES * 4);


@inline export function attachmentAt(place: i32): Attachment {
  return recordAt<Attachment>(frame.attachments, place);
}


@inline function scratchOf(place: i32): usize {
  return scratch + min(place, DEPTH_PLACE) * SCRATCH_BYTES + max(place - DEPTH_PLACE, 0) * TILE_BYTES;
}


@inline function storageOf(place: i32): usize {
  const attachment = attachmentAt(place);
  return attachment.tiles ? attachment.tiles + <usize>tileIndex * attachment.tileBytes : scratchOf(place);
}


@inline function isBlank(attachment: Attachment): bool {
  return attachment.tiles ? load<bool>(attachment.blankFlags + tileIndex) : attachment.rowsAreStale;
}

export function selectTile(tile: i32, strip: i32 = 0): void {
  moveToTile(tile, strip);
  tileIndex = tile;
  opened = 0;
}

/** The depth of all the tile's samples if that is blank, or else −1. */
export function blankDepth(): f32 {
  const depth = attachmentAt(DEPTH_PLACE);
  return frame.attached & (1 << DEPTH_PLACE) && isBlank(depth) ? f32x4.extract_lane(depth.blank, 0) : -1;
}


@inline export function tileBuffer(place: i32): usize {
  if (!(opened & (1 << place))) openBuffer(place, true);
  return load<usize>(buffers + place * 4);
}

/** Every sample of every colour is about to be overwritten, so what they hold need not be fetched. */
export function discardColors(): void {
  for (let places = frame.attached & ~opened & ((1 << DEPTH_PLACE) - 1); places; places &= places - 1)
    openBuffer(ctz(places), false);
}

function openBuffer(place: i32, needsTexels: bool): void {
  const attachment = attachmentAt(place),
    buffer = storageOf(place),
    format = attachment.format;
  opened |= 1 << place;
  store<usize>(buffers + place * 4, buffer);
  if (!isBlank(attachment)) {
    if (needsTexels && !attachment.tiles) loadRows(changetype<Level>(attachment.rows), buffer);
    return;
  }
  if (attachment.tiles) store<bool>(attachment.blankFlags + tileIndex, false);
  if (place >= DEPTH_PLACE) return fill(buffer, TILE_BYTES * frame.samples, attachment.blank);
  if (frame.samples > 1) joinAllSamples(buffer, widthShift(format));
  if (!needsTexels) claimPages(buffer, TILE_BYTES << widthShift(format));
  else if (format.storage == Storage.Vector) fillChannels(buffer, attachment.blank);
  else fill(buffer, TILE_BYTES, attachment.blank);
}

/** Merging reads before it writes, which would make a fresh page fault twice. */
@inline function claimPages(buffer: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += MEMORY_PAGE_BYTES) store<i32>(buffer + at, 0);
}

function fillChannels(buffer: usize, texel: v128): void {
  for (let at = buffer, end = buffer + SCRATCH_BYTES; at < end; at += offsetof<Vec4>())
    changetype<Vec4>(at).set(splatX(texel), splatY(texel), splatZ(texel), splatW(texel));
}

/** Brings each attachment's rows up to date. */
export function closeTile(): void {
  for (let places = frame.attached; places; places &= places - 1) {
    const place = ctz(places),
      attachment = attachmentAt(place),
      rows = attachment.rows;
    const isOpen = (opened >> place) & 1;
    if (!rows || !(isOpen || attachment.rowsAreStale)) continue;
    if (!isOpen && isBlank(attachment)) {
      fillRows(rows, attachment.blank);
    } else if (frame.samples == 1) {
      storeRows(storageOf(place), rows);
    } else {
      if (place < DEPTH_PLACE) resolveColor(attachment.format, storageOf(place), scratchOf(place));
      else takeFirstSamples(storageOf(place), scratchOf(place));
      storeRows(scratchOf(place), rows);
    }
  }
}

/** A task, for a pass without draws. */
export function settleTile(tile: i32): void {
  selectTile(tile);
  closeTile();
}

/** A task, and the reverse of `settleTile`: the tiles of each attachment, of one sample, get what its rows hold. */
export function loadTile(tile: i32): void {
  selectTile(tile);
  for (let places = frame.attached; places; places &= places - 1) {
    const attachment = attachmentAt(ctz(places));
    loadRows(changetype<Level>(attachment.rows), storageOf(ctz(places)));
    store<bool>(attachment.blankFlags + tile, false);
  }
}
