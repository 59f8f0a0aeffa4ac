// How much a file may hold. Vertices and indices are what one mesh of the rasterizer takes.

const LIMITS = {
  bytes: 2 ** 31 - 1,
  vertices: 2 ** 26,
  indices: 2 ** 28,
  'corners in one face': 2 ** 16,
  parts: 2 ** 20,
};

export function checkLimit(unit: keyof typeof LIMITS, count: number): number {
  if (count > LIMITS[unit]) throw new RangeError(`${count} ${unit} are more than the limit of ${LIMITS[unit]}`);
  return count;
}
