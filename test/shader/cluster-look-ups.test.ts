import { expect, it } from 'vitest';
import { clusterLookUps } from '../../src/shader/passes/cluster-look-ups.js';
import { beforeAndAfter } from './ir.js';

it('joins independent look-ups, and cuts again for a dependent one', () => {
  const text = beforeAndAfter(clusterLookUps, (ir) => {
    const first = ir.fetch(ir.input(0));
    const dependent = ir.fetch(ir.costly(first, 1));
    ir.output(ir.op('f32x4.add', dependent, ir.fetch(ir.costly(ir.input(1), 1))));
  });
  expect(text).toMatchInlineSnapshot(`
    "
    v0: bits = splat uniforms+36
    for each quad:
    v1 = lookUp v0, input+0, input+0
    v2: float = f32x4.sqrt v1.r
    v3 = lookUp v0, v2, v2
    v4: float = f32x4.sqrt input+16
    v5 = lookUp v0, v4, v4
    v6: float = f32x4.add v3.r, v5.r
    store record+1000 v6
    ---- becomes
    v0: bits = splat uniforms+36
    for each quad:
    v1 = lookUp v0, input+0, input+0
    v2: float = f32x4.sqrt input+16
    v3 = lookUp v0, v2, v2
    cut
    v4: float = f32x4.sqrt v1.r
    v5 = lookUp v0, v4, v4
    cut
    v6: float = f32x4.add v5.r, v3.r
    store record+1000 v6
    "
  `);
});
