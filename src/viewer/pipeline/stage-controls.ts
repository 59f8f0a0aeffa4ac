import { element } from '../shared/shell.js';
import { row, slider, sliderGroup } from './widgets.js';

/** The window that the viewport lies in, whatever the size of its canvas. */
export const WINDOW = [0, 0, 400, 300] as const;

export function createStageControls() {
  const camera = {
    azimuth: slider('Azimuth', { min: -180, max: 180, value: 10, unit: '°' }),
    elevation: slider('Elevation', { min: 0, max: 85, value: 18, unit: '°' }),
    distance: slider('Distance', { min: 2, max: 9, step: 0.1, value: 5.5 }),
  };
  const volume = {
    fovY: slider('Field of view', { min: 15, max: 100, value: 40, unit: '°' }),
    aspect: slider('Aspect', { min: 0.5, max: 2.5, step: 0.01, value: 1.33 }),
    near: slider('Near', { min: 0.2, max: 10, step: 0.05, value: 2.5 }),
    far: slider('Far', { min: 0.7, max: 14, step: 0.05, value: 8.5 }),
  };
  const viewport = {
    x: slider('Left', { min: 0, max: 200, value: 20 }),
    y: slider('Bottom', { min: 0, max: 150, value: 15 }),
    width: slider('Width', { min: 40, max: WINDOW[2], value: 360 }),
    height: slider('Height', { min: 30, max: WINDOW[3], value: 270 }),
  };
  const coordinate = (name: string, value: number) => slider(name, { min: -3, max: 3, step: 0.01, value });
  const vertex = { x: coordinate('Vertex x', 0), y: coordinate('Vertex y', 1.4), z: coordinate('Vertex z', -0.4) };
  const turn = slider('Turn', { min: -180, max: 180, value: 15, unit: '°' });
  const observer = slider('Watch from', { min: -180, max: 180, value: 70, unit: '°' });
  const parallel = element('input', { type: 'checkbox' });

  // Each plane pushes the other along, so that the volume is never empty.
  const { near, far } = volume;
  near.row.addEventListener('input', () => (far.value = Math.max(far.value, near.value + 0.5)));
  far.row.addEventListener('input', () => (near.value = Math.min(near.value, far.value - 0.5)));

  const sliders = [camera, volume, viewport, vertex, { turn, observer }].flatMap((group) => Object.values(group));
  const defaults = sliders.map(({ value }) => value);
  function reset() {
    sliders.forEach((each, index) => (each.value = defaults[index]));
    parallel.checked = false;
  }

  const panel = row(
    'dials',
    sliderGroup('Triangle', { ...vertex, turn }),
    sliderGroup('Camera', { ...camera, observer }),
    sliderGroup('View volume', volume, element('label', { className: 'tick' }, parallel, ' Orthographic')),
    sliderGroup('Viewport', viewport),
  );
  return { panel, camera, volume, viewport, vertex, turn, observer, parallel, reset };
}

export type StageControls = ReturnType<typeof createStageControls>;
