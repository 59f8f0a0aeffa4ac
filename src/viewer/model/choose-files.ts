// The ways in which files reach the page: the pickers, a drop, and `rastrum view`.
import type { LoadProgress } from 'rastrum/loaders';
import { find } from '../shared/shell.js';

export interface FileSet {
  /** Contents by relative path. */
  files: Map<string, Blob>;
  /** Which is the model, and which of its scenes to take, if that is known. */
  name?: string;
  scene?: number;
  memoryLimit?: number;
  /** Set when the user has said that this file is a panorama. */
  panorama?: string;
}

const fromList = (list: File[]): FileSet => ({
  files: new Map(list.map((file) => [file.webkitRelativePath || file.name, file])),
});

async function readEntry(entry: FileSystemEntry, files: Map<string, Blob>): Promise<void> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    files.set(entry.fullPath.slice(1), file);
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  for (;;) {
    // A folder is listed in batches, of which the last is empty.
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return;
    await Promise.all(batch.map((child) => readEntry(child, files)));
  }
}

async function fromDrop(transfer: DataTransfer): Promise<FileSet> {
  const entries = Array.from(transfer.items, (item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  if (!entries.some((entry) => entry.isDirectory)) return fromList(Array.from(transfer.files));
  const files = new Map<string, Blob>();
  await Promise.all(entries.map((entry) => readEntry(entry, files)));
  return { files };
}

export function onFilesChosen(open: (chosen: FileSet | Promise<FileSet>) => void): void {
  for (const kind of ['files', 'folder', 'panorama']) {
    const input = find<HTMLInputElement>(`#${kind}`);
    find(`#open-${kind}`).addEventListener('click', () => input.click());
    input.addEventListener('change', () => {
      const list = Array.from(input.files ?? []);
      if (list.length > 0) open({ ...fromList(list), panorama: kind === 'panorama' ? list[0].name : undefined });
      // Otherwise choosing the same file again would be no change.
      input.value = '';
    });
  }
  const showTarget = (isShown: boolean) => document.body.classList.toggle('is-dropping', isShown);
  addEventListener('dragover', (event) => {
    event.preventDefault();
    showTarget(event.dataTransfer?.types.includes('Files') ?? false);
  });
  addEventListener('dragleave', () => showTarget(false));
  addEventListener('drop', (event) => {
    event.preventDefault();
    showTarget(false);
    if (event.dataTransfer?.files.length) open(fromDrop(event.dataTransfer));
  });
}

/** The model of `rastrum view`, which describes it in a meta element. */
export function servedFiles(onProgress: (progress: LoadProgress) => void): Promise<FileSet> | undefined {
  const description = document.querySelector<HTMLMetaElement>('meta[name="rastrum-model"]')?.content;
  if (!description) return undefined;
  const { paths, ...settings } = JSON.parse(decodeURIComponent(description)) as Partial<FileSet> & { paths: string[] };
  let loaded = 0;
  const downloads = paths.map(async (path, index): Promise<[string, Blob]> => {
    const response = await fetch(`model/${index}`);
    if (!response.ok) throw new Error(`${path}: the server answered ${response.status}`);
    const content = await response.blob();
    onProgress({ file: path, loaded: ++loaded, total: paths.length });
    return [path, content];
  });
  return Promise.all(downloads).then((files) => ({ ...settings, files: new Map(files), name: paths[0] }));
}
