import { join } from 'node:path';
import { runInThisContext } from 'node:vm';

/**
 * Loads one of the package's ES modules with Node's own `require`. Jest's cannot, and would also give each test file its
 * own threads.
 */
export function requireOutside<Exports>(file: string): Exports {
  const outside = runInThisContext('process') as NodeJS.Process;
  if (!('require_module' in outside.features)) throw new Error('To require this, use Node 20.19, 22.12 or later');
  return outside.getBuiltinModule('node:module').createRequire(__filename)(join(__dirname, file)) as Exports;
}
