import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const FENCE = /^```(\w*)\n(.*?)^```$/gms;

export const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');
export const prose = (page: string) => read(page).replace(FENCE, '');
export const blocks = (page: string, language: string) =>
  [...read(page).matchAll(FENCE)].filter((match) => match[1] === language).map((match) => match[2]);

/** An example that only defines a request handler is then called. */
export const CALL_HANDLER = `
  const { readFileSync } = await import('node:fs');
  const post = async (body) => (await handle(new Request('http://localhost/', { method: 'POST', body }))).status;
  const statuses = await Promise.all([readFileSync('chair.glb'), 'no model', readFileSync('fox.glb')].map(post));
  (await import('node:assert')).deepStrictEqual(statuses, [200, 422, 200]);`;
