export const isNode = typeof process === 'object' && typeof process.versions?.node === 'string';

interface BuiltIns {
  'node:fs/promises': typeof import('node:fs/promises');
  'node:path': typeof import('node:path');
  'node:url': typeof import('node:url');
}

/** The name is a variable so that bundlers leave it alone. */
export const importBuiltIn = <Name extends keyof BuiltIns>(name: Name): Promise<BuiltIns[Name]> =>
  import(/* @vite-ignore */ /* webpackIgnore: true */ name);
