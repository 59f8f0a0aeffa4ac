// Order-independent transparency: a k-buffer for the tile. One sample of one quad is a cell, with its four pixels as
// lanes. Each cell has up to `MAX_LAYERS` layers, nearest first, and each lane is sorted on its own.
import {
  Draw,
  K_BUFFER_HEADER_BYTES,
  LAYER_PLANE_BYTES,
  K_BUFFER_BYTES,
  KBuffer,
  MAX_LAYERS,
  Storage,
} from '../../layout';
import { QUADS_PER_TILE } from '../../quad';
import { packColor, unpackPixels } from '../../rgba8';
import { Vec4, add, choose, div, mix, mul, splat, sub } from '../../simd';
import { frame, reserve, reserveRecord, threadIndex, tile } from '../../workspace';
import { attachmentAt } from '../buffers/buffers';
import { fill } from '../buffers/transfer';
import { NO_FRAGMENT, roundingOf } from './order';

const MAX_CELLS = 4 * QUADS_PER_TILE;

/** A lane without a fragment is `NO_FRAGMENT`, and its colour is zero. */
@unmanaged
export class Layer {
  distance: v128;
  /** RGBA8 with straight alpha. */
  pixels: v128;

  /** Takes the place of `pixels` in a target of floats, which has one sample. */
  @inline get color(): Vec4 {
    return changetype<Vec4>(changetype<usize>(this) + offsetof<Layer>('pixels'));
  }


  @inline get behind(): Layer {
    return changetype<Layer>(changetype<usize>(this) + LAYER_PLANE_BYTES);
  }


  @inline get inFront(): Layer {
    return changetype<Layer>(changetype<usize>(this) - LAYER_PLANE_BYTES);
  }
}

const FLOAT_LAYER_BYTES: usize = 16 + offsetof<Vec4>();

/** Until it takes a fragment, a tile needs only the record. */
const empty = reserveRecord<KBuffer>();
/** What is to go into a cell. Inserting it overwrites it. */
export const incoming = changetype<Layer>(reserve(FLOAT_LAYER_BYTES));
const unpackedFront = reserveRecord<Vec4>();
const unpackedBack = reserveRecord<Vec4>();

/** Gives the tile the k-buffer that it keeps from pass to pass, or else an empty one. */
export function selectKBuffer(): void {
  empty.draw = empty.nearestDraw = null;
  const kept = frame.keptKBuffers + (tile.index - frame.firstTile) * K_BUFFER_BYTES;
  tile.kBuffer = frame.keptKBuffers ? changetype<KBuffer>(kept) : empty;
}

/** Comes before any of the draw's fragments go in. */
export function openKBuffer(draw: Draw): KBuffer {
  assert(draw.kBuffers != 0, 'not a sorted draw');
  if (!tile.kBuffer.draw) {
    if (!frame.keptKBuffers) tile.kBuffer = changetype<KBuffer>(draw.kBuffers + threadIndex * K_BUFFER_BYTES);
    tile.kBuffer.nearestDraw = null;
    fill(layerCounts(tile.kBuffer), 2 * MAX_CELLS, splat(0));
  }
  tile.kBuffer.draw = draw;
  return tile.kBuffer;
}


@inline export function holdsFloats(): bool {
  return attachmentAt(0).format.storage != Storage.Bytes;
}

/** A byte for each cell. */
@inline export function layerCounts(kBuffer: KBuffer): usize {
  return nearestFlags(kBuffer) - MAX_CELLS;
}

/** A byte for each cell: whether the nearest-fragment buffer holds anything there. */
@inline function nearestFlags(kBuffer: KBuffer): usize {
  return changetype<usize>(kBuffer) + K_BUFFER_HEADER_BYTES - MAX_CELLS;
}


@inline export function layerAt(kBuffer: KBuffer, cell: usize, rank: i32, floats: bool): Layer {
  assert(cell < <usize>(floats ? QUADS_PER_TILE : MAX_CELLS) && <u32>rank <= <u32>MAX_LAYERS, 'outside the k-buffer');
  const plane = changetype<usize>(kBuffer) + K_BUFFER_HEADER_BYTES + rank * LAYER_PLANE_BYTES;
  return changetype<Layer>(plane + cell * (floats ? FLOAT_LAYER_BYTES : offsetof<Layer>()));
}

/** A bit for each of sixteen bytes that is not zero. */
@inline export function inUse(bytes: usize): i32 {
  return i8x16.bitmask(i8x16.neg(v128.load(bytes)));
}


@inline function copyLayer(from: Layer, to: Layer, floats: bool): void {
  to.distance = from.distance;
  if (floats) to.color.set(from.color.x, from.color.y, from.color.z, from.color.w);
  else to.pixels = from.pixels;
}

/** Puts `value` into these lanes of the vector at `at`, and returns it with what was there. */
@inline function exchange(lanes: v128, value: v128, at: usize): v128 {
  const stored = v128.load(at),
    change = v128.and(v128.xor(stored, value), lanes);
  v128.store(at, v128.xor(stored, change));
  return v128.xor(value, change);
}

