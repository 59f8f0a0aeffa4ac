// How much a file may hold.
import { MAX_INDICES, MAX_VERTICES } from '../common/limits.js';

const LIMITS = {
  bytes: 2 ** 31 - 1,
  vertices: MAX_VERTICES,
  indices: MAX_INDICES,
  'corners in one face': 2 ** 16,
  parts: 2 ** 20,
  materials: 2 ** 20,
  'material libraries': 2 ** 16,
  'bytes of combined maps': 2 ** 31,
  'elements and properties': 2 ** 12,
  textures: 2 ** 16,
};

export function checkLimit(unit: keyof typeof LIMITS, count: number): number {
  if (count > LIMITS[unit]) throw new RangeError(`${count} ${unit} are more than the limit of ${LIMITS[unit]}`);
  return count;
}
