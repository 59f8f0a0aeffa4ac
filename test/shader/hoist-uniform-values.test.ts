import { expect, it } from 'vitest';
import { print } from '../../src/shader/ir/print.js';
import { BASELINE, legalize, optimize } from '../../src/shader/passes/index.js';
import { Example } from './ir.js';

function segmentsOf(hoistsUniformValues, build) {
  const ir = new Example();
  build(ir);
  return optimize(legalize([ir]), { ...BASELINE, passes: [], hoistsUniformValues }).functions[0].segments;
}

const show = (body) => print({ prologue: [], body });

const sumOfTexels = (ir) =>
  ir.output(ir.sum(ir.uniform(0), (counter) => ir.op('f32x4.mul', ir.costly(ir.fetch(counter), 1), ir.input(0))));

it('looks up and computes once for a batch what a loop’s counter decides', () => {
  const textOf = (hoists) =>
    segmentsOf(hoists, sumOfTexels)
      .slice(1, 3)
      .map(({ hoisted, nodes }) => `${hoisted.length} for the batch:\n${show([...hoisted, ...nodes])}\n`)
      .join('');
  expect(`\n${textOf(false)}---- becomes\n${textOf(true)}`).toMatchInlineSnapshot(`
    "
    0 for the batch:
    v0: bits = load spills+32
    v1: mask = i32x4.lt_s v0, v2
    v3: bits = load spills+16
    v4: bits = v128.and v3, v1
    store spills+128 v4
    guard v4
    store spills+64 v0
    store spills+80 v0
    0 for the batch:
    v0: bits = load spills+64
    v1: float = f32x4.sqrt v0
    input+0: bits = load record+0
    v2: float = f32x4.mul v1, input+0
    v3: bits = load spills+48
    v4: float = f32x4.add v3, v2
    v5: bits = load spills+128
    v6: bits = select v4, v3, v5
    v7: bits = load spills+32
    v8: int = i32x4.add v7, 1
    store spills+16 v5
    store spills+32 v8
    store spills+48 v6
    ---- becomes
    6 for the batch:
    v0: bits = load spills+32
    v1: mask = i32x4.lt_s v0, v2
    v3: bits = load spills+16
    v4: bits = v128.and v3, v1
    store batch+64 v0
    store batch+80 v0
    store spills+128 v4
    guard v4
    4 for the batch:
    v0: bits = load batch+64
    v1: float = f32x4.sqrt v0
    v2: bits = load spills+32
    v3: int = i32x4.add v2, 1
    input+0: bits = load record+0
    v4: float = f32x4.mul v1, input+0
    v5: bits = load spills+48
    v6: float = f32x4.add v5, v4
    v7: bits = load spills+128
    v8: bits = select v6, v5, v7
    store spills+16 v7
    store spills+32 v3
    store spills+48 v8
    "
  `);
});

it('leaves a look-up with each quad if its coordinates vary', () => {
  const segments = segmentsOf(true, (ir) =>
    ir.output(ir.sum(ir.uniform(0), (counter) => ir.fetch(counter, ir.input(0)))),
  );
  expect(segments.flatMap(({ lookUps }) => lookUps.map(({ request }) => request.base))).toEqual(['spills']);
});
