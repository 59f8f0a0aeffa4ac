import { expect, it } from 'vitest';
import { rangeOf } from '../../src/shader/ir/ranges.js';
import { Example } from './ir.js';

const ir = new Example();
const saturated = ir.op('f32x4.pmin', ir.float(1), ir.op('f32x4.pmax', ir.float(0), ir.input(0)));
const scaled = ir.op('f32x4.sub', ir.op('f32x4.mul', saturated, ir.float(-5)), ir.float(2));

it('follows a saturated value through arithmetic', () => {
  expect([rangeOf(saturated), rangeOf(scaled)]).toEqual([
    [0, 1],
    [-7, -2],
  ]);
});

it('knows no range of what may be NaN', () => {
  const unbounded = ir.op('f32x4.pmax', ir.float(0), ir.input(1));
  expect(rangeOf(ir.op('f32x4.pmax', ir.input(1), ir.float(0)))).toBeUndefined();
  expect(rangeOf(ir.op('f32x4.mul', unbounded, saturated))).toBeUndefined();
});

it('drops only the clamps that can change nothing', () => {
  expect(ir.op('f32x4.abs', saturated)).toBe(saturated);
  expect(ir.op('f32x4.pmax', scaled, ir.float(-127))).toBe(scaled);
  expect(ir.op('f32x4.pmin', ir.float(128), scaled)).toBe(scaled);
  expect(ir.op('f32x4.abs', scaled)).not.toBe(scaled);
  expect(ir.op('f32x4.pmax', scaled, ir.float(-3))).not.toBe(scaled);
});
