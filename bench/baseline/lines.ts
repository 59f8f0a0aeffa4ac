// Lines one pixel wide, by OpenGL's diamond-exit rule. Ties go as if the line were moved by (−ε, −ε²).
import { drawSpan } from './depth.js';
import { type Draw, HALF_PIXEL, SUBPIXEL_BITS, SUBPIXELS } from './draw.js';
import { B_PER_X, B_PER_Y, basis, beginPrimitive, C_PER_X, C_PER_Y, ORIGIN_X, ORIGIN_Y } from './planes.js';

/** Along the major axis, the first pixel whose diamond a line at (x, y) has still to leave. */
function pixelAhead(x: number, y: number, steep: boolean, direction: number): number {
  const column = (x + HALF_PIXEL - 1) >> SUBPIXEL_BITS;
  const row = (y + HALF_PIXEL - 1) >> SUBPIXEL_BITS;
  const offsetX = x - (column << SUBPIXEL_BITS);
  const offsetY = y - (row << SUBPIXEL_BITS);
  const inDiamond = Math.abs(offsetX) + Math.abs(offsetY) - (offsetX > 0 ? 1 : 0) < HALF_PIXEL;
  const pastCenter = (steep ? offsetY : offsetX) > 0 === direction > 0;
  return (steep ? row : column) + (pastCenter && !inDiamond ? direction : 0);
}

export function drawLine(draw: Draw, a: number, b: number): void {
  const { snapped } = draw.mesh;
  const ax = snapped[a * 2],
    ay = snapped[a * 2 + 1];
  const bx = snapped[b * 2],
    by = snapped[b * 2 + 1];
  const steep = Math.abs(by - ay) > Math.abs(bx - ax);
  const major = steep ? by - ay : bx - ax;
  const minor = steep ? bx - ax : by - ay;
  if (major === 0) return;

  const direction = major > 0 ? 1 : -1;
  const enters = pixelAhead(ax, ay, steep, direction);
  const leaves = pixelAhead(bx, by, steep, direction);
  const first = Math.max(steep ? draw.bottom : draw.left, major > 0 ? enters : leaves + 1);
  const last = Math.min(steep ? draw.top : draw.right, major > 0 ? leaves - 1 : enters);
  if (first > last) return;

  basis[ORIGIN_X] = ax / SUBPIXELS;
  basis[ORIGIN_Y] = ay / SUBPIXELS;
  basis[B_PER_X] = steep ? 0 : SUBPIXELS / major;
  basis[B_PER_Y] = steep ? SUBPIXELS / major : 0;
  basis[C_PER_X] = basis[C_PER_Y] = 0;
  beginPrimitive(draw, a, b, a);

  // The minor coordinate is `across + error / unit`, stepped exactly as in Bresenham's algorithm.
  const run = Math.abs(major);
  const rise = major > 0 ? minor : 0 - minor;
  const unit = run * SUBPIXELS;
  const tiesGoUp = !steep && rise > 0;
  let error =
    ((steep ? ax : ay) + HALF_PIXEL) * run + (first * SUBPIXELS - (steep ? ay : ax)) * rise - (tiesGoUp ? 0 : 1);
  let across = Math.floor(error / unit) | 0;
  error -= across * unit;
  const lowest = steep ? draw.left : draw.bottom;
  const highest = steep ? draw.right : draw.top;
  for (let along = first, start = first; along <= last; along++) {
    error += rise * SUBPIXELS;
    const shift = error >= unit ? 1 : error < 0 ? -1 : 0;
    // A shallow line's pixels in one row go on together.
    if (!steep && shift === 0 && along < last) continue;
    if (across >= lowest && across <= highest) {
      drawSpan(draw, steep ? across : start, steep ? along : across, along - start + 1);
    }
    start = along + 1;
    across += shift;
    error -= shift * unit;
  }
}
