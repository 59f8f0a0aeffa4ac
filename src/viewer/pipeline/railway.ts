import type { MeshData, TextureData } from 'rastrum';
import { boxCorners, boxFaces, type Polygon } from './polygons.js';

/** Far enough for the rails to meet within a pixel. */
export const TRACK_END = 4000;
const NEAR_STRETCH = 30;
const SLEEPER_SPACING = 1.5;
const HALF_WIDTH = 1.3;

const slab = (left: number, right: number, height: number, start: number) =>
  boxFaces(boxCorners([left, -0.01, -TRACK_END], [right, height, start]));

export const GROUND: Polygon = { corners: slab(-TRACK_END, TRACK_END, 0, 10)[3], color: [0.62, 0.72, 0.52, 1] };

export const RAILS = [-0.72, 0.72].flatMap((x) =>
  slab(x - 0.04, x + 0.04, 0.06, 0).map((corners): Polygon => ({ corners, color: [0.2, 0.22, 0.26, 1] })),
);

/** One sleeper across the ballast. */
export function sleeperTexture(): TextureData {
  const size = 64;
  const data = Array.from({ length: size * size }, (_, index) => {
    const [u, v] = [(index % size) / size, Math.floor(index / size) / size];
    return u > 0.1 && u < 0.89 && v > 0.3 && v < 0.65 ? [122, 80, 48, 255] : [214, 206, 190, 255];
  }).flat();
  return { width: size, height: size, data, minFilter: 'linear-mipmap-linear', wrapS: 'clamp' };
}

/** The near stretch in `pieces` quads, then one more to the end of the track. */
export function trackBed(pieces: number): MeshData {
  const distances = [...Array.from({ length: pieces + 1 }, (_, index) => (NEAR_STRETCH * index) / pieces), TRACK_END];
  return {
    mode: 'triangle-strip',
    positions: distances.flatMap((distance) => [-HALF_WIDTH, 0, -distance, HALF_WIDTH, 0, -distance]),
    uvs: distances.flatMap((distance) => [0, distance / SLEEPER_SPACING, 1, distance / SLEEPER_SPACING]),
  };
}
