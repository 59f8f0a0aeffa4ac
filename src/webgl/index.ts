/// <reference lib="dom" preserve="true" />
export { createCanvas, type Canvas, type CanvasOptions } from './canvas/create-canvas.js';
export { installWebGL, type InstallOptions } from './canvas/page/install.js';
