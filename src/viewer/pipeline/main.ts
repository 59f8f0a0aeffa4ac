import { createRasterizer } from 'rastrum';
import { element, messageOf, mountShell } from '../shared/shell.js';
import { depthLesson } from './depth-lesson.js';
import { createPainter } from './painter.js';
import { spacesLesson } from './spaces-lesson.js';
import { tracksLesson } from './tracks-lesson.js';

/** The figures are too small to keep more busy. */
const MAX_THREADS = 4;

const page = document.querySelector('main')!;
const problem = element('p', { className: 'error', role: 'alert', hidden: true });

function showError(error: unknown) {
  problem.textContent = `The figures could not be drawn: ${messageOf(error)}`;
  problem.hidden = false;
  page.ariaBusy = 'false';
}

async function start() {
  const threads = Math.min(MAX_THREADS, navigator.hardwareConcurrency);
  const raster = await createRasterizer({ width: 1, height: 1, samples: 4, threads });
  const painter = createPainter(raster, page, showError);
  const depth = await depthLesson(painter);
  page.append(spacesLesson(painter), tracksLesson(painter), depth);
}

mountShell();
page.append(problem);
start().catch(showError);
