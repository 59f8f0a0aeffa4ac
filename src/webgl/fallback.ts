// The entry of `rastrum/webgl-fallback.js`.
import { installWebGL } from './canvas/page/install.js';

installWebGL();
