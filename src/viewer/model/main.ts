import { SceneNode, encodePng } from 'rastrum';
import { type ModelView, showModel } from 'rastrum/page';
import { element, find, mountHeader } from '../shared/shell.js';
import { onFilesChosen, servedFiles } from './choose-files.js';
import { Highlight } from './highlight.js';
import { createOpener } from './opener.js';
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
  mountSettings(() => void view.set(readSettings()).catch(showError));
  const view = await showModel(find<HTMLCanvasElement>('canvas'), new SceneNode(), { onError: showError });
  const playback = mountPlayback(view);
  const highlight = new Highlight(view);
  const environment = new EnvironmentPanel(view);

  const show: typeof view.show = async (source, options = {}) => {
    highlight.move();
    const { camera, variant, up, lights, ...kept } = readSettings();
    if (!(await view.show(source, { ...kept, ...options, onFrame, onPick, lights: 'auto' }))) return false;
    showName(options.name ?? '', view.model.warnings);
    offerChoicesOf(view.model);
    playback.offer();
    return true;
  };
  const onPick: typeof highlight.move = (hit) => highlight.move(hit);
  const onFrame: typeof showStats = (report) => {
    showStats(report);
    playback.showClock();
  };

  find('#reset').addEventListener('click', () => void view.reset().catch(showError));
  find('#save').addEventListener('click', () => void save(view).catch(showError));
  const open = createOpener(show, environment);
  onFilesChosen(open);
  const served = servedFiles(showProgress);
  if (served) open(served);
  else await show(createStillLife(), { name: 'Still life' });
}

mountHeader();
start().catch(showError);
