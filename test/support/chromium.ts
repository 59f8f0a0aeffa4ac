import { accessSync, constants } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, extname, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';

const COMMAND_NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const NOT_FOUND = 'Chromium was not found: put it on PATH or set CHROMIUM_PATH';

const CONTENT_TYPES: Record<string, string> = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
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

function findChromium(): string | undefined {
  const { CHROMIUM_PATH, PATH = '' } = process.env;
  const onPath = PATH.split(delimiter).flatMap((folder) => COMMAND_NAMES.map((name) => join(folder, name)));
  return (CHROMIUM_PATH ? [CHROMIUM_PATH] : onPath).find(isExecutable);
}

/** For `describe.skipIf`. Never true under RASTRUM_REQUIRE_TOOLS, where launching fails instead. */
export function shouldSkipChromium(): boolean {
  if (findChromium() || process.env.RASTRUM_REQUIRE_TOOLS) return false;
  process.stderr.write(`Browser tests skipped. ${NOT_FOUND}.\n`);
  return true;
}

export async function launchChromium(flags: string[] = []): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(NOT_FOUND);
  return chromium.launch({
    executablePath,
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

/** Serves a folder on a free loopback port, with or without the headers that allow shared memory. */
export async function serveFolder(folder: string, { isolated }: { isolated: boolean }): Promise<StaticServer> {
  const server = createServer((request, response) => {
    // Parsing removes `..` segments, so the path stays inside the folder.
    const { pathname } = new URL(request.url ?? '/', 'http://127.0.0.1');
    const path = join(folder, pathname.endsWith('/') ? `${pathname}index.html` : pathname);
    const contentType = CONTENT_TYPES[extname(path)] ?? 'application/octet-stream';
    readFile(path).then(
      (body) => response.writeHead(200, { 'Content-Type': contentType, ...(isolated && ISOLATION_HEADERS) }).end(body),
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
