// Which pages the suite has, as its own lists say.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';

export const ROOT_LIST = '00_test_list.txt';
const SUITE_VERSIONS = { 1: '1.0.4', 2: '2.0.1' };
const ASKS_ANOTHER_HOST = /origin-clean|Image2DHTML|readPixelsBadArgs/;
const STARTS_WORKER = /worker|offscreencanvas-transfer-image-bitmap/;

export interface Selection {
  webgl: 1 | 2;
  /** Keeps the pages whose path has one of these; all, if there is none. */
  parts: string[];
  every: number;
  from: number;
  workers: boolean;
}

function pagesIn(folder: string, list: string, version: string): string[] {
  return readFileSync(join(folder, list), 'utf8')
    .split('\n')
    .flatMap((line) => {
      const name = line.trim().split(/\s+/).at(-1);
      const bound = (end: string) => new RegExp(`--${end}-version (\\S+)`).exec(line)?.[1] ?? version;
      if (!name || /^\s*(#|;|\/\/)/.test(line) || bound('min') > version || bound('max') < version) return [];
      const path = posix.join(posix.dirname(list), name);
      return name.endsWith('.txt') ? pagesIn(folder, path, version) : [path];
    });
}

export function selectPages(folder: string, { webgl, parts, every, from, workers }: Selection): string[] {
  return pagesIn(folder, ROOT_LIST, SUITE_VERSIONS[webgl])
    .filter((path) => !ASKS_ANOTHER_HOST.test(path) && (workers || !STARTS_WORKER.test(path)))
    .filter((path) => parts.length === 0 || parts.some((part) => path.includes(part)))
    .filter((_, index) => index % every === from % every);
}
