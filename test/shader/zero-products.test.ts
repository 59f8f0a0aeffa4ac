import { expect, it } from 'vitest';
import { skipZeroProducts } from '../../src/shader/passes/zero-products.js';
import { beforeAndAfter } from './ir.js';

it('skips a look-up whose weight has been clamped to zero', () => {
  const text = beforeAndAfter(skipZeroProducts, (ir) => {
    const weight = ir.op('f32x4.mul', ir.op('f32x4.pmax', ir.int(0), ir.input(1)), ir.uniform(0));
    ir.output(ir.op('f32x4.mul', weight, ir.fetch(ir.input(0))));
  });
  expect(text).toMatchInlineSnapshot(`
    "
    v0: bits = splat uniforms+0
    v1: bits = splat uniforms+36
    for each quad:
    v2: float = f32x4.pmax 0, input+16
    v3: float = f32x4.mul v2, v0
    v4 = lookUp v1, input+0, input+0
    v5: float = f32x4.mul v3, v4.r
    store record+1000 v5
    ---- becomes
    v0: bits = splat uniforms+0
    v1: bits = splat uniforms+36
    for each quad:
    v2: float = f32x4.pmax 0, input+16
    v3: float = f32x4.mul v2, v0
    v4: mask = f32x4.ne v2, 0
    if v4
      v5 = lookUp v1, input+0, input+0
    end
    v6: bits = phi 0, v5.r
    v7: float = f32x4.mul v3, v6
    v8: float = v128.and v7, v4
    store record+1000 v8
    "
  `);
});

it('leaves a product with any other weight', () => {
  const text = beforeAndAfter(skipZeroProducts, (ir) => {
    ir.output(ir.op('f32x4.mul', ir.input(1), ir.fetch(ir.input(0))));
  });
  expect(text).toMatchInlineSnapshot(`
    "
    v0: bits = splat uniforms+36
    for each quad:
    v1 = lookUp v0, input+0, input+0
    v2: float = f32x4.mul input+16, v1.r
    store record+1000 v2
    ---- stays as it is
    "
  `);
});
