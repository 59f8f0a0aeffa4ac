import { readFileSync } from 'node:fs';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { expect, it, onTestFinished } from 'vitest';
import { makeFolder, pack, removeFolder } from './install.js';

it('publint has nothing to say about the tarball', async () => {
  const folder = makeFolder();
  onTestFinished(() => removeFolder(folder));
  const tarball = Uint8Array.from(readFileSync(await pack(folder))).buffer;
  const { messages, pkg } = await publint({ pack: { tarball } });
  expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
});
