// Keeps some of the model in view, whatever the gestures ask for.
import { vec4 } from 'gl-matrix';
import { type Camera, cameraMatrix, panCamera } from 'rastrum';
import type { ModelExtent } from './shown-model.js';

/** The point of the model that shows at these normalized coordinates, if any does. */
export type Picker = (camera: Camera, x: number, y: number) => ArrayLike<number> | undefined;

/** In normalized coordinates: some of the model stays this near the middle, and its radius at least so long. */
const [INNER_FRAME, LEAST_RADIUS] = [0.7, 0.05];
const GRID = [0, -INNER_FRAME, INNER_FRAME].flatMap((x, _, places) => places.map((y) => [x, y]));
const MOST_PICKED_LANDMARKS = 8;

interface Sighting {
  point: ArrayLike<number>;
  x: number;
  y: number;
  /** How far it lies outside the inner frame. */
  excess: number;
}

const transform = (matrix: ArrayLike<number>, point: ArrayLike<number>): number[] =>
  vec4.transformMat4([], [point[0], point[1], point[2], 1], matrix as number[]) as number[];

/** Those in front of the near plane, the nearest to the inner frame first. */
function sight(camera: Camera, points: readonly ArrayLike<number>[]): Sighting[] {
  const matrix = cameraMatrix(camera);
  const sightings = points.flatMap((point) => {
    const [x, y, z, w] = transform(matrix, point);
    const excess = Math.max(Math.abs(x), Math.abs(y)) / w - INNER_FRAME;
    return w > 0 && z >= -w ? [{ point, x: x / w, y: y / w, excess }] : [];
  });
  return sightings.sort((a, b) => a.excess - b.excess);
}

function apparentRadius(camera: Camera, { center, radius }: ModelExtent): number {
  const { projection } = camera;
  return (radius * Math.max(projection[0], projection[5])) / Math.abs(transform(cameraMatrix(camera), center)[3]);
}

function isAmidModel({ view, projection }: Camera, { center, radius }: ModelExtent): boolean {
  return projection[11] !== 0 && Math.hypot(...transform(view, center).slice(0, 3)) < radius;
}

export class ViewKeeper {
  /** Where the model was seen last. Close up, that may be far from any landmark. */
  private lastSeen: ArrayLike<number>[] = [];

  constructor(
    private readonly extent: ModelExtent,
    private readonly pick: Picker,
  ) {}

  /** The wanted camera, or one that is panned back to the model, or nothing if neither shows it. */
  constrain(wanted: Camera, current: Camera): Camera | undefined {
    const { extent } = this;
    if (extent.landmarks.length === 0) return wanted;
    const radius = apparentRadius(wanted, extent);
    if (radius < LEAST_RADIUS && radius < apparentRadius(current, extent) * 0.999) return undefined;
    if (this.sees(wanted)) return wanted;
    // A scene's own camera may start with nothing in sight, and must be able to turn.
    if (!this.sees(current)) return wanted;
    const nearest = sight(wanted, [...this.lastSeen, ...extent.landmarks]).at(0);
    if (!nearest) return undefined;
    const back = [nearest.x, nearest.y].map(
      (place) => Math.sign(place) * Math.min(0, 0.99 * INNER_FRAME - Math.abs(place)),
    );
    const panned = panCamera(wanted, nearest.point, back, [0, 0, 2, 2]);
    return this.sees(panned) ? panned : undefined;
  }

  /** Landmarks mostly tell. Rays cost more, and are for close views, where a face may fill the frame or turn its back. */
  sees(camera: Camera): boolean {
    const inFrame = sight(camera, [...this.lastSeen, ...this.extent.landmarks]).filter(({ excess }) => excess <= 0);
    if (inFrame.length > 0 && !isAmidModel(camera, this.extent)) return true;
    for (const [x, y] of [...GRID, ...inFrame.slice(0, MOST_PICKED_LANDMARKS).map(({ x, y }) => [x, y])]) {
      const point = this.pick(camera, x, y);
      if (!point) continue;
      this.lastSeen = [point];
      return true;
    }
    return false;
  }
}
