import { createRasterizer } from 'rastrum';
import { createBuiltInScene } from './built-in-scene.js';
import { Turntable } from './turntable.js';

function find<Found extends HTMLElement>(selector: string): Found {
  const found = document.querySelector<Found>(selector);
  if (!found) throw new Error(`the page has no ${selector}`);
  return found;
}

function showError(subject: string, error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  find('#error').textContent = message.startsWith(`${subject}: `) ? message : `${subject}: ${message}`;
  find('#error').hidden = false;
}

function onFileChosen(open: (file: File) => Promise<void>): void {
  const input = find<HTMLInputElement>('#file');
  const openFirst = (files?: FileList | null) => {
    const file = files?.item(0);
    if (file) open(file).catch((error: unknown) => showError(file.name, error));
  };
  find('#open').addEventListener('click', () => input.click());
  input.addEventListener('change', () => {
    openFirst(input.files);
    // Otherwise choosing the same file again would be no change.
    input.value = '';
  });
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    openFirst(event.dataTransfer?.files);
  });
}

async function start(): Promise<void> {
  const raster = await createRasterizer({ width: 1, height: 1, samples: 4 });
  const turntable = new Turntable(raster, find('canvas'));
  await turntable.show(createBuiltInScene());
  find('#name').textContent = 'Built-in scene';

  const turning = find<HTMLInputElement>('#turning');
  turntable.turning = turning.checked = !matchMedia('(prefers-reduced-motion: reduce)').matches;
  turning.addEventListener('change', () => (turntable.turning = turning.checked));

  let latestFile: File;
  onFileChosen(async (file) => {
    latestFile = file;
    const { loadModel } = await import('rastrum/loaders');
    const { scene } = await loadModel(file);
    // A smaller file, chosen later, may have overtaken this one.
    if (file !== latestFile) return;
    await turntable.show(scene);
    find('#name').textContent = file.name;
    find('#error').hidden = true;
  });

  const threads = raster.threads === 1 ? '1 thread' : `${raster.threads} threads`;
  await turntable.run(({ width, height, stats }, milliseconds) => {
    find('#stats').textContent = [
      `${stats.submitted.toLocaleString('en')} triangles`,
      `${width}×${height}`,
      crossOriginIsolated ? threads : `${threads} (the page is not cross-origin isolated)`,
      `${milliseconds.toFixed(1)} ms`,
    ].join(' · ');
  });
}

start().catch((error: unknown) => showError('Cannot draw', error));
