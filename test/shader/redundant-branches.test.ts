import { expect, it } from 'vitest';
import { removeRedundantBranches } from '../../src/shader/passes/redundant-branches.js';
import { beforeAndAfter } from './ir.js';

function branch(ir, condition, build) {
  const region = ir.open('if', [condition]);
  const value = build();
  ir.close(region);
  return ir.phi(region, [ir.int(0), value]);
}

const nested = (innerInput) => (ir) => {
  const isNegative = [0, 1].map((index) => ir.less(ir.input(index), ir.int(0)));
  const inner = () => branch(ir, isNegative[innerInput], () => ir.costly(ir.input(2), 1));
  ir.output(branch(ir, isNegative[0], () => ir.costly(inner(), 1)));
};

it('joins a branch to an enclosing one with the same condition', () => {
  expect(beforeAndAfter(removeRedundantBranches, nested(0))).toMatchInlineSnapshot(`
    "
    v0: mask = f32x4.lt input+0, 0
    if v0
      if v0
        v1: float = f32x4.sqrt input+32
      end
      v2: float = phi 0, v1
      v3: float = f32x4.sqrt v2
    end
    v4: float = phi 0, v3
    store record+1000 v4
    ---- becomes
    v0: mask = f32x4.lt input+0, 0
    if v0
      v1: float = f32x4.sqrt input+32
      v2: float = f32x4.sqrt v1
    end
    v3: float = phi 0, v2
    store record+1000 v3
    "
  `);
});

it('keeps a branch with another condition', () => {
  expect(beforeAndAfter(removeRedundantBranches, nested(1))).toContain('stays as it is');
});
