// The primitives that go through a tile's stages together. A bin entry often has only a few, so those of one draw's
// consecutive entries are batched first: that fills the lanes, and spares each stage many starts.
import { VertexBatch } from '../../geometry/vertex-batch';
import { BinEntry } from '../../layout';
import { BATCH_PRIMITIVES, PrimitiveGroup } from '../../quad';
import { recordAt } from '../../simd';

/** One primitive, in one vector. It starts with a copy of its corner list. */
@unmanaged
export class PrimitiveRef {
  corners: u32;
  windowVertices: usize;
  /** Its source's varyings, or without any, the indices of its vertices in the mesh. */
  attributes: usize;
  source: VertexBatch;

  /** Whether it is a point, or a line from a vertex to itself. */
  @inline get hasOneVertex(): bool {
    return <u8>this.corners == <u8>(this.corners >> 8);
  }
}

/** Its `PrimitiveRef`s follow it, from the next whole vector. */
@unmanaged
export class PrimitiveBatch {
  count: i32;
  /** Whether any is a piece of a clipped primitive. */
  hasPieces: bool;
  /** Where set-up puts their planes. */
  groups: PrimitiveGroup;


  @inline at(index: i32): PrimitiveRef {
    return recordAt<PrimitiveRef>(changetype<usize>(this) + 16, index);
  }


  @inline get groupCount(): i32 {
    return (this.count + 3) >> 2;
  }

  /** A bit for each primitive of a group that `hasOneVertex`. */
  @inline withOneVertex(group: i32): i32 {
    let lanes = 0;
    for (let lane = 0; lane < 4; lane++) lanes |= i32(this.at(group * 4 + lane).hasOneVertex) << lane;
    return lanes;
  }


  @inline reset(): void {
    this.count = 0;
    this.hasPieces = false;
  }

  /** Whether an entry can follow what is in the batch, which is not empty. */
  @inline fits(entry: BinEntry): bool {
    const source = changetype<VertexBatch>(entry.batch),
      first = this.at(0).source;
    if (source.draw != first.draw || this.count + <i32>popcnt(entry.primitives) > BATCH_PRIMITIVES) return false;
    return source.frontIsClockwise == first.frontIsClockwise;
  }


  @inline add(entry: BinEntry): void {
    const source = changetype<VertexBatch>(entry.batch),
      lists = source.corners,
      common = i32x4(0, source.windowVertices, source.varyings ? source.varyings : source.vertexIds, entry.batch);
    let left = entry.primitives,
      out = changetype<usize>(this.at(this.count));
    this.count += <i32>popcnt(left);
    assert(left != 0 && 64 - <i32>clz(left) <= source.primitiveCount, 'bad mask of primitives');
    assert(this.count <= BATCH_PRIMITIVES, 'primitive batch overflows');
    if (source.clipWeights) this.hasPieces = true;
    do {
      v128.store(out, v128.load32_lane(lists + <usize>ctz(left) * 4, common, 0));
      out += offsetof<PrimitiveRef>();
    } while ((left &= left - 1));
  }

  /** Repeats the last primitive into the spare lanes of its group. Returns the number of groups. */
  @inline close(): i32 {
    const last = changetype<usize>(this.at(this.count - 1)),
      primitive = v128.load(last);
    v128.store(last, primitive, 16);
    v128.store(last, primitive, 32);
    v128.store(last, primitive, 48);
    return this.groupCount;
  }
}

export const PRIMITIVE_BATCH_BYTES: usize = 16 + (BATCH_PRIMITIVES + 3) * offsetof<PrimitiveRef>();
