import { expect, it } from 'vitest';
import { print } from '../../src/shader/ir/print.js';
import { BASELINE, legalize, optimize } from '../../src/shader/passes/index.js';
import { Example } from './ir.js';

function textOf(coalescesPhis, build) {
  const ir = new Example();
  build(ir);
  const [{ segments }] = optimize(legalize([ir]), { ...BASELINE, coalescesPhis }).functions;
  return segments.map(({ nodes }) => `\n${print({ prologue: [], body: nodes })}\n`).join('----');
}

function addTexelIfNegative(ir, sum) {
  const region = ir.open('if', [ir.less(ir.input(1), ir.int(0))]);
  const more = ir.op('f32x4.add', sum, ir.fetch(ir.input(2), ir.input(3)));
  ir.close(region);
  return ir.phi(region, [sum, more]);
}

it('lets a phi take over the slot of the value that it replaces', () => {
  const build = (ir) => ir.output(addTexelIfNegative(ir, ir.costly(ir.input(0), 1)));
  expect(`${textOf(false, build)}==== becomes${textOf(true, build)}`).toMatchInlineSnapshot(`
    "
    input+0: bits = load record+0
    v0: float = f32x4.sqrt input+0
    store spills+96 v0
    input+16: bits = load record+16
    v1: mask = f32x4.lt input+16, 0
    store spills+16 v0
    guard v1
    ----
    v0: bits = load spills+96
    v1: bits = load spills+32
    v2: float = f32x4.add v0, v1
    store spills+16 v2
    ----
    v0: bits = load spills+16
    store record+1000 v0
    ==== becomes
    input+0: bits = load record+0
    v0: float = f32x4.sqrt input+0
    store spills+16 v0
    input+16: bits = load record+16
    v1: mask = f32x4.lt input+16, 0
    guard v1
    ----
    v0: bits = load spills+16
    v1: bits = load spills+32
    v2: float = f32x4.add v0, v1
    store spills+16 v2
    ----
    v0: bits = load spills+16
    store record+1000 v0
    "
  `);
});

it('leaves the slot to a value that is read after the branch', () => {
  const build = (ir) => {
    const root = ir.costly(ir.input(0), 1);
    ir.output(ir.op('f32x4.mul', addTexelIfNegative(ir, root), root));
  };
  expect(textOf(true, build)).toBe(textOf(false, build));
});
