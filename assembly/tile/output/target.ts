// The tile that this thread is drawing, and its way in from and out to the frame.
import { TILE_BYTES, TILE_SIZE, TileState } from '../../layout';
import { evenBytes, joinBytes, oddBytes } from '../../rgba8';
import { highHalves, lowHalves, recordAt } from '../../simd';
import { frame, moveToTile, reserve, tileX, tileY } from '../../workspace';
import { prefetchRows } from '../prefetch';
import { QUAD_ROW_BYTES } from '../../quad';

/** Quad by quad; with multisampling, a quad's four samples stand together. */
export let tileColor: usize = 0;
let tileDepth: usize = 0;
let state = changetype<TileState>(0);

/** One sample a pixel: the colour being drawn, or the average of the samples. */
let resolved: usize = 0;

export function reserveTargetScratch(): void {
  resolved = reserve(TILE_BYTES);
}

export function selectTile(tile: i32): void {
  const start = <usize>tile * TILE_BYTES * frame.samples;
  state = recordAt<TileState>(frame.tileStates, tile);
  moveToTile(tile);
  tileDepth = frame.depthTiles + start;
  tileColor = frame.samples > 1 ? frame.colorTiles + start : resolved;
}

/** Costs nothing until the tile is drawn to or shown. */
export function clearTile(): void {
  state.colorIsBlank = state.depthIsBlank = true;
  state.color = frame.clearColor;
  state.depth = frame.clearDepth;
}

function fill(start: usize, bytes: usize, value: v128): void {
  for (let at = start, end = start + bytes; at < end; at += 64) {
    v128.store(at, value);
    v128.store(at, value, 16);
    v128.store(at, value, 32);
    v128.store(at, value, 48);
  }
}

/** Makes the tile's colour current. Returns the depth of all its samples if that is blank, or else −1. */
export function openTile(): f32 {
  if (state.colorIsBlank) fill(tileColor, TILE_BYTES * frame.samples, i32x4.splat(state.color));
  else if (frame.samples == 1) loadPixels();
  state.colorIsBlank = false;
  return state.depthIsBlank ? state.depth : -1;
}

/** The tile's depth buffer, which stays untouched until something reads or writes it. */
@inline export function depthBuffer(): usize {
  if (state.depthIsBlank) fill(tileDepth, TILE_BYTES * frame.samples, f32x4.splat(state.depth));
  state.depthIsBlank = false;
  return tileDepth;
}

export function closeTile(): void {
  if (frame.samples > 1) averageSamples();
  if (tileWidth() == TILE_SIZE) prefetchRows(imageRow(frame.pixels, 0), -4 * frame.width, tileHeight());
  storeRows(resolved, frame.pixels);
}

export function showBlankTile(): void {
  fillRows(frame.pixels, state.color);
}

/** Copies a tile's depth (of sample 0) into an image of the frame's size, top row first. */
export function readDepthTile(tile: i32, image: usize): void {
  selectTile(tile);
  if (state.depthIsBlank) return fillRows(image, reinterpret<u32>(state.depth));
  for (let at = 0; at < TILE_BYTES; at += 16) v128.store(resolved + at, v128.load(tileDepth + at * frame.samples));
  storeRows(resolved, image);
}

function averageSamples(): void {
  for (let at = 0; at < TILE_BYTES; at += 16) {
    const samples = tileColor + at * 4;
    const a = v128.load(samples),
      b = v128.load(samples, 16),
      c = v128.load(samples, 32),
      d = v128.load(samples, 48);
    const redBlue = i16x8.add(i16x8.add(evenBytes(a), evenBytes(b)), i16x8.add(evenBytes(c), evenBytes(d)));
    const greenAlpha = i16x8.add(i16x8.add(oddBytes(a), oddBytes(b)), i16x8.add(oddBytes(c), oddBytes(d)));
    const half = i16x8.splat(2);
    v128.store(
      resolved + at,
      joinBytes(i16x8.shr_u(i16x8.add(redBlue, half), 2), i16x8.shr_u(i16x8.add(greenAlpha, half), 2)),
    );
  }
}


@inline function tileWidth(): i32 {
  return min(TILE_SIZE, frame.width - tileX);
}


@inline function tileHeight(): i32 {
  return min(TILE_SIZE, frame.height - tileY);
}

/** Where the tile's row `y` starts in an image whose top row comes first. */
@inline function imageRow(image: usize, y: i32): usize {
  return image + <usize>((frame.height - 1 - tileY - y) * frame.width + tileX) * 4;
}

/** Where row `y` starts in a tile buffer: each quad has two pixels of it. */
@inline function quadRow(buffer: usize, y: i32): usize {
  return buffer + (y >> 1) * QUAD_ROW_BYTES + (y & 1) * 8;
}


@inline function pixelInRow(row: usize, x: i32): usize {
  return row + (x >> 1) * 16 + (x & 1) * 4;
}

function fillRows(image: usize, value: u32): void {
  const width = tileWidth();
  for (let y = 0, height = tileHeight(); y < height; y++) {
    const row = imageRow(image, y);
    if (width == TILE_SIZE) fill(row, TILE_SIZE * 4, i32x4.splat(value));
    else for (let x = 0; x < width; x++) store<u32>(row + x * 4, value);
  }
}

function storeRows(buffer: usize, image: usize): void {
  const width = tileWidth(),
    height = tileHeight();
  const vectorWidth = width & ~3,
    vectorHeight = height & ~1;
  for (let y = 0; y < vectorHeight; y += 2) {
    const quads = quadRow(buffer, y),
      lower = imageRow(image, y),
      upper = imageRow(image, y + 1);
    for (let x = 0; x < vectorWidth; x += 4) {
      const left = v128.load(quads + x * 8),
        right = v128.load(quads + x * 8, 16);
      v128.store(lower + x * 4, lowHalves(left, right));
      v128.store(upper + x * 4, highHalves(left, right));
    }
  }
  if (vectorWidth == width && vectorHeight == height) return;
  for (let y = 0; y < height; y++) {
    for (let x = y < vectorHeight ? vectorWidth : 0; x < width; x++)
      store<u32>(imageRow(image, y) + x * 4, load<u32>(pixelInRow(quadRow(buffer, y), x)));
  }
}

function loadPixels(): void {
  const width = tileWidth();
  for (let y = 0, height = tileHeight(); y < height; y++) {
    const from = imageRow(frame.pixels, y),
      to = quadRow(resolved, y);
    for (let x = 0; x < width; x += 2) store<u64>(to + x * 8, load<u64>(from + x * 4));
  }
}
