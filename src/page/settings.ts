// Sorts a view's options by who reads them, and checks them.
import { type RenderOptions, SceneNode, fitCamera } from 'rastrum';
import { checkBoolean, checkChoice, checkObject, describe } from '../common/check.js';
import { checkViewOptions } from '../picture/views.js';
import { colorOf, settingsOf } from '../scene/rendering/settings.js';
import type { OpenOptions, ViewSettings } from './types.js';

/** What means nothing for another model. */
export const OF_ONE_MODEL: ViewSettings = {
  camera: undefined,
  up: undefined,
  animation: undefined,
  variant: undefined,
};

export function withoutLoading(options: OpenOptions): ViewSettings {
  const {
    format,
    name,
    scene,
    maps,
    variants,
    allowOutside,
    onProgress,
    signal,
    memoryLimit,
    keepStrays,
    ...settings
  } = checkObject('options', options);
  return settings;
}

export function renderOptionsOf(settings: ViewSettings): RenderOptions {
  const {
    view,
    projection,
    camera,
    up,
    animation,
    lights,
    controls,
    layout,
    onPick,
    onFrame,
    onWarning,
    onError,
    ...rest
  } = settings;
  return lights === 'file' ? { ...rest, environment: 0 } : rest;
}

/** As far as that can be done without the model. */
export function checkSettings(settings: ViewSettings): ViewSettings {
  const { view, projection, up, lights = 'auto', controls = true } = settings;
  checkViewOptions({ up });
  checkChoice('lights', lights, { auto: 0, studio: 0, file: 0 });
  checkBoolean('controls', controls);
  for (const name of ['layout', 'onPick', 'onFrame', 'onWarning', 'onError'] as const)
    if (settings[name] !== undefined && typeof settings[name] !== 'function')
      throw new TypeError(`${name} must be a function, not ${describe(settings[name])}`);
  const camera = fitCamera({ min: [0, 0, 0], max: [1, 1, 1] }, { view, projection });
  colorOf(settings.background);
  settingsOf({ camera }, new SceneNode(), renderOptionsOf(settings));
  return settings;
}
