// Finds and starts Chromium, and serves it pages.
import { accessSync, constants } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, extname, join, normalize, sep } from 'node:path';
import { unescape } from 'node:querystring';
import { chromium, type Browser } from 'playwright-core';

const COMMAND_NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
export const CHROMIUM_NOT_FOUND = 'Chromium was not found: put it on PATH or set CHROMIUM_PATH';
export const SWIFTSHADER_FLAGS = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
/** The first alone leaves WebGL to workers. */
export const NO_WEBGL_FLAGS = ['--disable-3d-apis', '--disable-gpu', '--disable-software-rasterizer'];

/** Hides `navigator.webdriver`, so that a page is drawn as it is for a visitor. */
export const VISITOR_FLAG = '--disable-blink-features=AutomationControlled';

export const WORKER_PRELUDE = '/worker-prelude.js';

const CONTENT_TYPES: Record<string, string> = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.jpg': 'image/jpeg',
  '.js': 'text/javascript',
  '.mp4': 'video/mp4',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.webm': 'video/webm',
};

const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function findChromium(): string | undefined {
  const { CHROMIUM_PATH, PATH = '' } = process.env;
  const onPath = PATH.split(delimiter).flatMap((folder) => COMMAND_NAMES.map((name) => join(folder, name)));
  return (CHROMIUM_PATH ? [CHROMIUM_PATH] : onPath).find(isExecutable);
}

export async function launchChromium(flags: string[] = [], environment?: Record<string, string>): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(CHROMIUM_NOT_FOUND);
  return chromium.launch({
    executablePath,
    env: { ...process.env, ...environment },
    args: [
      ...(flags.length > 0 ? flags : ['--disable-gpu']),
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
}

export interface StaticServer {
  /** Ends in a slash. */
  url: string;
  close(): Promise<void>;
}

export interface ServeOptions {
  /** Whether to send the headers that allow shared memory. */
  isolated: boolean;
  headers?: Record<string, string>;
  /** Code to put before every script that starts a worker. It is also served alone, as `WORKER_PRELUDE`. */
  workerPrelude?: Uint8Array;
}

/** Serves a folder on a free loopback port. */
export async function serveFolder(folder: string, options: ServeOptions): Promise<StaticServer> {
  const headers = { ...(options.isolated && ISOLATION_HEADERS), ...options.headers };
  const server = createServer((request, response) => {
    // Normalising an absolute path removes `..` segments, so it stays inside the folder.
    const pathname = normalize(unescape(new URL(request.url ?? '/', 'http://127.0.0.1').pathname));
    const path = join(folder, pathname.endsWith(sep) ? `${pathname}index.html` : pathname);
    const contentType = CONTENT_TYPES[extname(path)] ?? 'application/octet-stream';
    const prelude = request.headers['sec-fetch-dest'] === 'worker' && options.workerPrelude;
    const alone = request.url === WORKER_PRELUDE && options.workerPrelude;
    (alone ? Promise.resolve(alone) : readFile(path)).then(
      (file) => {
        const body = prelude ? Buffer.concat([prelude, file]) : file;
        response.writeHead(200, { 'Content-Type': contentType, 'Content-Length': body.length, ...headers }).end(body);
      },
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
