import { depthResolution, eyeDistance, lookAt, perspective, type Camera } from 'rastrum';
import { element } from '../shared/shell.js';
import { PANEL_DISTANCE, PANEL_GAP, createPanels, wrongFraction } from './depth-panels.js';
import { depthPlot } from './depth-plot.js';
import type { Painter, Picture } from './painter.js';
import { canvasFigure, lesson, radians, row, significant, slider, sliderGroup } from './widgets.js';

export async function depthLesson(painter: Painter): Promise<HTMLElement> {
  const drawPanels = await createPanels(painter.raster);
  const near = slider('Near plane', { min: 0.0001, max: 6.4, step: 0.1, value: 0.05, logarithmic: true });
  const far = slider('Far plane', { min: 10 ** 1.1, max: 10001, step: 0.1, value: 20, logarithmic: true });
  const plot = row('plot');
  const status = element('p', { role: 'status' });
  const camera = (): Camera => ({
    view: lookAt([0, 0, 0], [0, 0, -1]),
    projection: perspective(radians(32), 4 / 3, near.value, far.value),
  });

  const buffers = [8, 16, 24].map((bits) => ({ bits, ...canvasFigure(`${bits} bits`) }));
  const pictures = buffers.map(({ bits, canvas, text }): Picture => ({
    canvas,
    draw: () => drawPanels(camera(), bits),
    onFrame(frame) {
      const step = significant(depthResolution(camera(), PANEL_DISTANCE, bits), 2);
      text.textContent = `One step of depth spans ${step} here; ${Math.round(100 * wrongFraction(frame))}% of the panel is wrong.`;
    },
  }));
  const redraw = painter.add(...pictures);

  function update() {
    plot.replaceChildren(depthPlot(camera(), near.value, far.value, PANEL_DISTANCE));
    status.textContent = `Half of all depth values are used up by distance ${significant(eyeDistance(camera(), 0.5))}. The dot marks the panels.`;
    redraw();
  }

  const planes = sliderGroup('Clipping planes', { near, far }, status);
  planes.addEventListener('input', update);
  update();
  return lesson(
    'Depth and z-fighting',
    'Depth is linear in 1 / distance, so most of its values are spent close to the near plane. Moving near out helps far more than moving far in.',
    element(
      'p',
      {},
      `A blue panel stands ${PANEL_GAP} in front of an orange one, ${PANEL_DISTANCE} from the eye. Where both round to the same depth, the orange one, drawn first, wrongly stays.`,
    ),
    row('plates buffers', ...buffers.map(({ figure }) => figure)),
    row('plates planes', planes, plot),
  );
}
