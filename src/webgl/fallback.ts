// The entry of `rastrum/webgl-fallback.js`.
import { type InstallOptions, installWebGL } from './canvas/page/install.js';

installWebGL({ when: globalThis.document?.currentScript?.dataset.when as InstallOptions['when'] });
