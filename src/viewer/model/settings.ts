// The menus of the side panel.
import { PROJECTION_NAMES, VIEW_NAMES, fitCamera } from 'rastrum';
import type { ProjectionName, RenderOptions, ViewName } from 'rastrum';
import { find } from './page.js';

/** The first of each list is the default. */
const CHOICES = {
  view: VIEW_NAMES,
  projection: ['automatic', ...PROJECTION_NAMES],
  up: ['y', 'z', 'x', '-y', '-z', '-x'],
  layout: ['single', 'four-view', 'side-by-side', 'red-cyan', 'mirror'],
  shading: ['automatic', 'physical', 'lambert', 'flat', 'unlit', 'normals', 'depth'],
  style: ['solid', 'wireframe', 'hidden-line', 'solid-with-edges'],
  lights: ['studio', 'model', 'both'],
} as const;

const LABELS: Record<string, string> = {
  'four-view': 'Four-view sheet',
  'side-by-side': 'Stereo pair',
  'red-cyan': 'Red-cyan stereo',
  mirror: 'Mirror inset',
  'solid-with-edges': 'Solid with edges',
  model: "The model's own",
};

export type Settings = { -readonly [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number] };

export const BACKGROUND = [0.11, 0.12, 0.15, 1];
const NAMES = Object.keys(CHOICES) as (keyof Settings)[];
const menu = (name: keyof Settings) => find<HTMLSelectElement>(`#${name}`);

export const unlessAutomatic = <Value>(value: Value | 'automatic') => (value === 'automatic' ? undefined : value);

export function readSettings(): Settings {
  return Object.fromEntries(NAMES.map((name) => [name, menu(name).value])) as Settings;
}

export function renderOptions({ style, shading, lights }: Settings): RenderOptions {
  return { background: BACKGROUND, style, shading: unlessAutomatic(shading), environment: lights === 'model' ? 0 : 1 };
}

function canCombine(view: ViewName, projection: ProjectionName | undefined): boolean {
  try {
    fitCamera({ min: [0, 0, 0], max: [1, 1, 1] }, { view, projection });
    return true;
  } catch {
    return false;
  }
}

function disableWhatCannotApply(): void {
  const { view, layout } = readSettings();
  const projections = menu('projection');
  CHOICES.projection.forEach((name, i) => (projections.options[i].disabled = !canCombine(view, unlessAutomatic(name))));
  if (projections.options[projections.selectedIndex].disabled) projections.selectedIndex = 0;
  const isSheet = layout === 'four-view';
  menu('view').disabled = projections.disabled = isSheet;
  find('#captions').hidden = !isSheet;
}

export function offerLights(modelHasLights: boolean): void {
  menu('lights').disabled = !modelHasLights;
  menu('lights').value = 'studio';
}

export function mountSettings(onChange: (name: keyof Settings) => void): void {
  for (const name of NAMES) {
    const label = (value: string) => LABELS[value] ?? value.replace(/\w/, (letter) => letter.toUpperCase());
    menu(name).append(...CHOICES[name].map((value) => new Option(label(value), value)));
    menu(name).addEventListener('change', () => {
      disableWhatCannotApply();
      onChange(name);
    });
  }
  disableWhatCannotApply();
}
