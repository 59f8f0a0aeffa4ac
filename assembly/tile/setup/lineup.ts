// The primitives that go through a tile's stages together. A run often has only a few, so those of one draw's
// consecutive runs are lined up first: that fills the lanes, and spares each stage many starts.
import { Batch } from '../../geometry/batch';
import { Run } from '../../layout';
import { MAX_LINEUP } from '../../quad';
import { recordAt } from '../../simd';
import { reserve } from '../../workspace';

/** One primitive. It starts with a copy of its corner list. */
@unmanaged
export class Member {
  corners: u32;
  windowVertices: usize;
  /** Its batch's varyings, or without any, the indices of its vertices in the mesh. */
  attributes: usize;
  batch: Batch;

  /** Whether it is a point, or a line from a vertex to itself. */
  @inline get hasOneVertex(): bool {
    return <u8>this.corners == <u8>(this.corners >> 8);
  }
}

const members = reserve((MAX_LINEUP + 3) * offsetof<Member>());
export let memberCount = 0;
/** Whether any is a piece of a clipped primitive. */
export let hasPieces = false;


@inline export function memberAt(index: i32): Member {
  return recordAt<Member>(members, index);
}


@inline export function forgetLineup(): void {
  memberCount = 0;
  hasPieces = false;
}

/** Whether a run can follow those that are lined up, of which there is at least one. */
@inline export function fitsLineup(run: Run): bool {
  const batch = changetype<Batch>(run.batch),
    first = memberAt(0).batch;
  if (batch.draw != first.draw || memberCount + <i32>popcnt(run.primitives) > MAX_LINEUP) return false;
  return batch.frontIsClockwise == first.frontIsClockwise;
}


@inline export function lineUp(run: Run): void {
  const batch = changetype<Batch>(run.batch),
    lists = batch.corners,
    common = i32x4(0, batch.windowVertices, batch.varyings ? batch.varyings : batch.vertexIds, run.batch);
  let left = run.primitives,
    out = changetype<usize>(memberAt(memberCount));
  memberCount += <i32>popcnt(left);
  if (batch.cutWeights) hasPieces = true;
  do {
    v128.store(out, v128.load32_lane(lists + <usize>ctz(left) * 4, common, 0));
    out += offsetof<Member>();
  } while ((left &= left - 1));
}

/** Repeats the last member into the spare lanes of its group. Returns the number of groups. */
@inline export function closeLineup(): i32 {
  const last = changetype<usize>(memberAt(memberCount - 1)),
    member = v128.load(last);
  v128.store(last, member, 16);
  v128.store(last, member, 32);
  v128.store(last, member, 48);
  return (memberCount + 3) >> 2;
}
