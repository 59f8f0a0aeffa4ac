import { cameraMatrix, fitCamera, tracePoint, unproject, type Bounds, type Rasterizer } from 'rastrum';
import { boxCorners, boxFaces, clipPolygon, outline, type Point, type Polygon } from './polygons.js';
import { BLUE, INK, ORANGE, PAPER, RED, createSketch, faded, type Sketch } from './sketch.js';
import { WINDOW } from './stage-controls.js';
import { SCENERY, directionOf, type Stage } from './stage.js';

const NEAR_FACE = 4;
const GLASS = { blend: 'alpha', depthWrite: false } as const;
const OUTSIDE_VIEWPORT = [0.3, 0.32, 0.36, 1];

/** The matrix of a second camera, which has all the points in view. */
function observerMatrix(points: Point[], azimuth: number) {
  const reach = 2 * Math.max(...points.flat().map(Math.abs));
  const bounds: Bounds = { min: [-reach, -reach, -reach], max: [reach, reach, reach] };
  const framing = { direction: directionOf(azimuth, 24), points: points.flat(), aspect: WINDOW[2] / WINDOW[3] };
  return cameraMatrix(fitCamera(bounds, { ...framing, projection: 'orthographic' }));
}

function volumeCorners({ camera }: Stage): Point[] {
  const matrix = cameraMatrix(camera);
  return boxCorners([0, 0, 0], [1, 1, 1]).map((corner) => unproject(corner, matrix, [0, 0, 1, 1]));
}

/** The vertex has no say in the framing, which would otherwise shift under a drag. */
export function worldMatrix(stage: Stage) {
  return observerMatrix([stage.eye, ...volumeCorners(stage), ...boxCorners([-2, 0, -2], [2, 2, 2])], stage.watchFrom);
}

function drawVolume(sketch: Sketch, corners: Point[]) {
  const faces = boxFaces(corners);
  sketch.lines(faces.flatMap(outline), BLUE, 1.25);
  sketch.fill([{ corners: faces[NEAR_FACE], color: faded(BLUE, 0.18) }], GLASS);
}

/** The edges show the fan of triangles that clipping leaves. */
function drawTriangle(sketch: Sketch, polygon: Polygon) {
  const { corners } = polygon;
  sketch.fill([polygon]);
  sketch.lines([...outline(corners), ...corners.slice(2, -1).flatMap((corner) => [corners[0], corner])], INK);
}

export function drawWorld(raster: Rasterizer, canvas: HTMLCanvasElement, stage: Stage): void {
  const sketch = createSketch(raster, canvas, { matrix: worldMatrix(stage) });
  const corners = volumeCorners(stage);
  const isPerspective = stage.camera.projection[15] === 0;
  raster.clear({ color: PAPER });
  sketch.fill(SCENERY);
  drawTriangle(sketch, stage.clipped);
  sketch.lines(outline(stage.triangle.corners), ORANGE);
  sketch.fill([{ ...stage.triangle, color: faded(ORANGE, 0.25) }], GLASS);
  if (isPerspective)
    sketch.lines(
      corners.slice(0, 4).flatMap((corner) => [stage.eye, corner]),
      faded(BLUE, 0.4),
      1,
      GLASS,
    );
  drawVolume(sketch, corners);
  sketch.dot(stage.eye, INK);
  sketch.dot(stage.traces[0].world, RED);
}

export function drawCube(raster: Rasterizer, canvas: HTMLCanvasElement, stage: Stage): void {
  // Normalized coordinates are left-handed: z is negated so that the picture is not a mirror image.
  const divide = (point: Point) => {
    const [x, y, z] = tracePoint(stage.camera, point, stage.viewport).normalized;
    return [x, y, -z];
  };
  const divided = ({ corners, color }: Polygon) => ({ corners: corners.map(divide), color });
  const corners = boxCorners([-1, -1, 1], [1, 1, -1]);
  const sketch = createSketch(raster, canvas, { matrix: observerMatrix(corners, stage.watchFrom - 15) });
  raster.clear({ color: PAPER });
  sketch.fill(SCENERY.map((polygon) => divided(clipPolygon(polygon, stage.planes))));
  drawTriangle(sketch, divided(stage.clipped));
  drawVolume(sketch, corners);
  if (stage.traces[0].inside) sketch.dot(divide(stage.traces[0].world), RED);
}

/** Here the rasterizer does the clipping. */
export function drawWindow(raster: Rasterizer, canvas: HTMLCanvasElement, stage: Stage): void {
  const viewport = stage.viewport.map((length) => Math.round((length * raster.width) / WINDOW[2]));
  const sketch = createSketch(raster, canvas, { matrix: cameraMatrix(stage.camera), viewport, scissor: viewport });
  raster.clear({ color: OUTSIDE_VIEWPORT });
  raster.clear({ color: PAPER, scissor: viewport });
  sketch.fill([...SCENERY, stage.triangle]);
  if (stage.traces[0].inside) sketch.dot(stage.traces[0].world, RED);
}
