import type { DrawOptions, MeshData, Rasterizer } from 'rastrum';
import type { Color, Point, Polygon } from './polygons.js';

export const PAPER = [0.96, 0.96, 0.95, 1];
export const INK = [0.2, 0.22, 0.26, 1];
export const BLUE = [0.16, 0.42, 0.8, 1];
export const ORANGE = [0.95, 0.55, 0.15, 1];
export const RED = [0.85, 0.1, 0.25, 1];

export const faded = (color: Color, alpha: number) => [...color.slice(0, 3), alpha];

/** For geometry that changes with every frame. A queued draw outlives its mesh. */
export function drawOnce(raster: Rasterizer, data: MeshData, options: DrawOptions): void {
  if (data.positions.length === 0) return;
  const mesh = raster.createMesh(data);
  raster.draw(mesh, options);
  mesh.dispose();
}

/** Draws flat-coloured shapes under one matrix and viewport. Sizes are in CSS pixels of `canvas`. */
export function createSketch(raster: Rasterizer, canvas: HTMLCanvasElement, common: DrawOptions) {
  const ratio = raster.width / canvas.getBoundingClientRect().width;
  return {
    fill(polygons: Polygon[], options: DrawOptions = {}) {
      const vertices = polygons.flatMap(({ corners, color }) =>
        corners.slice(2).flatMap((last, i) => [corners[0], corners[i + 1], last].map((point) => ({ point, color }))),
      );
      const data = {
        positions: vertices.flatMap(({ point }) => point),
        colors: vertices.flatMap(({ color }) => color),
      };
      drawOnce(raster, data, { ...common, polygonOffset: [1, 1], ...options });
    },
    lines(ends: Point[], color: Color, width = 1, options: DrawOptions = {}) {
      const style = { ...common, color, lineWidth: width * ratio, ...options };
      drawOnce(raster, { mode: 'lines', positions: ends.flat() }, style);
    },
    dot(point: Point, color: Color, size = 8) {
      const style = { ...common, color, pointSize: size * ratio, depthTest: false };
      drawOnce(raster, { mode: 'points', positions: point }, style);
    },
  };
}

export type Sketch = ReturnType<typeof createSketch>;
