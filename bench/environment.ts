// Where things are, and which peers are installed.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { findChromium } from './browser/chromium.js';
import { distinct } from './job.js';
import { once } from './once.js';
import { INSTALL_MESA, probeMesa } from './renderers/mesa.js';

export const fromRoot = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));
/** A file of the compiled benchmarks. */
export const fromBuild = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export const CORES = Math.min(availableParallelism(), 64);
export const THREAD_COUNTS = distinct([1, CORES]);

export const describeMachine = () =>
  `${cpus()[0]?.model.trim() ?? 'Unknown processor'}, ${CORES} threads, ${process.platform}, Node ${process.version}`;

/** Runs a fresh Node process to its end, and returns what it printed. */
export const runNode = (args: string[], env?: NodeJS.ProcessEnv) =>
  execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe', env: { ...process.env, ...env } });

const npmPeer = (...names: string[]) => ({
  isPresent: () => names.every((name) => existsSync(fromRoot(`node_modules/${name}`))),
  install: `npm install --no-save ${names.join(' ')}`,
});

const PEERS = {
  llvmpipe: { isPresent: () => !probeMesa(), install: INSTALL_MESA },
  Chromium: { isPresent: () => Boolean(findChromium()), install: 'apt-get install chromium, or set CHROMIUM_PATH' },
  poppygl: npmPeer('poppygl', '@tscircuit/alphabet'),
  'three.js': npmPeer('three'),
};

/** Says, once, how to install a peer that is absent. */
export const hasPeer = once((name: keyof typeof PEERS) => {
  const isPresent = PEERS[name].isPresent();
  if (!isPresent) console.log(`Skipping ${name}. To install it: ${PEERS[name].install}`);
  return isPresent;
});
