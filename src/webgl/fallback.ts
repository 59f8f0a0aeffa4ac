// The entry of `rastrum/webgl-fallback.js`.
import { type InstallOptions, installWebGL } from './canvas/page/install.js';

const { when, maxPixelRatio } = globalThis.document?.currentScript?.dataset ?? {};

installWebGL({
  when: when as InstallOptions['when'],
  maxPixelRatio: maxPixelRatio === undefined ? undefined : Number(maxPixelRatio),
});
