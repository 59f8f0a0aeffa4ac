// Keeps one cell's layers in order of depth.
import { MAX_LAYERS } from '../../layout';
import { packColor, unpackPixels } from '../../rgba8';
import { Vec4, add, choose, div, mix, mul, splat, sub } from '../../simd';
import { reserve } from '../../workspace';
import { NOWHERE } from './depths';
import { FLOAT_LAYER_BYTES, Layer, heights, layerAt } from './store';

/** What is to go into a stack. Sorting spoils it. */
export const incoming = changetype<Layer>(reserve(FLOAT_LAYER_BYTES));
const unpackedFront = changetype<Vec4>(reserve(offsetof<Vec4>()));
const unpackedBack = changetype<Vec4>(reserve(offsetof<Vec4>()));


@inline export function copyLayer(from: Layer, to: Layer, floats: bool): void {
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

/** Sorts `incoming` in. It goes in front of any layer that is not more than `slack` nearer. */
@inline export function insert(cell: usize, slack: v128, floats: bool): void {
  const height = <i32>load<u8>(heights() + cell),
    end = layerAt(cell, height, floats),
    carried = incoming.color;
  const threshold = sub(incoming.distance, slack);
  let distance = incoming.distance,
    pixels = incoming.pixels,
    moving = i32x4.splat(0);
  for (let layer = layerAt(cell, 0, floats); layer != end; layer = layer.behind) {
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
  const leftOver = f32x4.lt(distance, splat(NOWHERE));
  if (!v128.any_true(leftOver)) return;
  incoming.distance = distance;
  incoming.pixels = pixels;
  if (height == MAX_LAYERS) return absorbIncoming(end.inFront, leftOver, floats);
  copyLayer(incoming, end, floats);
  store<u8>(heights() + cell, height + 1);
}

/** The last layer of a full stack takes in what lies behind it. */
function absorbIncoming(last: Layer, lanes: v128, floats: bool): void {
  if (floats) return putUnder(last.color, incoming.color, lanes);
  unpackPixels(last.pixels, false, unpackedFront);
  unpackPixels(incoming.pixels, false, unpackedBack);
  putUnder(unpackedFront, unpackedBack, lanes);
  last.pixels = packColor(unpackedFront, false);
}

/** Makes `front` the one colour that blends as the two would. */
@inline function putUnder(front: Vec4, back: Vec4, lanes: v128): void {
  const showing = mul(back.w, sub(splat(1), front.w)),
    alpha = add(front.w, showing),
    share = div(showing, alpha);
  front.x = choose(lanes, mix(front.x, back.x, share), front.x);
  front.y = choose(lanes, mix(front.y, back.y, share), front.y);
  front.z = choose(lanes, mix(front.z, back.z, share), front.z);
  front.w = choose(lanes, alpha, front.w);
}
