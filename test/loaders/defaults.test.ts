// What loading and drawing a model do when no option is given.
import { encode } from 'fast-png';
import { loadEnvironment, loadModel, renderAnimation, renderModel } from 'rastrum/loaders';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Budget } from '../../src/loaders/budget.js';

const MB = 2 ** 20;
const text = (value) => new TextEncoder().encode(value);
const FILES = {
  'a.obj': text('mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n'),
  'a.mtl': text('newmtl m\nmap_Kd a.png\n'),
};

describe('the memory limit', () => {
  it('refuses a small file that asks for a gigabyte, and names the option', async () => {
    const png = encode({ width: 16384, height: 8192, depth: 1, channels: 1, data: new Uint8Array(16384 * 1024) });
    await expect(loadModel({ ...FILES, 'a.png': png })).rejects.toThrow(
      /16384×8192 image.*set memoryLimit or --memory-limit/,
    );
    await expect(loadEnvironment(png)).rejects.toThrow(/panorama.*set memoryLimit/);
  });

  it('grows with each file once, unless it is given', () => {
    const budgets = [new Budget(), new Budget({ memoryLimit: MB }), new Budget({ memoryLimit: Infinity })];
    for (const budget of budgets) for (const file of ['a', 'b', 'a']) budget.countFile(file, MB);
    expect(budgets.map(({ limit }) => limit / MB)).toEqual([1024, 1, Infinity]);
  });
});

describe('warnings', () => {
  function listen() {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    return () => warn.mock.calls.map(([, line]) => line);
  }
  const SMALL = { width: 8, height: 8, threads: 1, name: 'a.obj' };

  it('go to the console, with the name of the model', async () => {
    const heard = listen();
    await renderModel(FILES, SMALL);
    await renderAnimation(FILES, { ...SMALL, turntable: 1 });
    expect(heard()).toEqual(Array(2).fill(expect.stringMatching(/^Rastrum: a.obj: texture "a.png" was left out/)));
  });

  it('go only to onWarning if there is one', async () => {
    const [heard, onWarning] = [listen(), vi.fn()];
    await renderModel(FILES, { ...SMALL, onWarning });
    expect([heard(), onWarning.mock.calls.length]).toEqual([[], 1]);
  });
});
