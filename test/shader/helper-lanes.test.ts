import { expect, it } from 'vitest';
import { dropHelperLanes } from '../../src/shader/passes/helper-lanes.js';
import { beforeAndAfter } from './ir.js';

function loop(ir) {
  const sum = ir.sum(ir.input(1), () => ir.input(0));
  ir.loops.push({ opening: sum.region, coveredLanes: ir.input(7) });
  return sum;
}

it('ends a loop once the covered lanes are done', () => {
  const text = beforeAndAfter(
    (graph) => dropHelperLanes([graph]),
    (ir) => {
      ir.output(loop(ir));
    },
  );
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
    ---- becomes
    loop
      v0: bits = phi -1, v1
      v2: bits = phi 0, v3
      v4: bits = phi 0, v5
      v6: mask = i32x4.lt_s v2, input+16
      v1: bits = v128.and v0, v6
      exit unless input+112
      v7: float = f32x4.add v4, input+0
      v5: bits = select v7, v4, v1
      v3: int = i32x4.add v2, 1
    end
    store record+1000 v4
    "
  `);
});

it('waits for helper lanes if a derivative needs them', () => {
  const text = beforeAndAfter(
    (graph) => dropHelperLanes([graph]),
    (ir) => {
      ir.output(ir.shuffle(loop(ir), [1, 1, 3, 3]));
    },
  );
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
    v8: bits = shuffle<1133> v4
    store record+1000 v8
    ---- stays as it is
    "
  `);
});
