import { loadEnvironment } from 'rastrum/loaders';
import type { ModelView } from 'rastrum/page';
import { find, messageOf } from '../shared/shell.js';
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

/** Gives the model's warnings, or false if a later call has overtaken this one. */
export type Show = (
  source: Parameters<ModelView['show']>[0],
  options: NonNullable<Parameters<ModelView['show']>[1]>,
  isSameModel?: boolean,
) => Promise<string[] | false>;

/** A model that was opened or refused, with what was said of the files that it lacks. Those may come afterwards. */
interface Attempt extends FileSet {
  name: string;
  lacking: string[];
}

const lackingIn = (messages: string[]): string[] => messages.filter((message) => message.includes('was not found'));

/** Whether it has asked for one of these files, by its name as it is or as a URL spells it. */
function asksFor({ lacking, name }: Attempt, paths: string[]): boolean {
  const names = paths.map((path) => path.replace(/^.*\//, '')).flatMap((each) => [each, encodeURI(each)]);
  const text = lacking.join('\n').replace(`${name}: `, '').toLowerCase();
  return names.some((each) => text.includes(each.toLowerCase()));
}

/** Until a material library or a buffer has come, there is no knowing which images the model will ask for. */
const mayAskForMore = ({ lacking }: Attempt): boolean => lacking.some((message) => !/^(texture|image)/.test(message));

/** Opens sets of files: a model, a panorama or both. Of several models, it offers the others in a menu. */
export function createOpener(show: Show, environment: EnvironmentPanel): (chosen: FileSet | Promise<FileSet>) => void {
  const menu = find<HTMLSelectElement>('#model');
  /** A smaller file of the same kind, chosen later, may overtake another. */
  const latest = { model: 0, panorama: 0 };
  let shown: Attempt | undefined;
  /** The last model that failed since. */
  let refused: Attempt | undefined;
  let [requests, unfinished] = [0, 0];

  function fillMenu(): void {
    const models = [...(shown?.files.keys() ?? [])].filter(isModel).sort();
    menu.replaceChildren(...models.map((path) => new Option(path, path, false, path === shown?.name)));
    find('label:has(#model)').hidden = models.length < 2;
  }

  async function openModel(set: FileSet, name: string, request: number, isSameModel = false): Promise<void> {
    if (request < latest.model) return;
    latest.model = request;
    const { files, scene, memoryLimit } = set;
    try {
      const warnings = await show(files, { name, scene, memoryLimit, onProgress: showProgress }, isSameModel);
      if (warnings) [shown, refused] = [{ ...set, name, lacking: lackingIn(warnings) }, undefined];
    } catch (error) {
      refused = { ...set, name, lacking: lackingIn([messageOf(error)]) };
      throw error;
    } finally {
      if (request === latest.model) fillMenu();
    }
  }

  /** A broken first model must not put the others out of reach. Its error still shows. */
  async function openFirstModel(set: FileSet, paths: string[], request: number): Promise<void> {
    const names = set.name === undefined ? paths.filter(isModel) : [set.name];
    if (names.length === 0 && paths.length !== 1)
      throw new Error('There is no .gltf, .glb, .obj, .stl or .ply file among these.');
    const errors: unknown[] = [];
    for (const name of names.length > 0 ? names : paths) {
      const hasOpened = await openModel(set, name, request).then(
        () => true,
        (error: unknown) => void errors.push(error),
      );
      if (hasOpened) break;
    }
    if (errors.length > 0) throw errors[0];
  }

  /** The model that loose files belong to, if any. */
  function ownerOf(paths: string[]): Attempt | undefined {
    const attempts = [refused, shown].filter((attempt) => attempt !== undefined);
    const mayBeTextures = paths.every((path) => /\.(png|jpe?g|webp|ktx2|tga|bmp|gif|tiff?)$/i.test(path));
    return (
      attempts.find((attempt) => asksFor(attempt, paths)) ?? (mayBeTextures ? attempts.find(mayAskForMore) : undefined)
    );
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
    const owner = hasModel ? undefined : ownerOf(paths);
    if (owner)
      return openModel(
        { ...owner, files: new Map([...owner.files, ...set.files]) },
        owner.name,
        request,
        owner === shown,
      );
    const panorama = set.name === undefined ? panoramaAmong(paths) : undefined;
    if (hasModel || panorama === undefined) await openFirstModel(set, paths, request);
    if (panorama !== undefined) await openPanorama(set, panorama, request);
  }

  function open(chosen: FileSet | Promise<FileSet>): void {
    unfinished++;
    load(chosen, ++requests)
      .catch(showError)
      .finally(() => --unfinished === 0 && hideProgress());
  }

  menu.addEventListener('change', () => open({ files: shown!.files, name: menu.value }));
  return open;
}
