// Sorts a view's options by who reads them, and checks them.
import { type RenderOptions, SceneNode, fitCamera } from 'rastrum';
import { checkBoolean, checkChoice, checkObject, describe } from '../common/check.js';
import { checkViewOptions } from '../picture/views.js';
import { colorOf, settingsOf } from '../scene/rendering/settings.js';
import type { OpenOptions, ViewSettings } from './types.js';

/** The settings that are reset when another model is shown. */
export const PER_MODEL_SETTINGS: ViewSettings = {
  camera: undefined,
  up: undefined,
  animation: undefined,
  variant: undefined,
};

const LOAD_OPTIONS = [
  'format',
  'name',
  'scene',
  'maps',
  'textureFilter',
  'variants',
  'allowOutside',
  'onProgress',
] as const;
const OPEN_OPTIONS = [...LOAD_OPTIONS, 'signal', 'memoryLimit', 'keepStrays'] as const;
const CALLBACKS = ['layout', 'onPick', 'onFrame', 'onWarning', 'onError'] as const;
const VIEW_SETTINGS = ['view', 'projection', 'camera', 'up', 'animation', 'lights', 'controls', ...CALLBACKS] as const;

function omit<Options extends object, Name extends keyof Options>(options: Options, names: readonly Name[]) {
  const rest = { ...options };
  for (const name of names) delete rest[name];
  return rest as Omit<Options, Name>;
}

export const withoutLoading = (options: OpenOptions): ViewSettings =>
  omit(checkObject('options', options), OPEN_OPTIONS);

export function renderOptionsOf(settings: ViewSettings): RenderOptions {
  const rest = omit(settings, VIEW_SETTINGS);
  return settings.lights === 'file' ? { ...rest, environment: 0 } : rest;
}

/** As far as that can be done without the model. */
export function checkSettings(settings: ViewSettings): ViewSettings {
  const { view, projection, up, lights = 'auto', controls = true } = settings;
  checkViewOptions({ up });
  checkChoice('lights', lights, { auto: 0, studio: 0, file: 0 });
  checkBoolean('controls', controls);
  for (const name of CALLBACKS)
    if (settings[name] !== undefined && typeof settings[name] !== 'function')
      throw new TypeError(`${name} must be a function, not ${describe(settings[name])}`);
  const camera = fitCamera({ min: [0, 0, 0], max: [1, 1, 1] }, { view, projection });
  colorOf(settings.background);
  settingsOf({ camera }, new SceneNode(), renderOptionsOf(settings));
  return settings;
}
