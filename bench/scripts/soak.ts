// A picture service's life: many three.js requests in one process, which must be run with --expose-gc. Prints JSON.
import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { createCanvas } from 'rastrum/webgl';
import * as THREE from 'three';

export interface SoakReport {
  hashes: number;
  milliseconds: number;
  /** In bytes, for each request. */
  keptByDisposed: number;
  keptByLost: number;
  peakBytes: number;
}

const [WIDTH, HEIGHT] = [320, 240];
const WARM_UP_REQUESTS = 20;

const hashes = new Set<string>();

function serve(disposes: boolean): void {
  const canvas = createCanvas(WIDTH, HEIGHT);
  const renderer = new THREE.WebGLRenderer({ canvas: canvas as unknown as HTMLCanvasElement, antialias: true });
  const material = new THREE.MeshStandardMaterial({ color: 0xd2452d });
  const knot = new THREE.Mesh(new THREE.TorusKnotGeometry(0.7, 0.25, 64, 12), material);
  const scene = new THREE.Scene().add(knot, new THREE.HemisphereLight(0xffffff, 0x888888, 3));
  renderer.render(scene, new THREE.PerspectiveCamera(40, WIDTH / HEIGHT).translateZ(5));
  hashes.add(createHash('sha256').update(canvas.readFrame().color).digest('hex'));
  if (disposes) for (const part of [knot.geometry, material, renderer]) part.dispose();
  else renderer.forceContextLoss();
}

/** Returns what the process holds afterwards, in the JavaScript heap and in buffers. */
async function serveAll(count: number, disposes: boolean): Promise<number> {
  for (let request = 0; request < count; request++) {
    serve(disposes);
    await setImmediate();
  }
  for (let round = 0; round < 3; round++) {
    await setImmediate();
    gc!();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

// three.js logs each loss.
console.log = () => {};
const half = Number(process.argv[2]) / 2;
const atStart = await serveAll(WARM_UP_REQUESTS, true);
const start = performance.now();
const afterDisposed = await serveAll(half, true);
const afterLost = await serveAll(half, false);
const report: SoakReport = {
  hashes: hashes.size,
  milliseconds: (performance.now() - start) / (2 * half),
  keptByDisposed: (afterDisposed - atStart) / half,
  keptByLost: (afterLost - afterDisposed) / half,
  peakBytes: process.resourceUsage().maxRSS * 1024,
};
process.stdout.write(JSON.stringify(report));
