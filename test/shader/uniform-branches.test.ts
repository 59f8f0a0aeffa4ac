import { expect, it } from 'vitest';
import { simplifyUniformBranches } from '../../src/shader/passes/uniform-branches.js';
import { beforeAndAfter } from './ir.js';

it('drops the masks of a loop that all lanes leave together', () => {
  const text = beforeAndAfter(simplifyUniformBranches, (ir) => {
    ir.output(ir.sum(ir.uniform(0), () => ir.input(0)));
  });
  expect(text).toMatchInlineSnapshot(`
    "
    v0: bits = splat uniforms+0
    for each quad:
    loop
      v1: bits = phi -1, v2
      v3: bits = phi 0, v4
      v5: bits = phi 0, v6
      v7: mask = i32x4.lt_s v3, v0
      v2: bits = v128.and v1, v7
      exit unless v2
      v8: float = f32x4.add v5, input+0
      v6: bits = select v8, v5, v2
      v4: int = i32x4.add v3, 1
    end
    store record+1000 v5
    ---- becomes
    v0: bits = splat uniforms+0
    for each quad:
    loop
      v1: bits = phi 0, v2
      v3: bits = phi 0, v4
      v5: mask = i32x4.lt_s v1, v0
      exit unless v5
      v4: float = f32x4.add v3, input+0
      v2: int = i32x4.add v1, 1
    end
    store record+1000 v3
    "
  `);
});

it('keeps those of a loop that lanes leave one by one', () => {
  const text = beforeAndAfter(simplifyUniformBranches, (ir) => {
    ir.output(ir.sum(ir.input(1), () => ir.input(0)));
  });
  expect(text).toMatchInlineSnapshot(`
    "
    loop
      v0: bits = phi -1, v1
      v2: bits = phi 0, v3
      v4: bits = phi 0, v5
      v6: mask = i32x4.lt_s v2, input+16
      v1: bits = v128.and v0, v6
      exit unless v1
      v7: float = f32x4.add v4, input+0
      v5: bits = select v7, v4, v1
      v3: int = i32x4.add v2, 1
    end
    store record+1000 v4
    ---- stays as it is
    "
  `);
});

it('leaves only the varying part of a mask inside a branch', () => {
  const text = beforeAndAfter(simplifyUniformBranches, (ir) => {
    const [varying, uniform] = [ir.input(1), ir.uniform(0)].map((value) => ir.less(value, ir.int(0)));
    const mask = ir.op('v128.and', varying, uniform);
    const region = ir.open('if', [mask]);
    const chosen = ir.select(mask, ir.costly(ir.input(0), 1), ir.input(2));
    ir.close(region);
    ir.output(ir.phi(region, [ir.input(2), chosen]));
  });
  expect(text).toMatchInlineSnapshot(`
    "
    v0: bits = splat uniforms+0
    v1: mask = f32x4.lt v0, 0
    for each quad:
    v2: mask = f32x4.lt input+16, 0
    v3: mask = v128.and v2, v1
    if v3
      v4: float = f32x4.sqrt input+0
      v5: bits = select v4, input+32, v3
    end
    v6: bits = phi input+32, v5
    store record+1000 v6
    ---- becomes
    v0: bits = splat uniforms+0
    v1: mask = f32x4.lt v0, 0
    for each quad:
    v2: mask = f32x4.lt input+16, 0
    v3: mask = v128.and v2, v1
    if v3
      v4: float = f32x4.sqrt input+0
      v5: bits = select v4, input+32, v2
    end
    v6: bits = phi input+32, v5
    store record+1000 v6
    "
  `);
});
