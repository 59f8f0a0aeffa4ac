// Tests primitives against a point of the window. Corners are in clip coordinates, moved and scaled so that x/w and
// y/w are pixels from that point: one test then serves every kind of camera.

/** x, y, z and w. */
export type Corner = ArrayLike<number>;
/** Barycentric coordinates. */
export type Weights = [number, number, number];

/** `facing` is 1 to accept only counter-clockwise triangles, −1 only clockwise ones, and 0 both. */
export function hitTriangle(a: Corner, b: Corner, c: Corner, facing: number): Weights | undefined {
  const ofA = b[0] * c[1] - b[1] * c[0];
  const ofB = c[0] * a[1] - c[1] * a[0];
  const ofC = a[0] * b[1] - a[1] * b[0];
  const sum = ofA + ofB + ofC;
  if (!(ofA / sum >= 0 && ofB / sum >= 0 && ofC / sum >= 0) || sum * facing < 0) return undefined;
  return [ofA / sum, ofB / sum, ofC / sum];
}

/** A point is a line of no length. `lowestDepth` is the least normalized depth of the clip volume. */
export function hitLine(
  a: Corner,
  b: Corner,
  radius: number,
  lowestDepth: number,
  isRound: boolean,
): Weights | undefined {
  // Cut the line to the depth range first: beyond it, w may pass through zero.
  let start = 0;
  let end = 1;
  for (const [atA, atB] of [
    [a[2] - lowestDepth * a[3], b[2] - lowestDepth * b[3]],
    [a[3] - a[2], b[3] - b[2]],
  ]) {
    if (atA < 0 && atB < 0) return undefined;
    if (atA < 0) start = Math.max(start, atA / (atA - atB));
    if (atB < 0) end = Math.min(end, atA / (atA - atB));
  }
  if (start > end) return undefined;

  const at = (axis: number, along: number) => a[axis] + (b[axis] - a[axis]) * along;
  const [startW, endW] = [at(3, start), at(3, end)];
  const [x, y] = [at(0, start) / startW, at(1, start) / startW];
  const [dx, dy] = [at(0, end) / endW - x, at(1, end) / endW - y];
  const onScreen = Math.min(1, Math.max(0, -(x * dx + y * dy) / (dx * dx + dy * dy) || 0));
  const [missX, missY] = [x + dx * onScreen, y + dy * onScreen];
  if (!(Math.max(Math.abs(missX), Math.abs(missY)) <= radius)) return undefined;
  if (isRound && missX * missX + missY * missY > Math.max(radius * radius, 0.5)) return undefined;
  const along = start + ((end - start) * onScreen) / (((1 - onScreen) * endW) / startW + onScreen);
  return [1 - along, along, 0];
}

/** One component of a vertex attribute of `size` components, at a point of a primitive. */
export function interpolate(
  values: ArrayLike<number>,
  size: number,
  component: number,
  vertices: number[],
  weights: Weights,
): number {
  return vertices.reduce((sum, vertex, i) => sum + values[vertex * size + component] * weights[i], 0);
}
