// `require('rastrum/node')`. Under Jest, `globalThis` is the test's own here, and another in the module that it loads.
import { requireOutside } from './require-outside.js';

const folders = requireOutside<typeof import('../install.js')>('node-install.js').install(globalThis);

export const allowFolder = (folder: string | URL): void => folders.allow(folder);
