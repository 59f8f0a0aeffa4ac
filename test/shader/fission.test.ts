import { expect, it } from 'vitest';
import { cutLongChains } from '../../src/shader/passes/fission.js';
import { beforeAndAfter } from './ir.js';

/** The instructions of each segment, once the pass has run. */
const lengthsOf = (text) =>
  text
    .split(/---- .*\n/)
    .at(-1)
    .split('cut\n')
    .map((segment) => segment.trim().split('\n').length);

it('cuts a long chain, but leaves no short loop at its end', () => {
  const text = beforeAndAfter(cutLongChains, (ir) => ir.output(ir.costly(ir.input(0), 22)));
  expect(lengthsOf(text)).toEqual([3, 3, 17]);
  expect(text.split('becomes\n')[1].split('\n').slice(0, 6).join('\n')).toMatchInlineSnapshot(`
    "v0: float = f32x4.sqrt input+0
    v1: float = f32x4.sqrt v0
    v2: float = f32x4.sqrt v1
    cut
    v3: float = f32x4.sqrt v2
    v4: float = f32x4.sqrt v3"
  `);
});

it('makes no cut in a loop that lies within one segment', () => {
  const text = beforeAndAfter(cutLongChains, (ir) =>
    ir.output(ir.sum(ir.uniform(0), () => ir.costly(ir.input(0), 30))),
  );
  expect(text).toContain('stays as it is');
});
