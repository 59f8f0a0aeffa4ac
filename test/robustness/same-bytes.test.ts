// The engines are compared with each other, so a change to the picture needs no new hash here.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { serveFolder, shouldSkipChromium, type StaticServer } from '../support/chromium.js';
import { postedInFirefox, shouldSkipFirefox } from '../support/firefox.js';
import { printedInChromium } from '../support/printed.js';

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
const FOLDER = 'test/robustness/same-bytes/';

let server: StaticServer;
let inNode: { name: string; threads: number; colorCount: number }[];

beforeAll(async () => {
  server = await serveFolder(PROJECT, { isolated: true });
  const { stdout } = await promisify(execFile)(process.execPath, [`${FOLDER}main.js`], { cwd: PROJECT });
  inNode = JSON.parse(stdout) as typeof inNode;
  expect(inNode).toBeInstanceOf(Array);
});

afterAll(() => server.close());

describe('colours and depths on 1, 2 and 5 threads', () => {
  it('are the same in Node, with the workers drawing tiles', () => {
    const alone = inNode.filter(({ threads }) => threads === 1);
    expect(alone).toHaveLength(10);
    for (const { name, colorCount } of alone) expect(colorCount, name).toBeGreaterThan(1000);
    expect(inNode).toEqual(
      alone.flatMap((frame) => [1, 2, 5].map((threads) => ({ ...frame, threads, workersDrew: threads > 1 }))),
    );
  });

  it.skipIf(shouldSkipChromium())('are the same in Chromium as in Node', async () => {
    expect(JSON.parse(await printedInChromium(server.url + FOLDER))).toEqual(inNode);
  });

  it.skipIf(shouldSkipFirefox())('are the same in Firefox as in Node', async () => {
    expect(JSON.parse(await postedInFirefox(server.url + FOLDER))).toEqual(inNode);
  });
});
