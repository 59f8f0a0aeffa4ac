import { expect, it } from 'vitest';
import { tabulateLoops } from '../../src/shader/passes/loop-tables.js';
import { beforeAndAfter } from './ir.js';

it('computes what depends on the counter alone once for all quads', () => {
  const text = beforeAndAfter(tabulateLoops, (ir) => {
    ir.output(ir.sum(ir.uniform(0), (counter) => ir.costly(counter, 3)));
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
      v8: float = f32x4.sqrt v3
      v9: float = f32x4.sqrt v8
      v10: float = f32x4.sqrt v9
      v11: float = f32x4.add v5, v10
      v6: bits = select v11, v5, v2
      v4: int = i32x4.add v3, 1
    end
    store record+1000 v5
    ---- becomes
    v0: bits = splat uniforms+0
    table
    for each quad:
    loop
      v1: bits = phi -1, v2
      v3: bits = phi 0, v4
      v5: bits = phi 0, v6
      v7: bits = phi 0, v8
      v9: int = i32x4.add v7, 4
      v8: int = i32x4.min_s v9, 32748
      v10: bits = load scratch+0
      v11: mask = i32x4.ge_s v7, v10
      if v11
        v12: float = f32x4.sqrt v3
        v13: float = f32x4.sqrt v12
        v14: float = f32x4.sqrt v13
        scatter scratch+16 v7, v14
        store scratch+0 v8
      end
      v15: mask = i32x4.lt_s v3, v0
      v2: bits = v128.and v1, v15
      exit unless v2
      v16: float = splat scratch+16 v7
      v17: float = f32x4.add v5, v16
      v6: bits = select v17, v5, v2
      v4: int = i32x4.add v3, 1
    end
    store record+1000 v5
    "
  `);
});
