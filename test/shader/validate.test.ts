import { expect, it } from 'vitest';
import { validate } from '../../src/shader/ir/validate.js';
import { Example } from './ir.js';

const branch = (ir) => ir.open('if', [ir.less(ir.input(0), ir.input(1))]);

it.each([
  ['has no end', (ir) => branch(ir)],
  ['ends a loop that has no exit', (ir) => ir.close(ir.open('loop', []))],
  ['has a condition that is not a mask', (ir) => ir.select(ir.costly(ir.input(0), 1), ir.input(1), ir.input(2))],
  ['takes a mask for a float', (ir) => ir.costly(ir.less(ir.input(0), ir.input(1)), 1)],
  ['is in the prologue, but varies', (ir) => ir.appendInvariant({ kind: 'select' }, [0, 1, 2].map(ir.input))],
  [
    'is not defined there',
    (ir) => {
      const region = branch(ir);
      const inside = ir.costly(ir.input(0), 1);
      ir.close(region);
      ir.output(inside);
    },
  ],
])('finds a node that %s', (message, build) => {
  const ir = new Example();
  build(ir);
  expect(() => validate(ir)).toThrow(message);
});
