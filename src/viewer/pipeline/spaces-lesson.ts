import { cameraMatrix } from 'rastrum';
import { element } from '../shared/shell.js';
import { drawCube, drawWindow, drawWorld, worldMatrix } from './draw-spaces.js';
import type { Painter } from './painter.js';
import type { Point } from './polygons.js';
import { coordinatesTable, describeClipping, matrixTables } from './readout.js';
import { WINDOW, createStageControls } from './stage-controls.js';
import { buildStage } from './stage.js';
import { createVertexHandle } from './vertex-handle.js';
import { canvasFigure, lesson, row, workbench } from './widgets.js';

export function spacesLesson(painter: Painter): HTMLElement {
  const world = canvasFigure(
    'World space',
    'The camera is the dark dot. It sees only what lies in the blue volume, from the tinted near plane to the far one.',
  );
  const cube = canvasFigure(
    'Canonical cube',
    'Projection and division by w turn that volume into the cube from −1 to 1. Near things swell and far things shrink.',
  );
  const screen = canvasFigure(
    'Viewport',
    `The cube’s x and y are stretched over a rectangle of a ${WINDOW[2]} × ${WINDOW[3]} window, and its z becomes depth.`,
  );
  const controls = createStageControls();
  const clipping = element('p', { role: 'status' });
  const [coordinates, numbers] = [row('coordinates'), row('numbers')];
  let stage = buildStage(controls);

  const redraw = painter.add(
    { canvas: world.canvas, draw: () => drawWorld(painter.raster, world.canvas, stage) },
    { canvas: cube.canvas, draw: () => drawCube(painter.raster, cube.canvas, stage) },
    { canvas: screen.canvas, draw: () => drawWindow(painter.raster, screen.canvas, stage) },
  );
  const placeInWorld = createVertexHandle('Vertex in the world', world.canvas, moveVertex);
  const placeInWindow = createVertexHandle('Vertex in the window', screen.canvas, moveVertex);

  function update() {
    stage = buildStage(controls);
    placeInWorld(stage, worldMatrix(stage), WINDOW);
    placeInWindow(stage, cameraMatrix(stage.camera), stage.viewport, stage.traces[0].inside);
    const description = describeClipping(stage);
    if (clipping.textContent !== description) clipping.textContent = description;
    coordinates.replaceChildren(coordinatesTable(stage));
    numbers.replaceChildren(matrixTables(stage));
    redraw();
  }

  function moveVertex(point: Point) {
    Object.values(controls.vertex).forEach((coordinate, axis) => (coordinate.value = point[axis]));
    update();
  }

  function cutWithNearPlane() {
    const [nearest, middle, farthest] = stage.traces.map(({ eye }) => -eye[2]).sort((a, b) => a - b);
    const { near, far } = controls.volume;
    near.value = (nearest + middle) / 2;
    far.value = Math.max(far.value, farthest + 0.5);
    update();
  }

  function reset() {
    controls.reset();
    update();
  }

  controls.panel.addEventListener('input', update);
  update();
  return lesson(
    'From the model to the window',
    'Drag the ringed vertex, or focus it and press the arrow keys, Page Up and Page Down.',
    workbench(
      'spaces',
      [world, cube, screen],
      coordinates,
      row(
        'actions',
        element('button', { type: 'button', onclick: cutWithNearPlane }, 'Cut with the near plane'),
        element('button', { type: 'button', onclick: reset }, 'Reset'),
        clipping,
      ),
      controls.panel,
    ),
    element(
      'p',
      {},
      'Each matrix multiplies the vertex, a column, from the left. A point is kept if its clip x, y and z lie between −w and w; dividing them by w gives its normalized coordinates.',
    ),
    numbers,
  );
}