/** Sorts `incoming` in. It goes in front of any layer that is not more than `tolerance` nearer. */
@inline export function insert(kBuffer: KBuffer, cell: usize, tolerance: v128, floats: bool): void {
  const count = <i32>load<u8>(layerCounts(kBuffer) + cell),
    end = layerAt(kBuffer, cell, count, floats),
    carried = incoming.color;
  const threshold = sub(incoming.distance, tolerance);
  let distance = incoming.distance,
    pixels = incoming.pixels,
    moving = i32x4.splat(0);
  for (let layer = layerAt(kBuffer, cell, 0, floats); layer != end; layer = layer.behind) {
    const at = changetype<usize>(layer);
    // Once a lane has found its place, all that lies behind moves back by one.
    moving = v128.or(moving, f32x4.le(threshold, layer.distance));
    distance = exchange(moving, distance, at);
    pixels = exchange(moving, pixels, at + 16);
    if (!floats) continue;
    carried.y = exchange(moving, carried.y, at + 32);
    carried.z = exchange(moving, carried.z, at + 48);
    carried.w = exchange(moving, carried.w, at + 64);
  }
  const leftOver = f32x4.lt(distance, splat(NO_FRAGMENT));
  if (!v128.any_true(leftOver)) return;
  incoming.distance = distance;
  incoming.pixels = pixels;
  if (count == MAX_LAYERS) return mergeTail(end.inFront, leftOver, floats);
  copyLayer(incoming, end, floats);
  store<u8>(layerCounts(kBuffer) + cell, count + 1);
}

/** Tail blending: the last layer of a full cell takes in what lies behind it. */
function mergeTail(last: Layer, lanes: v128, floats: bool): void {
  if (floats) return blendUnder(last.color, incoming.color, lanes);
  unpackPixels(last.pixels, false, unpackedFront);
  unpackPixels(incoming.pixels, false, unpackedBack);
  blendUnder(unpackedFront, unpackedBack, lanes);
  last.pixels = packColor(unpackedFront, false);
}

/** Makes `front` the one colour that blends as the two would. */
@inline function blendUnder(front: Vec4, back: Vec4, lanes: v128): void {
  const showing = mul(back.w, sub(splat(1), front.w)),
    alpha = add(front.w, showing),
    share = div(showing, alpha);
  front.x = choose(lanes, mix(front.x, back.x, share), front.x);
  front.y = choose(lanes, mix(front.y, back.y, share), front.y);
  front.z = choose(lanes, mix(front.z, back.z, share), front.z);
  front.w = choose(lanes, alpha, front.w);
}

// The nearest-fragment buffer is one more plane. One instance of a draw that blends once, such as thick lines, keeps
// only its nearest fragment at each sample there, and that then becomes one layer.
@inline export function isCollectingNearest(draw: Draw, instance: i32): bool {
  return tile.kBuffer.nearestDraw == draw && tile.kBuffer.nearestInstance == instance;
}

export function beginNearest(draw: Draw, instance: i32): void {
  endNearest(tile.kBuffer);
  const kBuffer = openKBuffer(draw);
  kBuffer.nearestDraw = draw;
  kBuffer.nearestInstance = instance;
}

/** Keeps those lanes of `incoming` that are the nearest so far. */
@inline export function keepNearest(kBuffer: KBuffer, cell: usize, tolerance: v128, floats: bool): void {
  const kept = layerAt(kBuffer, cell, MAX_LAYERS, floats);
  if (!load<bool>(nearestFlags(kBuffer) + cell)) {
    store<bool>(nearestFlags(kBuffer) + cell, true);
    return copyLayer(incoming, kept, floats);
  }
  const nearer = f32x4.le(sub(incoming.distance, tolerance), kept.distance);
  kept.distance = choose(nearer, incoming.distance, kept.distance);
  if (floats) kept.color.copyLanes(nearer, incoming.color);
  else kept.pixels = choose(nearer, incoming.pixels, kept.pixels);
}

/** Moves any nearest fragments into the layers. */
export function endNearest(kBuffer: KBuffer): void {
  if (!kBuffer.nearestDraw) return;
  kBuffer.nearestDraw = null;
  if (holdsFloats()) insertNearest(kBuffer, true);
  else insertNearest(kBuffer, false);
}


@inline function insertNearest(kBuffer: KBuffer, floats: bool): void {
  for (let sixteen: usize = 0; sixteen < <usize>MAX_CELLS; sixteen += 16) {
    for (let cells = inUse(nearestFlags(kBuffer) + sixteen); cells; cells &= cells - 1) {
      const cell = sixteen + ctz(cells);
      store<bool>(nearestFlags(kBuffer) + cell, false);
      copyLayer(layerAt(kBuffer, cell, MAX_LAYERS, floats), incoming, floats);
      insert(kBuffer, cell, roundingOf(incoming.distance), floats);
    }
  }
}
