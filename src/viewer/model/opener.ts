import type { LoadProgress } from 'rastrum/loaders';
import type { FileSet } from './choose-files.js';
import { find, hideProgress, showError, showModel, showProgress } from './page.js';
import type { Stage } from './stage.js';
import { Subject } from './subject.js';

/** Archives from macOS hold a twin of each file, whose name starts with `._`. */
const isModel = (path: string) => /\.(gltf|glb|obj|stl|ply)$/i.test(path) && !/(^|\/)\._/.test(path);

/** A file that comes alone may be any image. Among others it could be a texture, unless it is a loose HDR or EXR. */
function panoramaAmong(paths: string[]): string | undefined {
  const pattern = paths.length === 1 ? /\.(hdr|exr|png|jpe?g|webp)$/i : /^(?!\._)[^/]*\.(hdr|exr)$/i;
  return paths.find((path) => pattern.test(path));
}

/** Loads sets of files onto the stage: a model, a panorama or both. Of several models, it offers the others in a menu. */
export function createOpener(stage: Stage): (chosen: FileSet | Promise<FileSet>) => void {
  const menu = find<HTMLSelectElement>('#model');
  const latest = { model: 0, panorama: 0 };
  let offered = new Map<string, Blob>();
  let [requests, unfinished] = [0, 0];

  /** A smaller file of the same kind, chosen later, may overtake this one. */
  async function unlessOvertaken(
    kind: keyof typeof latest,
    request: number,
    load: (isLatest: () => boolean) => Promise<void>,
  ): Promise<void> {
    if (request < latest[kind]) return;
    latest[kind] = request;
    const isLatest = () => request === latest[kind];
    await load(isLatest).catch((error: unknown) => {
      if (isLatest()) throw error;
    });
  }

  async function openModel({ files, name: wanted, scene }: FileSet, isLatest: () => boolean): Promise<void> {
    const paths = [...files.keys()].sort();
    const models = paths.filter(isModel);
    const name = wanted ?? models[0] ?? (paths.length === 1 ? paths[0] : undefined);
    if (name === undefined) throw new Error('There is no .gltf, .glb, .obj, .stl or .ply file among these.');

    // Before loading, so that a broken first model leaves the others within reach.
    offered = files;
    menu.replaceChildren(...models.map((path) => new Option(path, path, false, path === name)));
    find('label:has(#model)').hidden = models.length < 2;

    const { loadModel } = await import('rastrum/loaders');
    const onProgress = (progress: LoadProgress) => isLatest() && showProgress(progress);
    const model = await loadModel(files, { name, scene, onProgress });
    if (!isLatest()) return;
    await stage.show(new Subject(name, model.scene, model.animations, model.variants));
    showModel(name, model.warnings);
  }

  async function openPanorama({ files }: FileSet, name: string, isLatest: () => boolean): Promise<void> {
    const { loadEnvironment } = await import('rastrum/loaders');
    const map = await loadEnvironment(files, { name, onProgress: showProgress });
    if (!isLatest()) return;
    await stage.surroundWith(name, map);
    showError('');
  }

  async function load(chosen: FileSet | Promise<FileSet>, request: number): Promise<void> {
    showProgress({ file: 'files', loaded: 0, total: undefined });
    const set = await chosen;
    const paths = [...set.files.keys()].sort();
    const panorama = set.panorama ?? (set.name === undefined ? panoramaAmong(paths) : undefined);
    if (panorama === undefined || (set.panorama === undefined && paths.some(isModel)))
      await unlessOvertaken('model', request, (isLatest) => openModel(set, isLatest));
    if (panorama !== undefined)
      await unlessOvertaken('panorama', request, (isLatest) => openPanorama(set, panorama, isLatest));
  }

  function open(chosen: FileSet | Promise<FileSet>): void {
    unfinished++;
    load(chosen, ++requests)
      .catch(showError)
      .finally(() => --unfinished === 0 && hideProgress());
  }

  menu.addEventListener('change', () => open({ files: offered, name: menu.value }));
  return open;
}
