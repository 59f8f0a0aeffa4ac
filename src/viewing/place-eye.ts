// Where an eye that looks down −z must stand to frame xyz points. `radius` is the size of the whole model.

const [X, Y, Z] = [0, 1, 2];
/** As a share of the model's radius. It keeps the eye off a model that points straight at it. */
const LEAST_DISTANCE = 0.1;
const CENTERING_STEPS = 3;

/** The least of `coordinate − slope × z` and the greatest of `coordinate + slope × z`. */
function extent(points: Float64Array, axis: number, slope = 0): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (let at = 0; at < points.length; at += 3) {
    low = Math.min(low, points[at + axis] - slope * points[at + Z]);
    high = Math.max(high, points[at + axis] + slope * points[at + Z]);
  }
  return [low, high];
}

export function placeParallel(points: Float64Array, radius: number, aspect: number) {
  const [[left, right], [bottom, top], [back, front]] = [X, Y, Z].map((axis) => extent(points, axis));
  const eye = [(left + right) / 2, (bottom + top) / 2, front + 2 * radius];
  const halfHeight = Math.max(top - bottom, (right - left) / aspect) / 2 || radius;
  return { eye, nearest: eye[Z] - front, farthest: eye[Z] - back, halfHeight };
}

/** Slides the eye along an axis until the outermost points are equally far from the middle of the picture. */
function centerOnScreen(points: Float64Array, axis: number, start: number, eyeZ: number): number {
  let position = start;
  for (let step = 0; step < CENTERING_STEPS; step++) {
    let [low, high, lowDistance, highDistance] = [Infinity, -Infinity, 1, 1];
    for (let at = 0; at < points.length; at += 3) {
      const distance = eyeZ - points[at + Z];
      const slope = (points[at + axis] - position) / distance;
      if (slope < low) [low, lowDistance] = [slope, distance];
      if (slope > high) [high, highDistance] = [slope, distance];
    }
    position += (low + high) / (1 / lowDistance + 1 / highDistance);
  }
  return position;
}

/** The side planes, which have the given slopes, are pushed in until they touch the points. */
export function placePerspective(points: Float64Array, radius: number, slopeX: number, slopeY: number) {
  const [back, front] = extent(points, Z);
  const sides = [slopeX, slopeY].map((slope, axis) => [...extent(points, axis, slope), slope]);
  const touching = Math.max(...sides.map(([low, high, slope]) => (high - low) / (2 * slope)));
  const eyeZ = Math.max(touching, front + LEAST_DISTANCE * radius);
  const across = sides.map(([low, high, slope], axis) => {
    const centered = centerOnScreen(points, axis, (low + high) / 2, eyeZ);
    return Math.min(Math.max(centered, high - slope * eyeZ), low + slope * eyeZ);
  });
  return { eye: [...across, eyeZ], nearest: eyeZ - front, farthest: eyeZ - back };
}
