// Culling and coverage. Edge functions are whole numbers, exact in doubles; left and bottom edges own ties.
import { drawSpan } from './depth.js';
import { type Draw, SUBPIXEL_BITS, SUBPIXELS } from './draw.js';
import { B_PER_X, B_PER_Y, basis, beginPrimitive, C_PER_X, C_PER_Y, ORIGIN_X, ORIGIN_Y } from './planes.js';

/** In boxes up to this wide, stepping along a row costs less than dividing to find its ends. */
const NARROW = 6;

/** Three edges, each its value at the box's lower left pixel, and its change with x and with y. Inside is ≥ 0. */
const edges = new Float64Array(9);

/** Takes the edge's ends relative to the box's lower left pixel. */
function setEdge(at: number, fromX: number, fromY: number, toX: number, toY: number): void {
  const perX = fromY - toY;
  const perY = toX - fromX;
  const ownsTies = perX > 0 || (perX === 0 && perY > 0);
  edges[at] = fromX * toY - fromY * toX - (ownsTies ? 0 : 1);
  edges[at + 1] = perX * SUBPIXELS;
  edges[at + 2] = perY * SUBPIXELS;
}

export function drawTriangle(draw: Draw, a: number, b: number, c: number): void {
  const { snapped } = draw.mesh;
  const ax = snapped[a * 2],
    ay = snapped[a * 2 + 1];
  const bx = snapped[b * 2],
    by = snapped[b * 2 + 1];
  const cx = snapped[c * 2],
    cy = snapped[c * 2 + 1];
  const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
  if (area === 0 || (area > 0 ? draw.cullsCounterClockwise : draw.cullsClockwise)) return;

  const left = Math.max(draw.left, (Math.min(ax, bx, cx) + SUBPIXELS - 1) >> SUBPIXEL_BITS);
  const right = Math.min(draw.right, Math.max(ax, bx, cx) >> SUBPIXEL_BITS);
  const bottom = Math.max(draw.bottom, (Math.min(ay, by, cy) + SUBPIXELS - 1) >> SUBPIXEL_BITS);
  const top = Math.min(draw.top, Math.max(ay, by, cy) >> SUBPIXEL_BITS);
  if (left > right || bottom > top) return;

  const perArea = SUBPIXELS / area;
  basis[ORIGIN_X] = ax / SUBPIXELS;
  basis[ORIGIN_Y] = ay / SUBPIXELS;
  basis[B_PER_X] = (cy - ay) * perArea;
  basis[B_PER_Y] = (ax - cx) * perArea;
  basis[C_PER_X] = (ay - by) * perArea;
  basis[C_PER_Y] = (bx - ax) * perArea;
  beginPrimitive(draw, a, b, c);

  // The corners from the box's lower left pixel, counter-clockwise.
  const boxX = left << SUBPIXEL_BITS,
    boxY = bottom << SUBPIXEL_BITS;
  const x0 = ax - boxX,
    y0 = ay - boxY;
  const x1 = (area > 0 ? bx : cx) - boxX,
    y1 = (area > 0 ? by : cy) - boxY;
  const x2 = (area > 0 ? cx : bx) - boxX,
    y2 = (area > 0 ? cy : by) - boxY;
  setEdge(0, x0, y0, x1, y1);
  setEdge(3, x1, y1, x2, y2);
  setEdge(6, x2, y2, x0, y0);
  if (right - left < NARROW) walkRows(draw, left, right, bottom, top);
  else solveRows(draw, left, right, bottom, top);
}

function walkRows(draw: Draw, left: number, right: number, bottom: number, top: number): void {
  const step0 = edges[1],
    step1 = edges[4],
    step2 = edges[7];
  let row0 = edges[0],
    row1 = edges[3],
    row2 = edges[6];
  for (let y = bottom; y <= top; y++, row0 += edges[2], row1 += edges[5], row2 += edges[8]) {
    let count = 0;
    let x = left;
    for (let e0 = row0, e1 = row1, e2 = row2; x <= right; x++, e0 += step0, e1 += step1, e2 += step2) {
      if (e0 >= 0 && e1 >= 0 && e2 >= 0) count++;
      else if (count > 0) break;
    }
    if (count > 0) drawSpan(draw, x - count, y, count);
  }
}

function solveRows(draw: Draw, left: number, right: number, bottom: number, top: number): void {
  for (let y = bottom; y <= top; y++) {
    let first = 0;
    let last = right - left;
    for (let at = 0; at < 9; at += 3) {
      const value = edges[at];
      const step = edges[at + 1];
      edges[at] = value + edges[at + 2];
      if (step > 0) {
        if (value < 0) first = Math.max(first, Math.ceil(-value / step));
      } else if (value < 0) last = -1;
      else if (step < 0) last = Math.min(last, Math.floor(value / -step));
    }
    if (first <= last) drawSpan(draw, (left + first) | 0, y, (last - first + 1) | 0);
  }
}
