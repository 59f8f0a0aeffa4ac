// Small triangles leave many lanes of their quads empty. Once no step needs a pixel's neighbours, the pixels of a
// batch's last quads move into the gaps of its first, and fewer quads are lit. No result may depend on the other lanes.
import { BATCH_QUADS, FRAGMENT_BYTES } from '../../layout';
import { Quad, touchedBy } from '../../quad';
import { Vec4, after, recordAt } from '../../simd';
import { reserve } from '../../workspace';

/** Quads that have more pixels than this on average are not worth packing. */
const WORTHWHILE_PIXELS: f32 = 3.5;

/** Bytes from a value of the first point to that of a pixel, and to the gap that the pixel takes. */
@unmanaged
class Move {
  home: usize;
  gap: usize;
}

/** The moves that pack a batch, which follow this record. */
@unmanaged
export class Packing {
  /** Of the quads that hold all pixels afterwards. */
  count: i32;
  end: Move;


  @inline get first(): Move {
    return changetype<Move>(after(this));
  }
}

const plan = changetype<Packing>(reserve(offsetof<Packing>() + BATCH_QUADS * 4 * offsetof<Move>()));


@inline function pixelsOf(first: Quad, index: i32): u32 {
  return touchedBy(recordAt<Quad>(changetype<usize>(first), index).coverage);
}

/** Leaves a batch as it is if the moves would cost more than they save. */
export function planPacking(first: Quad, count: i32): Packing {
  let pixels = 0;
  for (let index = 0; index < count; index++) pixels += popcnt(pixelsOf(first, index));
  const packed = <f32>pixels > <f32>count * WORTHWHILE_PIXELS ? count : max(1, (pixels + 3) >> 2);
  let move = plan.first,
    filling = -1,
    gaps: u32 = 0;
  for (let index = packed; index < count; index++) {
    for (let lanes = pixelsOf(first, index); lanes; lanes &= lanes - 1) {
      while (!gaps) gaps = pixelsOf(first, ++filling) ^ 15;
      assert(filling < packed);
      move.home = index * FRAGMENT_BYTES + ctz(lanes) * 4;
      move.gap = filling * FRAGMENT_BYTES + ctz(gaps) * 4;
      move = after(move);
      gaps &= gaps - 1;
    }
  }
  plan.count = packed;
  plan.end = move;
  return plan;
}


@inline function copyLane(from: usize, to: usize): void {
  store<u32>(to, load<u32>(from));
  store<u32>(to, load<u32>(from, 16), 16);
  store<u32>(to, load<u32>(from, 32), 32);
  store<u32>(to, load<u32>(from, 48), 48);
}

/** `field` lies in the first point. */
export function pack(packing: Packing, field: Vec4): void {
  const at = changetype<usize>(field);
  for (let move = packing.first, end = packing.end; move != end; move = after(move))
    copyLane(at + move.home, at + move.gap);
}

export function unpack(packing: Packing, field: Vec4): void {
  const at = changetype<usize>(field);
  for (let move = packing.first, end = packing.end; move != end; move = after(move))
    copyLane(at + move.gap, at + move.home);
}
