// A point is a square that owns ties on its right and top, so a one-pixel point colours the pixel it lies in.
import { drawSpan } from './depth.js';
import { type Draw, SUBPIXEL_BITS } from './draw.js';
import { beginPrimitive } from './planes.js';

export function drawPoint(draw: Draw, vertex: number): void {
  const x = draw.mesh.snapped[vertex * 2];
  const y = draw.mesh.snapped[vertex * 2 + 1];
  const half = draw.halfPointSize;
  const left = Math.max(draw.left, ((x - half) >> SUBPIXEL_BITS) + 1);
  const right = Math.min(draw.right, (x + half) >> SUBPIXEL_BITS);
  const bottom = Math.max(draw.bottom, ((y - half) >> SUBPIXEL_BITS) + 1);
  const top = Math.min(draw.top, (y + half) >> SUBPIXEL_BITS);
  if (left > right) return;
  // With one corner three times, every plane is level whatever the basis holds.
  beginPrimitive(draw, vertex, vertex, vertex);
  for (let row = bottom; row <= top; row++) drawSpan(draw, left, row, right - left + 1);
}
