// Jest and Vitest under jsdom, set up as the manual says.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { PROJECT, installApp, makeFolder, pack, removeFolder, run } from './install.js';

const SET_UP = "setupFiles: ['rastrum/webgl-fallback.js']";
const JEST = 'node_modules/jest/bin/jest.js';
let app: string;

beforeAll(async () => {
  app = makeFolder();
  await installApp(app, await pack(app));
  cpSync(join(PROJECT, 'test/install/runners'), join(app, 'runners'), { recursive: true });
  for (const name of ['jest', 'jest-environment-jsdom', 'jsdom', 'three', 'vitest'])
    symlinkSync(join(PROJECT, 'node_modules', name), join(app, 'node_modules', name));
  const jest = `{ testEnvironment: 'jsdom', ${SET_UP}, testRegex: 'runners/', moduleFileExtensions: ['js', 'cjs'], transform: {} }`;
  writeFileSync(join(app, 'jest.config.js'), `export default ${jest};`);
  const vitest = `{ environment: 'jsdom', ${SET_UP}, include: ['runners/*.js'], globals: true, testTimeout: 60_000 }`;
  writeFileSync(join(app, 'vitest.config.js'), `export default { test: ${vitest} };`);
});

afterAll(() => removeFolder(app));

async function countPassed(...args: string[]): Promise<number> {
  const printed = await run(app, process.execPath, ...args);
  return JSON.parse(printed.slice(printed.indexOf('{"'))).numPassedTests;
}

it('the manual has that line of set-up', () => {
  expect(readFileSync(join(PROJECT, 'docs/testing.md'), 'utf8')).toContain(SET_UP);
});

it('Jest passes with CommonJS', async () => {
  expect(await countPassed(JEST, '--json', '--testTimeout=60000', 'plain')).toBe(1);
});

it('Jest passes with ES modules', async () => {
  const args = ['--json', '--runInBand', '--testTimeout=60000', 'three', 'realms'];
  expect(await countPassed('--experimental-vm-modules', JEST, ...args)).toBe(3);
});

it('Vitest passes', async () => {
  expect(await countPassed('node_modules/vitest/vitest.mjs', 'run', '--reporter=json')).toBe(3);
});
