import { element } from '../shared/shell.js';

export interface SliderOptions {
  min: number;
  max: number;
  value: number;
  /** Of the exponent, if the slider is logarithmic. */
  step?: number;
  logarithmic?: boolean;
  unit?: string;
}

export interface Slider {
  readonly row: HTMLElement;
  /** Setting it clamps the value and fires no event. */
  value: number;
}

export const radians = (degrees: number) => (degrees * Math.PI) / 180;
export const significant = (value: number, digits = 3) => String(Number(value.toPrecision(digits)));
export const fixed = (value: number, digits = 2) =>
  Number.isFinite(value) ? Number(value.toFixed(digits)).toFixed(digits).replace('-', '−') : 'undefined';

export function slider(name: string, options: SliderOptions): Slider {
  const { min, max, value, step = 1, logarithmic = false, unit = '' } = options;
  const position = (amount: number) => String(logarithmic ? Math.log10(amount) : amount);
  const input = element('input', { type: 'range', min: position(min), max: position(max), step: String(step) });
  const shown = element('span', { ariaHidden: 'true' });
  const read = () => (logarithmic ? Number(significant(10 ** input.valueAsNumber, 2)) : input.valueAsNumber);
  const show = () => (shown.textContent = input.ariaValueText = `${read()}${unit}`.replace('-', '−'));
  const write = (amount: number) => {
    input.value = position(amount);
    show();
  };
  input.addEventListener('input', show);
  write(value);
  return {
    row: element('label', { className: 'dial' }, element('span', {}, name), input, shown),
    get value() {
      return read();
    },
    set value(amount) {
      write(amount);
    },
  };
}

export function sliderGroup(legend: string, sliders: Record<string, Slider>, ...extras: Node[]) {
  const rows = Object.values(sliders).map(({ row }) => row);
  return element('fieldset', {}, element('legend', {}, legend), ...rows, ...extras);
}

export function canvasFigure(title: string, explanation = '') {
  const canvas = element('canvas', { role: 'img', ariaLabel: title });
  const frame = element('div', { className: 'plate' }, canvas);
  const text = element('span', {}, explanation);
  const caption = element('figcaption', {}, element('strong', {}, title), ' ', text);
  return { figure: element('figure', {}, frame, caption), frame, canvas, text, title };
}

export const row = (className: string, ...children: Node[]) => element('div', { className }, ...children);

/** Figures with the controls that change them. On a small screen the figures stay in sight, and their captions follow. */
export function workbench(className: string, figures: ReturnType<typeof canvasFigure>[], ...controls: Node[]) {
  const notes = figures.map(({ title, text }) =>
    element('p', {}, element('strong', {}, `${title}. `), text.textContent),
  );
  const plates = row(`plates pinned ${className}`, ...figures.map(({ figure }) => figure));
  for (const { figure } of figures) {
    figure.addEventListener('click', () => {
      for (const other of figures) other.figure.classList.toggle('is-large', other.figure === figure);
    });
  }
  figures[0].figure.classList.add('is-large');
  return row('', row('', plates, ...controls), row('notes muted', ...notes));
}

export function lesson(title: string, introduction: string, ...children: Node[]) {
  const heading = element('h2', {}, title);
  return element('section', { ariaLabel: title }, heading, element('p', {}, introduction), ...children);
}
