import { expect, it } from 'vitest';
import { withMark } from '../../src/cli/mark.js';
import { ball, draw, plyOf } from '../picture/clouds.js';
import { openFolder } from './command.js';

const CLOUD = plyOf([...ball(300), [9, 0, 0]], 'x y z', 'Created by CloudCompare');

it('takes --up auto, --point-size and --keep-strays', async () => {
  const { run, read } = openFolder({ 'a.ply': CLOUD });
  expect(run('render a.ply --size 64x64').stderr).toMatch(/^warning: a.ply: .* 1 stray .*--keep-strays/);
  expect(run('render a.ply --size 64x64 --up auto --point-size 5 --keep-strays').stderr).toBe('');
  const { png } = await draw(CLOUD, { up: 'z', pointSize: 5, keepStrays: true });
  expect(read('a.png').toString('base64')).toBe(withMark(Buffer.from(png, 'base64')).toString('base64'));
  expect(run('render a.ply --point-size 0').stderr).toMatch(/Expected pixels, from 0.01 to 1024/);
});

// None of these gets as far as a request.
it.each(['view', 'render a.ply --size'])("`%s` shows no URL's password or query", (line) => {
  const { stderr } = openFolder({}).run(line, ['http://user:secret@localhost/a.glb?token=secret']);
  expect(stderr).toContain('http://localhost/a.glb');
  expect(stderr).not.toContain('secret');
});
