import type { LoadProgress } from 'rastrum/loaders';
import type { FileSet } from './choose-files.js';
import { find, hideProgress, showError, showModel, showProgress } from './page.js';
import type { Stage } from './stage.js';
import { Subject } from './subject.js';

/** Archives from macOS hold a twin of each file, whose name starts with `._`. */
const isModel = (path: string) => /\.(gltf|glb|obj|stl|ply)$/i.test(path) && !/(^|\/)\._/.test(path);

/** Loads sets of files onto the stage. Of a set with several models, it offers the others in a menu. */
export function createOpener(stage: Stage): (chosen: FileSet | Promise<FileSet>) => void {
  const menu = find<HTMLSelectElement>('#model');
  let offered = new Map<string, Blob>();
  let latestRequest = 0;

  async function load(chosen: FileSet | Promise<FileSet>, isLatest: () => boolean): Promise<void> {
    const onProgress = (progress: LoadProgress) => isLatest() && showProgress(progress);
    onProgress({ file: 'files', loaded: 0, total: undefined });
    const [{ files, name: wanted, scene }, { loadModel }] = await Promise.all([chosen, import('rastrum/loaders')]);
    if (!isLatest()) return;
    const paths = [...files.keys()].sort();
    const models = paths.filter(isModel);
    const name = wanted ?? models[0] ?? (paths.length === 1 ? paths[0] : undefined);
    if (name === undefined) throw new Error('There is no .gltf, .glb, .obj, .stl or .ply file among these.');

    // Before loading, so that a broken first model leaves the others within reach.
    offered = files;
    menu.replaceChildren(...models.map((path) => new Option(path, path, false, path === name)));
    find('label:has(#model)').hidden = models.length < 2;

    const model = await loadModel(files, { name, scene, onProgress });
    if (!isLatest()) return;
    await stage.show(new Subject(name, model.scene, model.animations));
    showModel(name, model.warnings);
  }

  function open(chosen: FileSet | Promise<FileSet>): void {
    const request = ++latestRequest;
    // A smaller model, chosen later, may overtake this one.
    const isLatest = () => request === latestRequest;
    load(chosen, isLatest)
      .catch((error: unknown) => isLatest() && showError(error))
      .finally(() => isLatest() && hideProgress());
  }

  menu.addEventListener('change', () => open({ files: offered, name: menu.value }));
  return open;
}
