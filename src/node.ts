// `rastrum/node`. Importing it gives the process what browser libraries need.
/// <reference lib="dom" preserve="true" />
import { install } from './node/install.js';

const folders = install(globalThis);

/**
 * Lets `fetch`, `XMLHttpRequest` and images read a folder besides the working one. Workers that start later may too.
 *
 * @example allowFolder('../assets');
 */
export function allowFolder(folder: string | URL): void {
  folders.allow(folder);
}
