// The quick ways through large scenes give what the plain ways do.
import fc from 'fast-check';
import { SceneNode, boxGeometry, fitCamera, pick, planeGeometry, sceneBounds, torusGeometry } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { random } from '../../bench/shapes.js';
import { BLUE, FRONT, RED, openStage, unlit } from './stage.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe('children', () => {
  it('stay in order, also in a list that was taken earlier', () => {
    const steps = fc.array(fc.tuple(fc.constantFrom('add', 'remove', 'remove', 'first', 'look'), fc.nat(199)), {
      minLength: 300,
      maxLength: 600,
    });
    fc.assert(
      fc.property(steps, (list) => {
        const nodes = times(200, (index) => new SceneNode({ name: `${index}` }));
        const parent = new SceneNode({ children: nodes });
        const { children } = parent;
        let expected = [...nodes];
        for (const [step, index] of list) {
          const node = step === 'first' ? (children[0] ?? nodes[0]) : nodes[index];
          if (step === 'look') {
            expect(children.map(({ name }) => name).join()).toBe(expected.map(({ name }) => name).join());
            continue;
          }
          expected = expected.filter((other) => other !== node);
          if (step === 'add') expected.push(node);
          parent[step === 'add' ? 'add' : 'remove'](node);
          expect(children.length).toBe(expected.length);
          expect(children[0]).toBe(expected[0]);
        }
        expect(Array.isArray(children)).toBe(true);
      }),
      { numRuns: 20 },
    );
  });
});

describe('nodes that share a part', () => {
  const next = random(1);
  const places = times(260, (index) => ({
    translation: times(3, () => next() * 20 - 10),
    rotation: times(4, () => next() - 0.5),
    scale: [index % 3 ? 1 : -1, 0.5 + next(), 1],
  }));
  const materials = [{ color: [1, 0.2, 0.2, 1] }, { color: [0.2, 1, 0.2, 0.5] }];

  it.each([false, true])('look as they do with a part each, with shadows %s', async (shadows) => {
    const { draw } = await openStage(128);
    const geometry = boxGeometry();
    const sceneOf = (own) =>
      new SceneNode({
        children: places.map(
          (place, i) => new SceneNode({ ...place, parts: [{ geometry, material: own(materials[i % 2]) }] }),
        ),
      });
    const [shared, apart] = [sceneOf((material) => material), sceneOf((material) => ({ ...material }))];
    const camera = fitCamera(sceneBounds(shared), { aspect: 1, margin: 0 });
    for (let frame = 0; frame < 2; frame++) {
      for (const { children } of [shared, apart]) children[250].translation[1] += 3;
      const [a, b] = [await draw(shared, camera, { shadows }), await draw(apart, camera, { shadows })];
      expect(a.color.filter((level, at) => Math.abs(level - b.color[at]) > 2).length).toBeLessThan(20);
      expect(a.stats.submitted).toBe(b.stats.submitted);
    }
  });

  it('keep their order in one plane', async () => {
    const { draw } = await openStage(8);
    const geometry = planeGeometry();
    const [red, blue] = [RED, BLUE].map((color) => ({ geometry, material: unlit(color) }));
    const parts = [...times(40, () => red), ...times(40, () => blue), ...times(40, () => red)];
    for (const [count, color] of [
      [80, BLUE],
      [81, RED],
      [120, RED],
    ]) {
      const scene = new SceneNode({ children: parts.slice(0, count).map((part) => new SceneNode({ parts: [part] })) });
      expect((await draw(scene, FRONT)).at(4, 4)).toEqual(color);
    }
  });
});

describe('renderer.pick', () => {
  it.each(['triangles', 'lines', 'points'])('finds what pick does among %s', async (mode) => {
    const { renderer, viewport } = await openStage(64);
    const geometry = { ...torusGeometry({ segments: 24, sides: 12 }), mode };
    const scene = new SceneNode({ parts: [{ geometry, material: { lineWidth: 2, pointSize: 3 } }] });
    const camera = fitCamera(sceneBounds(scene), { aspect: 1 });
    const points = times(400, (i) => [(i % 20) * 3.2 + 0.3, Math.floor(i / 20) * 3.2 + 0.7]);
    const hits = points.map((point) => pick(scene, camera, point, viewport)?.point);
    expect(hits.filter(Boolean).length).toBeGreaterThan(40);
    expect(points.map((point) => renderer.pick(scene, camera, point, viewport)?.point)).toEqual(hits);
  });

  it('sees a change in place after invalidate, and passes over what is not a number', async () => {
    const { renderer, viewport } = await openStage(8);
    const geometry = { positions: [NaN, 0, 0, 1, 0, 0, 0, 1, 0, 4, -1, 0, 6, -1, 0, 5, 1, 0] };
    const given = [new SceneNode({ parts: [{ geometry }] }), FRONT, [4, 4], viewport];
    expect(renderer.pick(...given)).toBeUndefined();
    for (const at of [9, 12, 15]) geometry.positions[at] -= 5;
    expect([pick(...given)?.point, renderer.pick(...given)]).toEqual([[0, 0, 0], undefined]);
    renderer.invalidate(geometry);
    expect(renderer.pick(...given).point).toEqual([0, 0, 0]);
  });
});
