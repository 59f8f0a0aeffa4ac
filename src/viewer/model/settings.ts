// The menus of the side panel.
import { PROJECTION_NAMES, type ProjectionName, VIEW_NAMES, type ViewName, fitCamera } from 'rastrum';
import type { ModelView, ViewSettings } from 'rastrum/page';
import { find } from '../shared/shell.js';
import { LAYOUTS } from './layouts.js';

/** The first of each list is the default. */
const CHOICES = {
  view: VIEW_NAMES,
  projection: ['automatic', ...PROJECTION_NAMES],
  up: ['y', 'z', 'x', '-y', '-z', '-x', 'auto'],
  layout: Object.keys(LAYOUTS),
  shading: ['automatic', 'physical', 'lambert', 'flat', 'unlit', 'normals', 'depth'],
  style: ['solid', 'wireframe', 'hidden-line', 'solid-with-edges'],
  lights: ['auto', 'studio', 'file'],
} as const;

const LABELS: Record<string, string> = {
  'layout four-view': 'Four-view sheet',
  'layout side-by-side': 'Stereo pair',
  'layout red-cyan': 'Red-cyan stereo',
  'layout mirror': 'Mirror inset',
  'style solid-with-edges': 'Solid with edges',
  'up auto': 'Guess',
  'lights studio': 'The environment',
  'lights file': "The model's own",
  'lights auto': 'All',
};

type Choices = { [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number] };

const NAMES = Object.keys(CHOICES) as (keyof Choices)[];
const menu = (name: keyof ViewSettings) => find<HTMLSelectElement>(`#${name}`);
const readChoices = () => Object.fromEntries(NAMES.map((name) => [name, menu(name).value])) as Choices;
const unlessAutomatic = <Value>(value: Value | 'automatic') => (value === 'automatic' ? undefined : value);

export function readSettings(): ViewSettings {
  const { projection, shading, layout, ...choices } = readChoices();
  return {
    ...choices,
    projection: unlessAutomatic(projection),
    shading: unlessAutomatic(shading),
    layout: LAYOUTS[layout],
    // The views of the sheet are fixed.
    controls: layout !== 'four-view',
    camera: menu('camera').selectedIndex > 0 ? menu('camera').selectedIndex - 1 : undefined,
    variant: menu('variant').selectedIndex > 0 ? menu('variant').value : undefined,
    shadows: find<HTMLInputElement>('#shadows').checked,
  };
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
  const { view, layout } = readChoices();
  const projections = menu('projection');
  CHOICES.projection.forEach((name, i) => (projections.options[i].disabled = !canCombine(view, unlessAutomatic(name))));
  if (projections.options[projections.selectedIndex].disabled) projections.selectedIndex = 0;
  const isSheet = layout === 'four-view';
  menu('camera').disabled = isSheet;
  menu('view').disabled = projections.disabled = isSheet || menu('camera').selectedIndex > 0;
  find('#captions').hidden = !isSheet;
}

/** A menu of what a file holds, after the choice to use none of it. It is hidden if that is the only one. */
function fillMenu(name: 'camera' | 'variant', none: string, names: string[]): void {
  menu(name).replaceChildren(...[none, ...names].map((text) => new Option(text, text)));
  find(`label:has(#${name})`).hidden = names.length === 0;
}

/** What was chosen for the last model's sake goes back to its default. */
export function offerChoicesOf({ scene, variants }: ModelView['model'], up: ViewSettings['up'] = 'y'): void {
  const nodes = [...scene.traverse()];
  const cameras = nodes.filter(({ lens }) => lens);
  menu('lights').disabled = !nodes.some(({ light }) => light);
  menu('lights').selectedIndex = 0;
  menu('up').value = up;
  fillMenu(
    'camera',
    'Fitted to the model',
    cameras.map(({ name }, i) => name || `Camera ${i}`),
  );
  fillMenu('variant', 'Default', variants);
  disableWhatCannotApply();
}

export function mountSettings(onChange: () => void): void {
  for (const name of NAMES) {
    const label = (value: string) =>
      LABELS[`${name} ${value}`] ?? value.replace(/\w/, (letter) => letter.toUpperCase());
    menu(name).append(...CHOICES[name].map((value) => new Option(label(value), value)));
  }
  for (const name of [...NAMES, 'camera', 'variant', 'shadows'] as const) {
    find(`#${name}`).addEventListener('change', () => {
      disableWhatCannotApply();
      onChange();
    });
  }
  disableWhatCannotApply();
}
