import { checkChoice } from '../../common/check.js';
import type { Bounds, Camera } from '../../viewing/camera.js';
import { lowestIn } from './bounds.js';

/** For each convention, the least normalized depth, and the sign with which depth grows away from the eye. */
const CONVENTIONS = {
  'negative-one-to-one': { lowest: -1, away: 1 },
  'zero-to-one': { lowest: 0, away: 1 },
  reversed: { lowest: 0, away: -1 },
};

export function depthRuleOf({ depth = 'negative-one-to-one' }: Camera): { lowest: number; away: number } {
  return checkChoice('camera.depth', depth, CONVENTIONS);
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
