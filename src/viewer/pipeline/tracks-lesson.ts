import { camera2d, cameraMatrix, lookAt, perspective, vanishingPoint, type Camera } from 'rastrum';
import { element } from '../shared/shell.js';
import type { Painter, Picture } from './painter.js';
import { GROUND, RAILS, TRACK_END, sleeperTexture, trackBed } from './railway.js';
import { RED, createSketch, drawOnce } from './sketch.js';
import { WINDOW } from './stage-controls.js';
import { directionOf } from './stage.js';
import { canvasFigure, fixed, lesson, radians, row, slider, sliderGroup, workbench } from './widgets.js';

const SKY = [0.84, 0.91, 0.97, 1];
const ALONG_TRACK = [0, 0, -1];

export function tracksLesson(painter: Painter): HTMLElement {
  const { raster } = painter;
  const texture = raster.createTexture(sleeperTexture());
  const correct = canvasFigure(
    'Perspective-correct',
    'u/w, v/w and 1/w are interpolated across the screen and divided at each pixel, so the sleepers crowd together with distance.',
  );
  const linear = canvasFigure(
    'Screen-linear',
    'u and v are interpolated as they are, so the sleepers are evenly spaced within each triangle, and skewed. More quads hide the error.',
  );
  const place = {
    side: slider('Step aside', { min: -2, max: 2, step: 0.1, value: 0 }),
    height: slider('Eye height', { min: 0.5, max: 4, step: 0.1, value: 1.8 }),
  };
  const gaze = {
    heading: slider('Heading', { min: -25, max: 25, value: 0, unit: '°' }),
    pitch: slider('Pitch', { min: -22, max: 10, value: -14, unit: '°' }),
  };
  const pieces = slider('Quads', { min: 1, max: 40, value: 2 });
  const status = element('p', { role: 'status' });

  function currentCamera(): Camera {
    const eye = [place.side.value, place.height.value, 2.1];
    const target = directionOf(180 - gaze.heading.value, gaze.pitch.value).map((part, axis) => eye[axis] + part);
    return {
      view: lookAt(eye, target),
      projection: perspective(radians(50), WINDOW[2] / WINDOW[3], 0.2, 2 * TRACK_END),
    };
  }

  const picture = (canvas: HTMLCanvasElement, interpolation: 'perspective' | 'linear'): Picture => ({
    canvas,
    draw() {
      const camera = currentCamera();
      // The layers lie on one another, so their order settles what shows.
      const layered = { matrix: cameraMatrix(camera), depthTest: false };
      const sketch = createSketch(raster, canvas, layered);
      raster.clear({ color: SKY });
      sketch.fill([GROUND]);
      drawOnce(raster, trackBed(pieces.value), { ...layered, texture, interpolation });
      sketch.fill(RAILS);
      const point = vanishingPoint(camera, ALONG_TRACK, WINDOW);
      const overlay = createSketch(raster, canvas, { matrix: cameraMatrix(camera2d(WINDOW, WINDOW)) });
      if (point) overlay.dot([...point, 0], RED, 6);
    },
  });
  const redraw = painter.add(picture(correct.canvas, 'perspective'), picture(linear.canvas, 'linear'));

  function update() {
    const where = vanishingPoint(currentCamera(), ALONG_TRACK, WINDOW)?.map((part) => fixed(part, 0));
    status.textContent = where
      ? `The rails meet at (${where.join(', ')}) in a ${WINDOW[2]} × ${WINDOW[3]} window.`
      : '';
    redraw();
  }

  const panel = row(
    'dials',
    sliderGroup('Where you stand', place),
    sliderGroup('Where you look', gaze),
    sliderGroup('Track bed', { pieces }),
  );
  panel.addEventListener('input', update);
  update();
  return lesson(
    'Vanishing points and textures',
    'Parallel lines meet at the projection of their direction, a point with w = 0, marked in red. Turning the camera moves it; stepping aside does not.',
    workbench('tracks', [correct, linear], status, panel),
  );
}
