import { createRasterizer, pointerToWindow } from 'rastrum';
import { element, mountHeader } from '../shared/shell.js';
import { onFilesChosen, servedFiles } from './choose-files.js';
import { createOpener } from './opener.js';
import { find, showError, showModel, showProgress } from './page.js';
import { mountSettings } from './settings.js';
import { Stage } from './stage.js';
import { createStillLife } from './still-life.js';

/** In CSS pixels. A press that travels further is a drag. */
const CLICK_SLACK = 4;
const CAMERA_SETTINGS = ['camera', 'view', 'projection', 'layout'];

function listenToCanvas(canvas: HTMLCanvasElement, stage: Stage): void {
  let press: PointerEvent | undefined;
  canvas.addEventListener(
    'pointerdown',
    (event) => (press = event.isPrimary && event.button === 0 ? event : undefined),
  );
  canvas.addEventListener('pointermove', ({ clientX, clientY }) => {
    if (press && Math.abs(clientX - press.clientX) + Math.abs(clientY - press.clientY) > CLICK_SLACK) press = undefined;
  });
  canvas.addEventListener('pointerup', (event) => {
    if (press) stage.pickAt(pointerToWindow(event, stage.surface));
    press = undefined;
  });
  canvas.addEventListener('gotpointercapture', () => stage.hold(true));
  canvas.addEventListener('lostpointercapture', () => stage.hold(false));
  canvas.addEventListener('keydown', (event) => {
    if (event.key === 'Enter') stage.pickAt([stage.surface.width / 2, stage.surface.height / 2]);
    if (event.key !== 'Home') return;
    // Fits the model to the window as it is now, which the controls' own reset does not.
    event.preventDefault();
    event.stopImmediatePropagation();
    stage.resetCamera();
  });
  new ResizeObserver(() => stage.followResize()).observe(canvas);
}

/** Moving to another screen changes the ratio without changing any size. */
function onPixelRatioChange(listener: () => void): void {
  const onChange = () => {
    listener();
    onPixelRatioChange(listener);
  };
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', onChange, { once: true });
}

function download(file: File): void {
  const href = URL.createObjectURL(file);
  element('a', { href, download: file.name }).click();
  // Some browsers read it only once the user has agreed to the download.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function start(): Promise<void> {
  const canvas = find<HTMLCanvasElement>('canvas');
  const stage = new Stage(await createRasterizer({ width: 1, height: 1, samples: 4 }), canvas);
  mountSettings((name) => {
    if (name === 'up') stage.measureSubject();
    else if (CAMERA_SETTINGS.includes(name)) stage.resetCamera();
    else stage.redraw();
  });
  listenToCanvas(canvas, stage);
  onPixelRatioChange(() => stage.redraw());
  find('#reset').addEventListener('click', () => stage.resetCamera());
  find('#save').addEventListener('click', () => void stage.takePicture().then(download, showError));

  const open = createOpener(stage);
  onFilesChosen(open);
  const served = servedFiles(showProgress);
  if (served) return open(served);
  const stillLife = createStillLife();
  await stage.show(stillLife);
  showModel(stillLife.name, []);
}

mountHeader();
start().catch(showError);
