import { execFile } from 'node:child_process';
import { createServer } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { quadGlb } from '../loaders/quad-model.js';
import { COMMAND, openFolder } from './command.js';

it('gives up on a model that is out of time, and draws the others', async () => {
  const silent = createServer((_, response) => response.write('v 0 0 0\n'));
  await new Promise((resolve) => silent.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void silent.close().closeAllConnections());
  const { folder, list } = openFolder({ 'b.glb': await quadGlb() });
  const url = `http://127.0.0.1:${silent.address().port}/a.obj`;
  const args = [COMMAND, 'render', url, 'b.glb', '--size', '8x8', '--timeout', '5'];
  const [status, stderr] = await new Promise((resolve) =>
    execFile(process.execPath, args, { cwd: folder }, (error, _, text) => resolve([error?.code, text])),
  );
  expect([status, stderr]).toEqual([1, `error: ${url}: timed out after 5 s (--timeout)\n`]);
  expect(list()).toEqual(['b.glb', 'b.png']);
});

it.each([
  ['--size 8192x8192 --memory-limit 64', /^error: .*8192×8192 frame .* memory limit of 64 MB.*\n$/],
  ['--memory-limit 0', /above 0/],
  ['--timeout soon', /above 0/],
])('refuses %s', async (flags, message) => {
  const { status, stderr } = openFolder({ 'm.glb': await quadGlb() }).run(`render m.glb ${flags}`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});
