// Draws every frame on each number of threads, in whichever engine runs this, and reports the hashes.
/* global crypto, fetch, setTimeout */
import { createRasterizer } from 'rastrum';
import { createCanvas } from 'rastrum/webgl';
import { FRAMES } from './frames.js';
import { prepareWebGL } from './webgl.js';

const MOST_ATTEMPTS = 200;

// Counts the tiles that this thread draws. Workers have their own prototypes, so the rest of a frame is their work.
let ownTiles = 0;
const { get: exportsOf } = Object.getOwnPropertyDescriptor(WebAssembly.Instance.prototype, 'exports');
Object.defineProperty(WebAssembly.Instance.prototype, 'exports', {
  get() {
    const exports = exportsOf.call(this);
    return exports.drawTile ? { ...exports, drawTile: (tile) => (ownTiles++, exports.drawTile(tile)) } : exports;
  },
});

async function hash(values) {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', values.slice()));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

const countColors = (color) => new Set(new Uint32Array(color.slice().buffer)).size;

async function measure({ name, samples, prepare }, threads, tilesAlone) {
  const raster = await createRasterizer({ width: 512, height: 384, samples, threads });
  try {
    const draw = await prepare(raster);
    let frame;
    // On a busy machine, the workers may sleep through a frame; and a first frame may take more passes than alone.
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      ownTiles = 0;
      frame = await draw();
      if (threads === 1 || ownTiles < tilesAlone) break;
    }
    return {
      name,
      threads: raster.threads,
      workersDrew: ownTiles < tilesAlone,
      colorCount: countColors(frame.color),
      color: await hash(frame.color),
      depth: await hash(raster.readDepth()),
    };
  } finally {
    await raster.dispose();
  }
}

async function measureWebGL(threads, tilesAlone) {
  const canvas = createCanvas(512, 384, { threads });
  const draw = prepareWebGL(canvas.getContext('webgl2'));
  let color;
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    ownTiles = 0;
    draw();
    ({ color } = canvas.readFrame());
    if (ownTiles !== tilesAlone) break;
    // A context draws at once, and its workers join when they have started.
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  return {
    name: 'WebGL',
    threads,
    workersDrew: ownTiles < tilesAlone,
    colorCount: countColors(color),
    color: await hash(color),
  };
}

async function measureAll() {
  const results = [];
  for (const measureOn of [...FRAMES.map((frame) => measure.bind(null, frame)), measureWebGL]) {
    results.push(await measureOn(1));
    const tilesAlone = ownTiles;
    for (const threads of [2, 5]) results.push(await measureOn(threads, tilesAlone));
  }
  return results;
}

const body = JSON.stringify(await measureAll().catch((error) => `${error}\n${error.stack}`));
const inbox = globalThis.location && new URL(globalThis.location).searchParams.get('report');
if (inbox) await fetch(inbox, { method: 'POST', body });
else console.log(body);
