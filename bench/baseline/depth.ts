// The early depth test: it splits a span of covered pixels into the runs that are visible, and only those are shaded.
import { type Draw, FARTHER, NEARER, SAME } from './draw.js';
import { DEPTH, PER_X, planes, valueAt } from './planes.js';
import { shadeRun } from './shade.js';

export function drawSpan(draw: Draw, x: number, y: number, count: number): void {
  const { passingDepths, writesDepth, target } = draw;
  const { depth } = target;
  const start = target.indexOf(x, y);
  const step = planes[DEPTH + PER_X];
  let z = valueAt(DEPTH, x, y);
  let visible = 0;
  for (let i = 0; i < count; i++, z += step) {
    // Rounded as the buffer is, or a surface would not equal itself.
    const incoming = Math.fround(z);
    const stored = depth[start + i];
    if ((incoming < stored ? NEARER : incoming > stored ? FARTHER : SAME) & passingDepths) {
      if (writesDepth) depth[start + i] = incoming;
      visible++;
    } else if (visible > 0) {
      shadeRun(draw, x + i - visible, y, visible);
      visible = 0;
    }
  }
  if (visible > 0) shadeRun(draw, x + count - visible, y, visible);
}
