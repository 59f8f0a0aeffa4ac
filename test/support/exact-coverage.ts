// What OpenGL's rules say about one pixel, worked out in double precision without clipping or stepping.

type Point = readonly number[];

/**
 * For a triangle in clip coordinates, gives a window point's distance in pixels inside (positive) or outside
 * (negative) the part that lies in the clip volume, its window depth, and its perspective-correct vertex weights.
 */
export function exactTriangle(corners: Point[], width: number, height: number) {
  // The cross product of two corners' (x, y, w) is the plane through the eye and their edge.
  const edges = corners.map((_, i) => {
    const [[ax, ay, , aw], [bx, by, , bw]] = [corners[(i + 1) % 3], corners[(i + 2) % 3]];
    return [ay * bw - aw * by, aw * bx - ax * bw, ax * by - ay * bx];
  });
  const determinant = edges[0][0] * corners[0][0] + edges[0][1] * corners[0][1] + edges[0][2] * corners[0][3];
  const weightsOverW = edges.map((edge) => edge.map((value) => value / determinant));
  const z = [0, 1, 2].map((axis) => weightsOverW.reduce((sum, weight, i) => sum + weight[axis] * corners[i][2], 0));
  const bounds = [...weightsOverW, [z[0], z[1], 1 + z[2]], [-z[0], -z[1], 1 - z[2]]];

  return (windowX: number, windowY: number) => {
    const valueOf = ([a, b, c]: Point) => a * ((2 * windowX) / width - 1) + b * ((2 * windowY) / height - 1) + c;
    const distanceFrom = (line: Point) => valueOf(line) / Math.hypot((2 * line[0]) / width, (2 * line[1]) / height);
    const inverseW = weightsOverW.reduce((sum, weight) => sum + valueOf(weight), 0);
    return {
      inside: Math.min(...bounds.map(distanceFrom)),
      depth: (valueOf(z) + 1) / 2,
      weights: weightsOverW.map((weight) => valueOf(weight) / inverseW),
    };
  };
}

/** Whether a segment leaves the diamond of `radius` around a pixel's centre: it meets it, and ends elsewhere. */
export function exitsDiamond(start: Point, end: Point, [x, y]: Point, radius = 0.5): boolean {
  // Along the diagonals the diamond is a square.
  const turned = ([px, py]: Point) => [px - x + (py - y) - 1, px - x - (py - y)];
  const [from, to] = [turned(start), turned(end)];
  let [enter, leave] = [0, Infinity];
  for (const axis of [0, 1]) {
    const crossings = [-radius, radius].map((side) => (side - from[axis]) / (to[axis] - from[axis]));
    enter = Math.max(enter, Math.min(...crossings));
    leave = Math.min(leave, Math.max(...crossings));
  }
  return enter < leave && leave < 1;
}
