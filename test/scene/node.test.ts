import fc from 'fast-check';
import { mat4, quat } from 'gl-matrix';
import { SceneNode, boxGeometry, lookAt, nodeCamera, ortho, perspective, sceneBounds } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { group, square, translation } from './stage.js';

const near = (values: ArrayLike<number>) => Array.from(values, (value): unknown => expect.closeTo(value, 9));
const number = fc.integer({ min: -300, max: 300 }).map((value) => value / 100);
const vector = fc.tuple(number, number, number);

describe('SceneNode', () => {
  it('composes T·R·S below its parent', () => {
    fc.assert(
      fc.property(vector, vector, vector, number, (offset, axis, scale, angle) => {
        fc.pre(axis.some((value) => value !== 0));
        const child = new SceneNode({ translation: offset, scale }).rotate(angle, axis).rotate(1, [1, 0, 0]);
        new SceneNode({ matrix: translation(1, 2, 3), scale: [9, 9, 9] }).add(child);
        const expected = Float64Array.from(translation(1, 2, 3));
        mat4.translate(expected, expected, offset);
        mat4.rotateX(expected, mat4.rotate(expected, expected, angle, axis), 1);
        expect([...child.worldMatrix()]).toEqual(near(mat4.scale(expected, expected, scale)));
      }),
    );
  });

  it('takes a quaternion of any length', () => {
    const unit = quat.normalize([0, 0, 0, 0], [1, 2, 3, 4]);
    const expected = mat4.fromQuat(new Float64Array(16), unit);
    expect([...new SceneNode({ rotation: [1, 2, 3, 4] }).worldMatrix()]).toEqual(near(expected));
  });

  it('moves a child between parents, and lists parents first', () => {
    const [a, b, c, d] = [...'abcd'].map((name) => new SceneNode({ name }));
    a.add(b, c.add(d));
    b.add(d);
    expect([...a.traverse()].map(({ name }) => name).join('')).toBe('abdc');
    expect(a.find('d')?.parent).toBe(b);
    expect(a.remove(b, d).find('d')).toBeUndefined();
    expect([b.parent, d.parent]).toEqual([undefined, b]);
  });

  it('refuses a cycle, and changes nothing', () => {
    const leaf = new SceneNode();
    const root = new SceneNode({ name: 'root', children: [group(leaf)] });
    expect(() => leaf.add(new SceneNode(), root)).toThrow(/node 'root'.*cycle/);
    expect(() => leaf.add(leaf)).toThrow(/cycle/);
    expect([leaf.children.length, root.parent]).toEqual([0, undefined]);
  });

  it('nests deeper than the call stack', () => {
    const root = new SceneNode();
    let tip = root;
    for (let i = 0; i < 50_000; i++) tip = tip.add(new SceneNode({ translation: [1, 0, 0] })).children[0];
    tip.add(square({}));
    expect(sceneBounds(root).max).toEqual([50_000.5, 0.5, 0]);
  });
});

describe('sceneBounds', () => {
  it('holds visible parts and instances, in world coordinates', () => {
    const copies = new SceneNode({
      parts: [{ geometry: boxGeometry() }],
      instances: { matrices: [...translation(0, 0, 0), ...translation(0, 4, 0)] },
    });
    const hidden = new SceneNode({ visible: false, children: [square({}, { scale: [99, 99, 99] })] });
    const scene = new SceneNode({
      scale: [2, 2, 2],
      children: [copies, hidden, square({}, { translation: [3, 0, 0] })],
    });
    expect(sceneBounds(scene)).toEqual({ min: [-1, -1, -1], max: [7, 9, 1] });
    expect(sceneBounds(copies)).toEqual({ min: [-1, -1, -1], max: [1, 9, 1] });
    expect(sceneBounds(hidden).min[0]).toBe(Infinity);
  });

  it('leaves out vertices that are unused or not finite', () => {
    const geometry = { positions: [0, 0, 0, 1, 1, 1, NaN, 7, 7, 9, 9, 9], indices: [0, 1, 2] };
    expect(sceneBounds(new SceneNode({ parts: [{ geometry }] }))).toEqual({ min: [0, 0, 0], max: [1, 1, 1] });
  });
});

describe('nodeCamera', () => {
  it('looks from the node, whatever its scale', () => {
    const node = new SceneNode({ translation: [1, 2, 3], scale: [2, 3, 4] }).lookAt([0, 1, 0]);
    expect(() => nodeCamera(node)).toThrow(/no lens/);
    node.lens = { type: 'perspective', fovY: 1, near: 0.1 };
    const camera = nodeCamera(node, { aspect: 2 });
    expect(Array.from(camera.view)).toEqual(near(lookAt([1, 2, 3], [0, 1, 0], [0, 1, 0])));
    expect(camera.projection).toEqual(perspective(1, 2, 0.1, Infinity));
    node.lens = { type: 'orthographic', height: 4, aspect: 1.5, near: 0, far: 9 };
    expect(nodeCamera(node, { aspect: 2 }).projection).toEqual(ortho(-3, 3, -2, 2, 0, 9));
  });
});
