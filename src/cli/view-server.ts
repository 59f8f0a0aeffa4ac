// Serves the built viewer, and one model if there is one. A request only ever selects from a fixed list; it never becomes a path.
import { once } from 'node:events';
import { readFile, readdir } from 'node:fs/promises';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const LOOPBACK = '127.0.0.1';
const APP_FOLDER = join(dirname(fileURLToPath(import.meta.url)), 'viewer');
const CONTENT_TYPES: Record<string, string> = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
};
const HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  // The next run may serve another model at the same address.
  'Cache-Control': 'no-store',
};

/** What the page is to load the model with. */
interface LoadSettings {
  scene?: number;
  memoryLimit?: number;
}

type Routes = Map<string, () => Promise<Uint8Array | string>>;

async function listRoutes(files: Map<string, string>, { scene, memoryLimit }: LoadSettings): Promise<Routes> {
  const routes: Routes = new Map();
  for (const folder of ['/', '/assets/']) {
    for (const entry of await readdir(join(APP_FOLDER, folder), { withFileTypes: true }))
      if (entry.isFile()) routes.set(folder + entry.name, () => readFile(join(APP_FOLDER, folder, entry.name)));
  }
  [...files.values()].forEach((file, index) => routes.set(`/model/${index}`, () => readFile(file)));

  if (files.size === 0) return routes;

  // Percent-encoding keeps names from being read as markup.
  const description = encodeURIComponent(JSON.stringify({ paths: [...files.keys()], scene, memoryLimit }));
  const page = await readFile(join(APP_FOLDER, 'index.html'), 'utf8');
  const meta = `<meta name="rastrum-model" content="${description}" />`;
  return routes.set('/index.html', async () => page.replace('</head>', `${meta}</head>`));
}

async function answer({ method, url = '', headers }: IncomingMessage, routes: Routes) {
  // A site that points its own name at the loopback address must not be able to read the model.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? '')) return { status: 403 };
  if (method !== 'GET' && method !== 'HEAD') return { status: 405 };
  const path = url.split('?')[0].replace(/^\/$/, '/index.html');
  const body = await routes
    .get(path)?.()
    .catch(() => undefined);
  if (body === undefined) return { status: 404 };
  return { status: 200, body, type: CONTENT_TYPES[extname(path)] ?? 'application/octet-stream' };
}

/** `files` holds real paths by the names that the page is to use, the model first. Gives the page's address. */
export async function serveViewer(
  files: Map<string, string>,
  { port = 0, ...settings }: LoadSettings & { port?: number },
): Promise<string> {
  const routes = await listRoutes(files, settings);
  const server = createServer((request, response) => {
    void answer(request, routes).then(({ status, body, type = 'text/plain' }) =>
      response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(body),
    );
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EADDRINUSE' ? new Error(`port ${port} is in use: choose another with --port`) : error;
  });
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}
