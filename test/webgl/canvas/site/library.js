// Draws the scene on a canvas of the page, and reports what a 2D canvas then gets from it.
/* global document, fetch, location */
import { installWebGL } from '../../../../dist/webgl.js';
import { drawScene } from './scene.js';

function draw() {
  installWebGL({ when: 'always' });
  const [canvas, copy] = [0, 1].map(() => Object.assign(document.createElement('canvas'), { width: 160, height: 120 }));
  const gl = drawScene(document.body.appendChild(canvas)).getContext();
  copy.getContext('2d').drawImage(canvas, 0, 0);
  return {
    renderer: gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info').UNMASKED_RENDERER_WEBGL),
    isIsolated: globalThis.crossOriginIsolated,
    color: [...copy.getContext('2d').getImageData(0, 0, 160, 120).data],
  };
}

const body = JSON.stringify(
  await Promise.resolve()
    .then(draw)
    .catch((error) => `${error}\n${error.stack}`),
);
const inbox = new URL(location).searchParams.get('report');
if (inbox) await fetch(inbox, { method: 'POST', body });
else console.log(body);
