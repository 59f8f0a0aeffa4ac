import type { Bounds, Camera } from '../../viewing/camera.js';
import { depthEnds } from '../../viewing/checks.js';
import { lowestIn } from './bounds.js';

/** The least normalized depth of a camera's convention, and the sign with which depth grows away from the eye. */
export function depthRuleOf({ depth }: Camera): { lowest: number; away: number } {
  const [near, far] = depthEnds(depth);
  return { lowest: Math.min(near, far), away: Math.sign(far - near) };
}

/** Whether a box lies wholly beyond one plane of the clip volume, once `m` has taken it to clip coordinates. */
export function isOutside(box: Bounds, m: ArrayLike<number>, lowestDepth: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const low = axis === 2 ? lowestDepth : -1;
    const [x, y, z, w] = [m[axis], m[axis + 4], m[axis + 8], m[axis + 12]];
    if (lowestIn(box, x - m[3], y - m[7], z - m[11], w - m[15]) > 0) return true;
    if (lowestIn(box, low * m[3] - x, low * m[7] - y, low * m[11] - z, low * m[15] - w) > 0) return true;
  }
  return false;
}
