// The menus of the side panel.
import { PROJECTION_NAMES, VIEW_NAMES, fitCamera } from 'rastrum';
import type { ProjectionName, RenderOptions, ViewName } from 'rastrum';
import { find } from './page.js';
import type { Subject } from './subject.js';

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
  studio: 'The environment',
  model: "The model's own",
};

type Choices = { -readonly [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number] };

export interface Settings extends Choices {
  /** A number among the subject's cameras, or −1. */
  camera: number;
  variant: string | undefined;
  shadows: boolean;
}

export const BACKGROUND = [0.11, 0.12, 0.15, 1];
const NAMES = Object.keys(CHOICES) as (keyof Choices)[];
const menu = (name: keyof Settings) => find<HTMLSelectElement>(`#${name}`);

export const unlessAutomatic = <Value>(value: Value | 'automatic') => (value === 'automatic' ? undefined : value);

export function readSettings(): Settings {
  return {
    ...(Object.fromEntries(NAMES.map((name) => [name, menu(name).value])) as Choices),
    camera: menu('camera').selectedIndex - 1,
    variant: menu('variant').selectedIndex > 0 ? menu('variant').value : undefined,
    shadows: find<HTMLInputElement>('#shadows').checked,
  };
}

export function renderOptions({ style, shading, lights, variant }: Settings): RenderOptions {
  const environment = lights === 'model' ? 0 : 1;
  return { background: BACKGROUND, style, shading: unlessAutomatic(shading), environment, variant };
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
  const { view, layout, camera } = readSettings();
  const projections = menu('projection');
  CHOICES.projection.forEach((name, i) => (projections.options[i].disabled = !canCombine(view, unlessAutomatic(name))));
  if (projections.options[projections.selectedIndex].disabled) projections.selectedIndex = 0;
  const isSheet = layout === 'four-view';
  menu('camera').disabled = isSheet;
  menu('view').disabled = projections.disabled = isSheet || camera >= 0;
  find('#captions').hidden = !isSheet;
}

/** A menu of what a file holds, after the choice to use none of it. It is hidden if that is the only one. */
function fillMenu(name: 'camera' | 'variant', none: string, names: string[]): void {
  menu(name).replaceChildren(...[none, ...names].map((text) => new Option(text, text)));
  find(`label:has(#${name})`).hidden = names.length === 0;
}

export function offerChoicesOf({ lights, cameras, variants }: Subject): void {
  menu('lights').disabled = lights.size === 0;
  menu('lights').value = 'studio';
  fillMenu(
    'camera',
    'Fitted to the model',
    cameras.map(({ name }, i) => name || `Camera ${i}`),
  );
  fillMenu('variant', 'Default', variants);
  disableWhatCannotApply();
}

export function mountSettings(onChange: (name: keyof Settings) => void): void {
  for (const name of NAMES) {
    const label = (value: string) => LABELS[value] ?? value.replace(/\w/, (letter) => letter.toUpperCase());
    menu(name).append(...CHOICES[name].map((value) => new Option(label(value), value)));
  }
  for (const name of [...NAMES, 'camera', 'variant', 'shadows'] as const) {
    find(`#${name}`).addEventListener('change', () => {
      disableWhatCannotApply();
      onChange(name);
    });
  }
  disableWhatCannotApply();
}
