import { type RenderAnimationOptions, type RenderModelOptions, renderAnimation, renderModel } from 'rastrum/loaders';
import { expect, it } from 'vitest';
import { withMark } from '../../src/cli/mark.js';
import { stagedGlb } from '../loaders/staged-model.js';
import { openFolder } from './command.js';

const GLB = await stagedGlb();
const SMALL = { width: 16, height: 16, threads: 1 };

function run(flags: string) {
  const folder = openFolder({ 'm.glb': GLB });
  return { ...folder, ...folder.run(`render m.glb --size 16x16 --threads 1 ${flags}`) };
}

it.each<[string, string, RenderModelOptions]>([
  ['-o a.JPG', 'a.JPG', { imageFormat: 'jpeg' }],
  ['-o a.jpeg --quality 40', 'a.jpeg', { imageFormat: 'jpeg', quality: 40 }],
  ['--format webp --supersample 2', 'm.webp', { imageFormat: 'webp', supersample: 2 }],
  ['--depth-bits 16', 'm.png', { shading: 'depth', samples: 1, depthBits: 16 }],
])('%s writes what the library does, with its mark', async (flags, name, options) => {
  const { stderr, read } = run(flags);
  expect([stderr, read(name)]).toEqual(['', withMark(await renderModel(GLB, { ...SMALL, ...options }))]);
});

it.each<[string, string, RenderAnimationOptions]>([
  ['--turntable 3 --view top --up z -o a.webp', 'a.webp', { view: 'top', up: 'z', imageFormat: 'webp', turntable: 3 }],
  ['--turntable 3 --up z --animated', 'm.png', { up: 'z', turntable: 3 }],
  ['--animation slide --animated --fps 2', 'm.png', { fps: 2 }],
])('%s writes one animated file', async (flags, name, options) => {
  const { stderr, read, list } = run(flags);
  expect([stderr, list()]).toEqual(['', [name, 'm.glb'].sort()]);
  expect(read(name)).toEqual(withMark(await renderAnimation(GLB, { ...SMALL, ...options })));
});

it('numbers the frames of any format', () => {
  expect(run('--turntable 2 --format jpg').list()).toEqual(['m-000.jpg', 'm-001.jpg', 'm.glb']);
});

it.each([
  ['-o a.gif', 'must end in .png, .jpg or .webp'],
  ['-o a.png --format webp', 'does not go with --format webp'],
  ['-o a.jpg --animated', 'cannot be animated'],
  ['--fps 10', '--fps needs --animated'],
  ['--depth --supersample 2', 'cannot be used with'],
])('refuses %s in one line', (flags, cause) => {
  const { status, stderr, list } = run(flags);
  expect([status, stderr, list()]).toEqual([1, expect.stringMatching(`^error: .*${cause}.*\n$`), ['m.glb']]);
});
