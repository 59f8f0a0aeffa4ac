// Which files an address may reach: those that a static server of the allowed folders would give. An address may come from
// someone's model, so nothing outside them is read, also through a link, and no dotfile.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

function routeFrom(folder: string, path: string): string[] | undefined {
  const route = relative(folder, path);
  const names = route.split(sep);
  return names[0] === '..' || isAbsolute(route) ? undefined : names;
}

/** pnpm keeps every package under a name with a dot. */
const isHidden = (name: string, at: number, names: string[]): boolean =>
  name.startsWith('.') && !(name === '.pnpm' && names[at - 1] === 'node_modules');

export class Folders {
  /** The first is the working folder. */
  constructor(readonly paths: string[]) {}

  get address(): string {
    return pathToFileURL(join(this.paths[0], sep)).href;
  }

  allow(folder: string | URL): void {
    const path = resolve(/^file:/i.test(String(folder)) ? fileURLToPath(String(folder)) : (folder as string));
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${path} is not a folder`);
    this.paths.push(path, realpathSync(path));
  }

  /** The real path of a file, or nothing if there is none. Throws a `TypeError` if it must not be read. */
  locate(path: string): string | undefined {
    const stated = this.rooted(path);
    this.check(path, stated, 'is');
    if (!existsSync(stated)) return undefined;
    const real = realpathSync(stated);
    this.check(path, real, 'is a link to something');
    return statSync(real).isFile() ? real : undefined;
  }

  /** A script is the program's own choice, so it may be any file. */
  scriptAt(url: URL): URL {
    return Object.assign(pathToFileURL(this.rooted(fileURLToPath(url))), { search: url.search });
  }

  /** To a server, a path that starts with a slash starts at its folder. */
  private rooted(path: string): string {
    const fromRoot = join(this.paths[0], path);
    return !this.routeTo(path) && existsSync(fromRoot) ? fromRoot : path;
  }

  /** From the nearest folder that holds it. */
  private routeTo(path: string): string[] | undefined {
    const routes = this.paths.map((folder) => routeFrom(folder, path)).filter((route) => route !== undefined);
    return routes.sort((a, b) => a.length - b.length)[0];
  }

  private check(asked: string, path: string, verb: string): void {
    const route = this.routeTo(path);
    if (route && !route.some(isHidden)) return;
    const reason = route ? 'hidden, by a name that starts with a dot' : `outside the working folder, ${this.paths[0]}`;
    throw new TypeError(
      `${asked} is not read, because it ${verb} ${reason}. To read another folder, call allowFolder(folder) of 'rastrum/node'`,
    );
  }
}
