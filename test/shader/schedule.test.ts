import { expect, it } from 'vitest';
import { schedule } from '../../src/shader/passes/schedule.js';
import { beforeAndAfter } from './ir.js';

it('interleaves independent chains', () => {
  const text = beforeAndAfter(schedule, (ir) => {
    ir.output(ir.op('f32x4.add', ir.costly(ir.input(0), 2), ir.costly(ir.input(1), 2)));
  });
  expect(text).toMatchInlineSnapshot(`
    "
    v0: float = f32x4.sqrt input+0
    v1: float = f32x4.sqrt v0
    v2: float = f32x4.sqrt input+16
    v3: float = f32x4.sqrt v2
    v4: float = f32x4.add v1, v3
    store record+1000 v4
    ---- becomes
    v0: float = f32x4.sqrt input+0
    v1: float = f32x4.sqrt input+16
    v2: float = f32x4.sqrt v0
    v3: float = f32x4.sqrt v1
    v4: float = f32x4.add v2, v3
    store record+1000 v4
    "
  `);
});
