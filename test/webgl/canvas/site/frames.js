// Animates three canvases, with resizes, uploads and reads in mid-frame. It reports the hash of each read, and of each
// picture that Rastrum puts on a canvas.
/* global CanvasRenderingContext2D, document, fetch, location, navigator, requestAnimationFrame, setTimeout */
import { installWebGL } from '../../../../dist/webgl.js';

const FRAMES = 24;
const VERTEX = `#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }`;
// It is slow, so that the page's later calls find a frame under way.
const FRAGMENT = `#version 300 es
precision highp float; uniform float time; uniform sampler2D map; out vec4 color;
void main() {
  vec2 p = gl_FragCoord.xy / 64.0;
  for (int i = 0; i < 40; i++) p += 0.05 * sin(p.yx * 3.0 + time);
  color = vec4(fract(p), texture(map, p).b, 1);
}`;

const hash = (bytes) => bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 16777619), bytes.length);
const nextFrame = () => new Promise(requestAnimationFrame);
const nextTask = () => new Promise((resolve) => setTimeout(resolve));

function open(attributes) {
  const canvas = Object.assign(document.body.appendChild(document.createElement('canvas')), {
    width: 160,
    height: 120,
  });
  const gl = canvas.getContext('webgl2', attributes);
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, VERTEX],
    [gl.FRAGMENT_SHADER, FRAGMENT],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  return gl;
}

function draw(gl, time, source) {
  if (source) gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, source);
  else gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array.of(0, 0, 9 * time, 255));
  gl.viewport(0, 0, gl.canvas.width, gl.canvas.height);
  gl.uniform1f(gl.getUniformLocation(gl.getParameter(gl.CURRENT_PROGRAM), 'time'), time);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
}

function readPixels(gl) {
  const pixels = new Uint8Array(4 * gl.canvas.width * gl.canvas.height);
  gl.readPixels(0, 0, gl.canvas.width, gl.canvas.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return hash(pixels);
}

function copyOf({ canvas }) {
  const painter = Object.assign(document.createElement('canvas'), {
    width: canvas.width,
    height: canvas.height,
  }).getContext('2d');
  painter.drawImage(canvas, 0, 0);
  return hash(painter.getImageData(0, 0, canvas.width, canvas.height).data);
}

async function play() {
  const shown = new Map();
  const { putImageData } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.putImageData = function (image, ...place) {
    shown.get(this.canvas)?.push(hash(image.data));
    putImageData.call(this, image, ...place);
  };
  installWebGL({ when: 'always' });
  const contexts = [{}, { preserveDrawingBuffer: true, antialias: false }, { alpha: false }].map(open);
  const [plain, preserved, opaque] = contexts;
  for (const { canvas } of contexts) shown.set(canvas, []);

  const reads = [];
  for (let frame = 0; frame < FRAMES; frame++) {
    await nextFrame();
    if (frame % 7 === 3) plain.canvas.width += 8;
    draw(plain, frame);
    draw(preserved, frame + 0.5);
    if (frame % 5 === 1) reads.push(readPixels(plain));
    if (frame % 8 === 5) opaque.canvas.height -= 4;
    draw(opaque, frame, frame % 6 === 2 ? plain.canvas : undefined);
    if (frame % 9 === 4) reads.push(copyOf(opaque));
    if (frame % 4 !== 2) continue;
    await nextTask();
    reads.push(frame % 8 === 2 ? readPixels(preserved) : copyOf(preserved));
  }
  // Animation frames wait for the drawing.
  for (let i = 0; i < 4; i++) await nextFrame();
  await new Promise((resolve) => setTimeout(resolve, 1000));
  return { isAutomated: navigator.webdriver, reads, shown: [...shown.values()] };
}

globalThis.played = play().catch((error) => `${error}\n${error.stack}`);
const inbox = new URL(location).searchParams.get('report');
if (inbox) await fetch(inbox, { method: 'POST', body: JSON.stringify(await globalThis.played) });
