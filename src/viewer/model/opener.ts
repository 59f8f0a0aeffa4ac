import { loadEnvironment } from 'rastrum/loaders';
import type { ModelView } from 'rastrum/page';
import { find } from '../shared/shell.js';
import type { FileSet } from './choose-files.js';
import { hideProgress, showError, showProgress } from './page.js';
import type { EnvironmentPanel } from './environment-panel.js';

/** Archives from macOS hold a twin of each file, whose name starts with `._`. */
const isModel = (path: string) => /\.(gltf|glb|obj|stl|ply)$/i.test(path) && !/(^|\/)\._/.test(path);

/** A file that comes alone may be any image. Among others it could be a texture, unless it is a loose HDR or EXR. */
function panoramaAmong(paths: string[]): string | undefined {
  const pattern = paths.length === 1 ? /\.(hdr|exr|png|jpe?g|webp)$/i : /^(?!\._)[^/]*\.(hdr|exr)$/i;
  return paths.find((path) => pattern.test(path));
}

/** Whether a message names one of these files, as it is or as a URL spells it. */
function namesAny(message: string, paths: string[]): boolean {
  const names = paths.map((path) => path.replace(/^.*\//, '')).flatMap((name) => [name, encodeURI(name)]);
  return names.some((name) => message.toLowerCase().includes(name.toLowerCase()));
}

/** Opens sets of files: a model, a panorama or both. Of several models, it offers the others in a menu. */
export function createOpener(
  show: ModelView['show'],
  environment: EnvironmentPanel,
): (chosen: FileSet | Promise<FileSet>) => void {
  const menu = find<HTMLSelectElement>('#model');
  /** A smaller file of the same kind, chosen later, may overtake another. */
  const latest = { model: 0, panorama: 0 };
  /** The model that was asked for last, and what was said of it: the files that it lacks may come afterwards. */
  let last: FileSet = { files: new Map() };
  let lastMessages = '';
  let [requests, unfinished] = [0, 0];

  async function openModel(set: FileSet, request: number): Promise<void> {
    const paths = [...set.files.keys()].sort();
    const models = paths.filter(isModel);
    const name = set.name ?? models[0] ?? (paths.length === 1 ? paths[0] : undefined);
    if (name === undefined) throw new Error('There is no .gltf, .glb, .obj, .stl or .ply file among these.');
    if (request < latest.model) return;
    latest.model = request;

    // Before loading, so that a broken first model leaves the others within reach.
    last = { ...set, name };
    menu.replaceChildren(...models.map((path) => new Option(path, path, false, path === name)));
    find('label:has(#model)').hidden = models.length < 2;
    try {
      if (await show(set.files, { name, scene: set.scene, memoryLimit: set.memoryLimit, onProgress: showProgress }))
        lastMessages = find('#warnings').textContent;
    } catch (error) {
      lastMessages = String(error).replace(name, '');
      throw error;
    }
  }

  async function openPanorama({ files }: FileSet, name: string, request: number): Promise<void> {
    latest.panorama = Math.max(latest.panorama, request);
    const map = await loadEnvironment(files, { name, onProgress: showProgress });
    if (request < latest.panorama) return;
    environment.offer(name, map);
    showError('');
  }

  async function load(chosen: FileSet | Promise<FileSet>, request: number): Promise<void> {
    showProgress({ file: 'files', loaded: 0, total: undefined });
    const set = await chosen;
    const paths = [...set.files.keys()].sort();
    const hasModel = set.name !== undefined || paths.some(isModel);
    if (set.panorama !== undefined) return openPanorama(set, set.panorama, request);
    if (!hasModel && namesAny(lastMessages, paths))
      return openModel({ ...last, files: new Map([...last.files, ...set.files]) }, request);
    const panorama = set.name === undefined ? panoramaAmong(paths) : undefined;
    if (hasModel || panorama === undefined) await openModel(set, request);
    if (panorama !== undefined) await openPanorama(set, panorama, request);
  }

  function open(chosen: FileSet | Promise<FileSet>): void {
    unfinished++;
    load(chosen, ++requests)
      .catch(showError)
      .finally(() => --unfinished === 0 && hideProgress());
  }

  menu.addEventListener('change', () => open({ files: last.files, name: menu.value }));
  return open;
}
