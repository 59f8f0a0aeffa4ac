import { expect, it } from 'vitest';
import { eliminateDeadCode } from '../../src/shader/passes/dead-code.js';
import { beforeAndAfter } from './ir.js';

function withoutFirstRoot(graph) {
  graph.roots.shift();
  eliminateDeadCode(graph);
}

it('removes what only a dropped root needed', () => {
  const text = beforeAndAfter(withoutFirstRoot, (ir) => {
    ir.output(ir.costly(ir.uniform(0), 1));
    ir.output(ir.costly(ir.input(0), 1));
  });
  expect(text).toMatchInlineSnapshot(`
    "
    v0: bits = splat uniforms+0
    v1: float = f32x4.sqrt v0
    for each quad:
    store record+1000 v1
    v2: float = f32x4.sqrt input+0
    store record+1016 v2
    ---- becomes
    v0: float = f32x4.sqrt input+0
    store record+1016 v0
    "
  `);
});
