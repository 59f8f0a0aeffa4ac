import { expect, it } from 'vitest';
import { turnSelectsIntoBranches } from '../../src/shader/passes/selects-to-branches.js';
import { beforeAndAfter } from './ir.js';

it('skips the costly side of a select by a uniform', () => {
  const text = beforeAndAfter(turnSelectsIntoBranches, (ir) => {
    ir.output(ir.select(ir.less(ir.uniform(0), ir.int(0)), ir.input(1), ir.costly(ir.input(0), 2)));
  });
  expect(text).toMatchInlineSnapshot(`
    "
    v0: bits = splat uniforms+0
    v1: mask = f32x4.lt v0, 0
    for each quad:
    v2: float = f32x4.sqrt input+0
    v3: float = f32x4.sqrt v2
    v4: bits = select input+16, v3, v1
    store record+1000 v4
    ---- becomes
    v0: bits = splat uniforms+0
    v1: mask = f32x4.lt v0, 0
    v2: mask = v128.not v1
    for each quad:
    if v2
      v3: float = f32x4.sqrt input+0
      v4: float = f32x4.sqrt v3
    end
    v5: float = phi 0, v4
    v6: bits = select input+16, v5, v1
    store record+1000 v6
    "
  `);
});

it('makes one branch for the components of a vector', () => {
  const text = beforeAndAfter(turnSelectsIntoBranches, (ir) => {
    const mask = ir.less(ir.input(2), ir.int(0));
    const texels = [0, 1].map((index) => ir.fetch(ir.input(index)));
    for (const texel of texels) ir.output(ir.select(mask, texel, ir.input(3)));
  });
  expect(text).toMatchInlineSnapshot(`
    "
    v0: bits = splat uniforms+36
    for each quad:
    v1: mask = f32x4.lt input+32, 0
    v2 = lookUp v0, input+0, input+0
    v3 = lookUp v0, input+16, input+16
    v4: bits = select v2.r, input+48, v1
    store record+1000 v4
    v5: bits = select v3.r, input+48, v1
    store record+1016 v5
    ---- becomes
    v0: bits = splat uniforms+36
    for each quad:
    v1: mask = f32x4.lt input+32, 0
    if v1
      v2 = lookUp v0, input+0, input+0
      v3 = lookUp v0, input+16, input+16
    end
    v4: bits = phi 0, v2.r
    v5: bits = phi 0, v3.r
    v6: bits = select v4, input+48, v1
    store record+1000 v6
    v7: bits = select v5, input+48, v1
    store record+1016 v7
    "
  `);
});

it('leaves what something else needs too', () => {
  const text = beforeAndAfter(turnSelectsIntoBranches, (ir) => {
    const texel = ir.fetch(ir.input(0));
    ir.output(ir.select(ir.less(ir.input(2), ir.int(0)), texel, ir.input(3)));
    ir.output(texel);
  });
  expect(text).toMatchInlineSnapshot(`
    "
    v0: bits = splat uniforms+36
    for each quad:
    v1 = lookUp v0, input+0, input+0
    v2: mask = f32x4.lt input+32, 0
    v3: bits = select v1.r, input+48, v2
    store record+1000 v3
    store record+1016 v1.r
    ---- stays as it is
    "
  `);
});
