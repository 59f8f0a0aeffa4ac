// For a wide box: where in each row of quads a primitive's edges pass, so that only the quads there need a test.
import { QUADS_PER_ROW } from '../../quad';
import { add, atLeast, atMost, choose, div, madd, mul, recordAt, splat, sub, toFloat, toInteger } from '../../simd';
import { reserve } from '../../workspace';
import { Edge, edgeField } from '../setup/edges';

/**
 * The quads of a row, counted from the box's left: those that may be touched, and those that are surely covered.
 * If none is, the covered ones start after the last that is touched.
 */
@unmanaged
export class Spans {
  firstTouched: v128;
  lastTouched: v128;
  firstCovered: v128;
  lastCovered: v128;
}

/** One for every four rows. */
const spans = reserve((QUADS_PER_ROW / 4) * offsetof<Spans>());

/** Far more than rounding can move a crossing that lies in the tile, in quads. */
const CROSSING_SLACK: f32 = 0.01;

/** Solves each edge for where it crosses each row of quads. */
export function findSpans(lane: usize, moreColumns: u32, moreRows: u32, edgeCount: i32, samples: i32): void {
  const zero = i32x4.splat(0),
    lastColumn = splat(<f32>moreColumns),
    slack = splat(CROSSING_SLACK);
  for (let row: u32 = 0; row <= moreRows; row += 4) {
    const rows = i32x4.add(i32x4.splat(2 * row), i32x4(0, 2, 4, 6));
    let firstTouched = zero,
      firstCovered = zero,
      lastTouched = lastColumn,
      lastCovered = lastColumn;
    for (let edge = 0; edge < edgeCount; edge++) {
      const perX = edgeField(lane, edge, offsetof<Edge>('perX')),
        perY = edgeField(lane, edge, offsetof<Edge>('perY'));
      // The edge's function at the middle of the row's first quad, and how far it strays at the quad's samples.
      const start = i32x4.add(edgeField(lane, edge, offsetof<Edge>('start')), i32x4.mul(rows, perY));
      const middle = add(toFloat(i32x4.add(start, i32x4.shr_s(i32x4.add(perX, perY), 1))), splat(0.5));
      const reach = madd(
        toFloat(i32x4.add(i32x4.abs(perX), i32x4.abs(perY))),
        splat(samples == 1 ? 0.5 : 0.9),
        splat(4),
      );
      const inverse = div(splat(-0.5), add(toFloat(perX), splat(1e-9)));
      const touches = mul(add(middle, reach), inverse),
        covers = mul(sub(middle, reach), inverse);
      if (i32x4.extract_lane(perX, 0) >= 0) {
        firstTouched = atLeast(firstTouched, sub(touches, slack));
        firstCovered = atLeast(firstCovered, add(covers, slack));
      } else {
        lastTouched = atMost(lastTouched, add(touches, slack));
        lastCovered = atMost(lastCovered, sub(covers, slack));
      }
    }
    const out = recordAt<Spans>(spans, row / 4),
      beyond = splat(<f32>QUADS_PER_ROW),
      short = splat(-1);
    const from = toInteger(f32x4.ceil(atMost(beyond, firstCovered))),
      to = toInteger(f32x4.floor(atLeast(short, lastCovered))),
      last = toInteger(f32x4.floor(atLeast(short, lastTouched))),
      isEmpty = i32x4.gt_s(from, to);
    out.firstTouched = toInteger(f32x4.ceil(atMost(beyond, firstTouched)));
    out.lastTouched = last;
    out.firstCovered = choose(isEmpty, i32x4.add(last, i32x4.splat(1)), from);
    out.lastCovered = choose(isEmpty, last, to);
  }
}

/** One lane of the `Spans`, whose address has been moved along to that lane. */
@inline export function spanOfRow(row: u32): usize {
  return changetype<usize>(recordAt<Spans>(spans, row / 4)) + (row & 3) * 4;
}
