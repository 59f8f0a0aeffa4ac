// Runs a worker's scripts as a browser does.
import { readFileSync } from 'node:fs';
import module from 'node:module';
import { runInThisContext } from 'node:vm';
import { patchMethod } from '../../webgl/canvas/page/patch.js';
import type { Folders } from '../requests/folders.js';
import { define } from '../scope.js';

/** Node cannot read a blob at once, so the text of one that is made of strings is kept, by its URL. */
function keepBlobTexts(): Map<string, string> {
  const [ofBlobs, ofUrls] = [new WeakMap<object, string>(), new Map<string, string>()];
  const construct = (Native: typeof Blob, args: [BlobPart[]?], target: typeof Blob): Blob => {
    const blob = Reflect.construct(Native, args, target);
    const [parts] = args;
    if (Array.isArray(parts) && parts.every((part) => typeof part === 'string')) ofBlobs.set(blob, parts.join(''));
    return blob;
  };
  define(globalThis, 'Blob', new Proxy(Blob, { construct }));
  patchMethod(URL, 'createObjectURL', (_, [blob], native) => {
    const [url, text] = [native.call(URL, blob) as string, ofBlobs.get(blob as Blob)];
    if (text !== undefined) ofUrls.set(url, text);
    return url;
  });
  patchMethod(URL, 'revokeObjectURL', (_, [url], native) => (ofUrls.delete(url as string), native.call(URL, url)));
  return ofUrls;
}

export function supplyImportScripts(folders: Folders): void {
  const blobTexts = keepBlobTexts();
  define(globalThis, 'importScripts', (...addresses: string[]) => {
    for (const url of addresses.map((address) => new URL(address, location.href))) {
      const text = url.protocol === 'file:' ? readFileSync(folders.scriptAt(url), 'utf8') : blobTexts.get(url.href);
      if (text === undefined)
        throw new TypeError(
          'Outside a browser, importScripts reads only files, and blobs that the worker made of text',
        );
      runInThisContext(text, url.href);
    }
  });
}

type Load = (url: string, context: object, next: (url: string, context: object) => unknown) => unknown;

/** Node also gets this as text, so it must name nothing outside itself. */
function loadAsModules(script: string): Load {
  const packageOf = (url: string) => /.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(url)?.[0];
  return (url, context, next) => {
    const isModule = /^file:[^?]*\.js(\?|$)/.test(url) && packageOf(url) === packageOf(script);
    return next(url, isModule ? { ...context, format: 'module' } : context);
  };
}

/** To a browser, a module's script and what it imports are modules, whatever their package.json says. */
export async function importModule(address: string): Promise<void> {
  if (/^file:[^?]*\.js(\?|$)/.test(address)) {
    // Node 20 has only the second way, and Node 26 warns about it.
    const { registerHooks } = module as { registerHooks?: (hooks: { load: Load }) => void };
    const hooks = `export const load = (${String(loadAsModules)})(${JSON.stringify(address)})`;
    if (registerHooks) registerHooks({ load: loadAsModules(address) });
    else module.register(`data:text/javascript,${encodeURIComponent(hooks)}`);
  }
  await import(/* @vite-ignore */ address);
}
