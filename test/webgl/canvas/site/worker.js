// Draws on the OffscreenCanvas that it is sent.
/* global self */
import { installWebGL } from '../../../../dist/webgl.js';
import { drawScene } from './scene.js';

installWebGL();
self.onmessage = ({ data: canvas }) => {
  drawScene(canvas);
  self.postMessage('drawn');
};
