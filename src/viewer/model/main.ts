import { SceneNode, encodePng } from 'rastrum';
import { type ModelView, showModel } from 'rastrum/page';
import { element, find, mountShell } from '../shared/shell.js';
import { onFilesChosen, servedFiles } from './choose-files.js';
import { Highlight } from './highlight.js';
import { type Show, createOpener } from './opener.js';
import { showError, showName, showProgress, showStats } from './page.js';
import { mountPlayback } from './playback.js';
import { mountSettings, offerChoicesOf, readSettings } from './settings.js';
import { createStillLife } from './still-life.js';
import { EnvironmentPanel } from './environment-panel.js';

async function save(view: ModelView): Promise<void> {
  const href = URL.createObjectURL(new Blob([await encodePng(await view.capture())], { type: 'image/png' }));
  element('a', { href, download: `${find('#name').textContent.replace(/^.*\/|\.\w+$/g, '')}.png` }).click();
  // Some browsers read it only once the user has agreed to the download.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function start(): Promise<void> {
  mountSettings(() => {
    highlight.describe();
    view.set(readSettings()).catch(showError);
  });
  const view = await showModel(find<HTMLCanvasElement>('canvas'), new SceneNode(), { onError: showError });
  const playback = mountPlayback(view);
  const highlight = new Highlight(view);
  const environment = new EnvironmentPanel(view);

  const show: Show = async (source, options, isSameModel = false) => {
    const { camera, variant, up, lights, ...kept } = readSettings();
    const chosen = isSameModel ? { up } : {};
    if (!(await view.show(source, { ...kept, ...chosen, ...options, onFrame, onPick, lights: 'auto' }))) return false;
    highlight.move();
    showName(options.name ?? '', view.model.warnings);
    offerChoicesOf(view.model, chosen.up);
    playback.offer();
    return view.model.warnings;
  };
  const onPick: typeof highlight.move = (hit) => highlight.move(hit);
  const onFrame: typeof showStats = (report) => {
    showStats(report);
    playback.showClock();
  };

  const reset = () => void view.reset().catch(showError);
  find('#reset').addEventListener('click', reset);
  addEventListener('keydown', (event) => {
    // The canvas takes the key itself, and a slider or a menu has its own use for it.
    const isTaken = event.defaultPrevented || (event.target as Element).matches('select, input[type=range]');
    if (event.key !== 'Home' || isTaken || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    reset();
  });
  find('#save').addEventListener('click', () => void save(view).catch(showError));
  const open = createOpener(show, environment);
  onFilesChosen(open);
  const served = servedFiles(showProgress);
  if (served) open(served);
  else await show(createStillLife(), { name: 'Still life' });
}

mountShell();
find('#dismiss').addEventListener('click', () => showError(''));
start().catch(showError);
