import { expect, it } from 'vitest';
import { simplifyUniformAddresses } from '../../src/shader/passes/uniform-addresses.js';
import { beforeAndAfter } from './ir.js';

const gather = (ir, index) => ir.pure('gather', { kind: 'gather', base: 'uniforms', offset: 0 }, [index]);

it("loads one word for a loop's counter", () => {
  const text = beforeAndAfter(simplifyUniformAddresses, (ir) => {
    ir.output(ir.sum(ir.input(1), (counter) => gather(ir, counter)));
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
      v7: bits = gather uniforms+0 v2
      v8: float = f32x4.add v4, v7
      v5: bits = select v8, v4, v1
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
      exit unless v1
      v7: bits = splat uniforms+0 v2
      v8: float = f32x4.add v4, v7
      v5: bits = select v8, v4, v1
      v3: int = i32x4.add v2, 1
    end
    store record+1000 v4
    "
  `);
});

it('gathers for an index that varies', () => {
  const text = beforeAndAfter(simplifyUniformAddresses, (ir) => {
    ir.output(gather(ir, ir.input(0)));
  });
  expect(text).toMatchInlineSnapshot(`
    "
    v0: bits = gather uniforms+0 input+0
    store record+1000 v0
    ---- stays as it is
    "
  `);
});

it("loads a whole vector of a quad's array", () => {
  const text = beforeAndAfter(simplifyUniformAddresses, (ir) => {
    const offsets = ir.op('i32x4.add', ir.uniform(0), ir.pure('lanes', { kind: 'laneOffsets' }, []));
    ir.output(ir.append({ kind: 'gather', base: 'arrays', offset: 0 }, [offsets]));
  });
  expect(text).toMatchInlineSnapshot(`
    "
    v0: bits = splat uniforms+0
    for each quad:
    v1: int = laneOffsets
    v2: int = i32x4.add v0, v1
    v3: bits = gather arrays+0 v2
    store record+1000 v3
    ---- becomes
    v0: bits = splat uniforms+0
    for each quad:
    v1: bits = load arrays+0 v0
    store record+1000 v1
    "
  `);
});
