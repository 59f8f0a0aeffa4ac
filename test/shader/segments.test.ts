import { expect, it } from 'vitest';
import { print } from '../../src/shader/ir/print.js';
import { BASELINE, legalize, optimize } from '../../src/shader/passes/index.js';
import { Example } from './ir.js';

function segmentsOf(build) {
  const ir = new Example();
  build(ir);
  const [{ segments }] = optimize(legalize([ir]), BASELINE).functions;
  return segments.map(({ nodes }) => `\n${print({ prologue: [], body: nodes })}\n`).join('---- sample');
}

it('spills a value across a look-up, and writes the request beside it', () => {
  const text = segmentsOf((ir) => {
    const root = ir.costly(ir.input(0), 1);
    ir.output(ir.op('f32x4.add', root, ir.fetch(root)));
  });
  expect(text).toMatchInlineSnapshot(`
    "
    input+0: bits = load record+0
    v0: float = f32x4.sqrt input+0
    store spills+80 v0
    store spills+16 v0
    store spills+32 v0
    ---- sample
    v0: bits = load spills+80
    v1: bits = load spills+16
    v2: float = f32x4.add v0, v1
    store record+1000 v2
    "
  `);
});

it('copies no coordinates that are varyings as they are', () => {
  expect(segmentsOf((ir) => ir.output(ir.fetch(ir.input(0), ir.input(1))))).toMatchInlineSnapshot(`
    "

    ---- sample
    v0: bits = load spills+16
    store record+1000 v0
    "
  `);
});
