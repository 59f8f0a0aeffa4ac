import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { get, type IncomingMessage, type RequestOptions } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { COMMAND, openFolder } from '../cli/command.js';
import { redAboveBlue } from '../loaders/quad-model.js';
import { expectQuad, quadFiles } from './model-page.js';
import { shouldSkipChromium, useApp } from './support.js';

const QUAD = quadFiles(redAboveBlue());

async function view(folder: string, ...model: string[]): Promise<string> {
  const child = spawn(process.execPath, [COMMAND, 'view', ...model], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill());
  const [output] = (await once(child.stdout, 'data')) as [Buffer];
  return /http:\/\/127\.0\.0\.1:\d+\//.exec(String(output))![0];
}

async function statusOf(address: string, options: RequestOptions): Promise<number | undefined> {
  const [response] = (await once(get(address, options), 'response')) as [IncomingMessage];
  return response.resume().statusCode;
}

describe('rastrum view', () => {
  it('serves the model and what it names, and no other file', async () => {
    const address = await view(openFolder({ ...QUAD, 'notes.txt': 'private' }).folder, 'quad.obj');
    for (const path of ['/', '/model/0', '/model/1', '/model/2']) expect(await statusOf(address, { path })).toBe(200);
    for (const path of ['/model/3', '/notes.txt', '/model/notes.txt', '/../cli.js', '/assets/%2e%2e/%2e%2e/cli.js'])
      expect(await statusOf(address, { path })).toBe(404);
    expect(await statusOf(address, { path: '/model/0', headers: { host: 'other.test' } })).toBe(403);
  });

  it('serves the viewer alone when it is given no model', async () => {
    const page = await (await fetch(await view(openFolder({}).folder))).text();
    expect([page.includes('<canvas'), page.includes('rastrum-model')]).toEqual([true, false]);
  });

  it('reports a missing model and a port in use', async () => {
    const { folder, run } = openFolder(QUAD);
    expect(run('view lost.glb')).toMatchObject({ status: 1, stderr: 'error: lost.glb: no such file\n' });
    const { port } = new URL(await view(folder, 'quad.obj'));
    expect(run(`view quad.obj --port ${port}`).stderr).toContain(`port ${port} is in use`);
  });

  describe.skipIf(shouldSkipChromium())('in a browser', () => {
    const app = useApp();

    it('shows the model on threads, with a linked texture and its name as text', async () => {
      const name = '"><b>$&.obj';
      const { folder } = openFolder({
        [name]: QUAD['quad.obj'],
        'quad.mtl': QUAD['quad.mtl'],
        'maps/real.png': redAboveBlue(),
      });
      symlinkSync('real.png', join(folder, 'maps/paper.png'));
      const page = await app.visit(await view(folder, name));
      await expectQuad(page);
      expect(await page.textContent('#name')).toBe(name);
      expect(await page.textContent('#stats')).toContain('3 threads');
    });
  });
});
