export type Point = readonly number[];
export type Color = readonly number[];

/** Convex and flat. */
export interface Polygon {
  corners: Point[];
  color: Color;
}

/** Sutherland–Hodgman: keeps the part on the positive side of every plane `[a, b, c, d]`. */
export function clipPolygon({ corners, color }: Polygon, planes: readonly ArrayLike<number>[]): Polygon {
  for (const plane of planes) {
    const height = ([x, y, z]: Point) => plane[0] * x + plane[1] * y + plane[2] * z + plane[3];
    corners = corners.flatMap((from, index, all) => {
      const to = all[(index + 1) % all.length];
      const kept = height(from) >= 0 ? [from] : [];
      if (height(from) * height(to) >= 0) return kept;
      const fraction = height(from) / (height(from) - height(to));
      return [...kept, from.map((start, axis) => start + fraction * (to[axis] - start))];
    });
  }
  return { corners, color };
}

/** Bits 0, 1 and 2 of a corner's index choose its x, y and z. */
export function boxCorners(min: Point, max: Point): Point[] {
  return Array.from({ length: 8 }, (_, index) => [0, 1, 2].map((axis) => ((index >> axis) & 1 ? max : min)[axis]));
}

/** In the order −x, +x, −y, +y, −z, +z. */
export function boxFaces(corners: Point[]): Point[][] {
  const faces = [
    [0, 2, 6, 4],
    [1, 3, 7, 5],
    [0, 1, 5, 4],
    [2, 3, 7, 6],
    [0, 1, 3, 2],
    [4, 5, 7, 6],
  ];
  return faces.map((face) => face.map((index) => corners[index]));
}

/** The ends of each edge, in pairs. */
export const outline = (corners: Point[]) =>
  corners.flatMap((corner, index) => [corner, corners[(index + 1) % corners.length]]);
