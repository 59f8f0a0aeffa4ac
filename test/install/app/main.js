// A user's program, for Node and pages alike: every entry point, every decoder, and a frame drawn on threads.
import { createRasterizer, createRenderer, fitCamera, sceneBounds } from 'rastrum';
import { compileProgram } from 'rastrum/glsl';
import { loadModel } from 'rastrum/loaders';
import { showModel } from 'rastrum/page';
import { createCanvas, installWebGL } from 'rastrum/webgl';
import files from './files.js';

const raster = await createRasterizer({ width: 16, height: 16, threads: 2 });
const renderer = createRenderer(raster);

const models = [];
for (const bytes of files) {
  const { scene, warnings } = await loadModel(Uint8Array.from(bytes));
  const [{ geometry, material }] = scene.children[0].parts;
  const { color } = await renderer.render(scene, fitCamera(sceneBounds(scene)));
  models.push({ warnings, values: [...(material.colorMap?.texture.data ?? geometry.positions)], frame: [...color] });
}

const program = await compileProgram(raster, {
  vertex: 'in vec4 position; void main() { gl_Position = position; }',
  fragment: 'out vec4 color; void main() { color = vec4(1, 0.2, 0, 1); }',
});
raster.clear();
raster.draw(raster.createMesh({ positions: [-1, -1, 0, 3, -1, 0, -1, 3, 0] }), { program });
const shaded = [...(await raster.finish()).color.subarray(0, 4)];

installWebGL({ when: 'always' });
const gl = (globalThis.document?.createElement('canvas') ?? createCanvas(300, 150)).getContext('webgl2');
const pixel = new Uint8Array(4);
gl.clearColor(0, 0.2, 1, 1);
gl.clear(gl.COLOR_BUFFER_BIT);
gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
const webgl = { version: gl.getParameter(gl.VERSION), pixel: [...pixel] };

if (globalThis.document) {
  const canvas = globalThis.document.body.appendChild(globalThis.document.createElement('canvas'));
  const view = await showModel(canvas, Uint8Array.from(files[0]));
  if (!(await view.capture()).color.includes(255)) throw new Error('the view shows nothing');
  await view.dispose();
}

console.log(JSON.stringify({ threads: raster.threads, models, shaded, webgl }));
await raster.dispose();
