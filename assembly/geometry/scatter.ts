// Tells a cluster whose primitives lie all over the frame from one whose primitives keep together.
import { CLUSTER_PRIMITIVES } from '../layout';
import { Batch } from './batch';
import { Survivors } from './cull';

/** Fewer primitives say nothing about their order. */
const FEW = 8;

/** A bit for each primitive that starts in another tile than the next one does. */
@inline function changingTiles(survivors: Survivors): u64 {
  let mask: u64 = 0;
  for (let first = 0; first < CLUSTER_PRIMITIVES; first += 16) {
    const columns = survivors.columns + first,
      rows = survivors.rows + first;
    const changes = v128.or(
      i8x16.ne(v128.load(columns), v128.load(columns, 1)),
      i8x16.ne(v128.load(rows), v128.load(rows, 1)),
    );
    mask |= (<u64>i8x16.bitmask(changes)) << first;
  }
  return mask;
}

/** A bit for each primitive that touches more than two columns, or more than two rows. */
@inline function spreadWide(survivors: Survivors): u64 {
  let mask: u64 = 0;
  for (let first = 0; first < CLUSTER_PRIMITIVES; first += 16) {
    const spans = v128.or(spanOf(survivors.columns + first), spanOf(survivors.rows + first));
    mask |= (<u64>i8x16.bitmask(i8x16.gt_u(spans, i8x16.splat(1)))) << first;
  }
  return mask;
}


@inline function spanOf(ranges: usize): v128 {
  return i8x16.sub(v128.load(ranges, CLUSTER_PRIMITIVES), v128.load(ranges));
}

/** If so, none of them touches more than four tiles. A few primitives count as what came before them. */
export function areScattered(batch: Batch, survivors: Survivors, primitives: u64, wereScattered: bool): bool {
  const count = <i32>popcnt(primitives);
  if (batch.draw.mesh.cornerCount == 2 || batch.draw.blendsOnce || (count < FEW && !wereScattered)) return false;
  if (count >= FEW) {
    const tiles = (survivors.lastColumn - survivors.firstColumn + 1) * (survivors.lastRow - survivors.firstRow + 1);
    if (tiles < 9 || 3 * <i32>popcnt(changingTiles(survivors) & primitives) <= count) return false;
  }
  return !(spreadWide(survivors) & primitives);
}
