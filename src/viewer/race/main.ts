import { blit } from 'rastrum';
import type { WorkloadName } from '../../../bench/workloads.js';
import { element, find, mountShell, sharesMemory } from '../shared/shell.js';
import { type Chart, createChart } from './chart.js';
import { createGallery, type Gallery } from './gallery.js';
import { type Entry, laneName, lanesFor, type Report } from './messages.js';

const MAX_THREADS = 64;
const DESCRIPTIONS: Record<WorkloadName, string> = {
  terrain: 'A camera inside a landscape: near-plane clipping, and trilinear filtering at grazing angles.',
  crowd: '2,000 draw calls of 256 triangles each, some outside the view.',
  dense: 'One mesh of a million triangles, each of about two pixels.',
  overdraw: 'Eight opaque, textured layers that each fill the screen.',
  blend: '1,000 textured sprites blended over one another, so that every fragment is shaded.',
  lines: 'A wireframe of 200,000 depth-tested line segments.',
};

const workload = document.querySelector('select')!;
const [button, status] = [find('#run'), find('#status')];
const threads = sharesMemory ? Math.min(navigator.hardwareConcurrency || 1, MAX_THREADS) : 1;
const lanes = lanesFor(threads);

let worker: Worker | undefined;
let previewer: Worker | undefined;
let chart: Chart;
let gallery: Gallery;

function stop(message: string): void {
  worker?.terminate();
  worker = undefined;
  button.textContent = 'Run';
  status.textContent = message;
}

function reset(): void {
  stop('Ready.');
  find('#description').textContent = DESCRIPTIONS[workload.value as WorkloadName];
  chart = createChart(find('#chart'), lanes);
  gallery = createGallery(find('#pictures'), lanes);
}

function receive(report: Report): void {
  switch (report.kind) {
    case 'preview':
      previewer?.terminate();
      blit(report.picture, find<HTMLCanvasElement>('#preview'));
      break;
    case 'progress':
      status.textContent = `${report.step}: ${laneName(report.lane)}…`;
      break;
    case 'picture':
      chart.setThreads(report.lane, report.threads);
      gallery.show(report.lane, report.picture);
      break;
    case 'difference':
      gallery.show('difference', report.picture, report.summary);
      break;
    case 'time':
      chart.setTime(report.lane, report.milliseconds);
      break;
    case 'finished':
      stop('Finished.');
      break;
    case 'failed':
      stop(`The race failed: ${report.reason}`);
  }
}

function startWorker(isPreview: boolean): Worker {
  const started = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  started.onmessage = ({ data }: MessageEvent<Report>) => receive(data);
  started.onerror = (event) => receive({ kind: 'failed', reason: event.message || 'its worker could not start.' });
  started.postMessage({ workload: workload.value as WorkloadName, threads, isPreview } satisfies Entry);
  return started;
}

function start(): void {
  reset();
  button.textContent = 'Stop';
  status.textContent = 'Building the workload…';
  worker = startWorker(false);
}

function chooseWorkload(): void {
  reset();
  previewer?.terminate();
  previewer = startWorker(true);
}

mountShell();
for (const name of Object.keys(DESCRIPTIONS)) {
  workload.append(element('option', { value: name }, name[0].toUpperCase() + name.slice(1)));
}
if (threads === 1) {
  find('#one-thread').hidden = false;
  find('#one-thread').textContent = sharesMemory
    ? 'This browser reports a single core, so WebAssembly runs on one thread only.'
    : 'This page is not cross-origin isolated, so WebAssembly runs on one thread only. To race all cores, serve it with ' +
      'Cross-Origin-Opener-Policy: same-origin and Cross-Origin-Embedder-Policy: require-corp.';
}
workload.addEventListener('change', chooseWorkload);
button.addEventListener('click', () => (worker ? stop('Stopped.') : start()));
chooseWorkload();
