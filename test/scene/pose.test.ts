import { SceneNode, fitCamera, pick, planeGeometry, sceneBounds, scenePoints, sphereGeometry } from 'rastrum';
import type { Material, MeshData } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { BLUE, FRONT, RED, group, openStage, square, translation, unlit } from './stage.js';

const perVertex = ({ positions }: MeshData, values: (x: number, y: number) => number[]) =>
  Array.from({ length: positions.length / 3 }, (_, i) => values(positions[i * 3], positions[i * 3 + 1])).flat();

/** A unit square whose upper edge follows `top`, and whose lower edge follows `root`. */
function rig(material: Material = unlit(RED), plane = planeGeometry()) {
  const joints = perVertex(plane, () => [0, 1, 0, 0]);
  const geometry: MeshData = { ...plane, joints, weights: perVertex(plane, (_, y) => [0.5 - y, 0.5 + y, 0, 0]) };
  const top = new SceneNode({ translation: [0, 0.5, 0] });
  const root = group(top);
  const skin = { joints: [root, top], inverseBindMatrices: [...translation(0, 0, 0), ...translation(0, -0.5, 0)] };
  const node = new SceneNode({ parts: [{ geometry, material }], skin });
  return { scene: group(root, node), root, top, node, geometry };
}

describe('a skin', () => {
  it('is drawn, measured and picked where its joints put it, whatever its own transform', async () => {
    const { draw, viewport } = await openStage();
    const { scene, top, node } = rig();
    node.translation = [50, 0, 0];
    top.translation = [0, 1, 0];
    const expected = await draw(square(unlit(RED), { translation: [0, 0.25, 0], scale: [1, 1.5, 1] }), FRONT);
    expect((await draw(scene, FRONT)).color).toEqual(expected.color);
    expect(sceneBounds(scene)).toEqual({ min: [-0.5, -0.5, 0], max: [0.5, 1, 0] });
    expect(pick(scene, FRONT, [16, 30], viewport)?.point).toEqual([0, 0.875, 0]);
    expect((await draw(scene, FRONT, { style: 'wireframe' })).isDrawn(16, 24)).toBe(false);
  });

  it('is culled and sorted by its posed shape', async () => {
    const { draw } = await openStage();
    const { scene, root, top } = rig({ ...unlit(RED), alphaMode: 'blend' });
    root.translation = [0, -9, 0];
    expect((await draw(scene, FRONT)).stats.submitted).toBe(0);
    top.translation = [0, 10, 0];
    expect((await draw(scene, FRONT)).at(16, 16)).toEqual(RED);

    root.translation = [0, 0, 0];
    top.translation = [0, 0.5, 2];
    scene.add(square({ ...unlit(BLUE), alphaMode: 'blend' }, { translation: [0, 0, 0.5] }));
    expect((await draw(scene, FRONT)).at(16, 16)).toEqual(RED);
  });

  it('is lit as the same rigid shape, when turned so that other faces show', async () => {
    const { draw } = await openStage(48);
    const geometry = sphereGeometry();
    const { scene, root } = rig({}, geometry);
    const rigid = new SceneNode({ parts: [{ geometry, material: {} }] });
    for (const node of [root, rigid]) node.rotate(Math.PI, [0, 1, 0]).translation = [0.25, 0, 0];
    const [posed, expected] = [await draw(scene, FRONT), await draw(rigid, FRONT)];
    expect(expected.drawn().length).toBeGreaterThan(400);
    expect(Math.max(...posed.color.map((byte, i) => Math.abs(byte - expected.color[i])))).toBeLessThanOrEqual(1);
  });

  it('keeps its precision far from the origin, and its front in a mirror', async () => {
    const { draw, viewport } = await openStage();
    const { scene } = rig();
    const expected = await draw(scene, FRONT);
    scene.translation = [1e10, 0, 0];
    scene.scale = [-1, 1, 1];
    const camera = { ...FRONT, view: translation(-1e10, 0, -5) };
    expect((await draw(scene, camera)).color).toEqual(expected.color);
    expect(pick(scene, camera, [16, 16], viewport)?.point).toEqual([1e10, 0, 0]);
  });

  it('is repeated by instances', async () => {
    const { draw } = await openStage();
    const { scene, root, node } = rig();
    root.translation = [0.25, 0, 0];
    node.instances = { matrices: translation(0, 0.25, 0).with(0, 0.5) };
    const expected = await draw(square(unlit(RED), { translation: [0.125, 0.25, 0], scale: [0.5, 1, 1] }), FRONT);
    expect((await draw(scene, FRONT)).color).toEqual(expected.color);
  });

  it('reads no vertex on the host after its first frame', async () => {
    const { draw } = await openStage();
    const { scene, top, geometry } = rig();
    let reads = 0;
    geometry.positions = new Proxy(geometry.positions, { get: (array, key) => (reads++, array[key as 'length']) });
    await draw(scene, FRONT);
    reads = 0;
    top.translation = [0, 1, 0];
    expect((await draw(scene, FRONT)).at(16, 30)).toEqual(RED);
    expect(reads).toBe(0);
  });

  it('names the node when matrices are missing', () => {
    const { scene, node, root, top } = rig();
    Object.assign(node, { name: 'arm', skin: { joints: [root, top], inverseBindMatrices: translation(0, 0, 0) } });
    expect(() => sceneBounds(scene)).toThrow(/'arm': skin.inverseBindMatrices must have 32/);
  });
});

describe('morph weights', () => {
  it.each([true, false])('bring a part into view, with skin: %s', async (hasSkin) => {
    const { draw, viewport } = await openStage();
    const { scene, root, node, geometry } = rig();
    if (!hasSkin) node.skin = undefined;
    geometry.morphTargets = [
      [4, 0, 0],
      [0, 1, 0],
    ].map((offset) => ({ positions: perVertex(geometry, () => offset) }));
    for (const moved of [root, node]) Object.assign(moved, { translation: [4, 0, 0], scale: [0.5, 1, 1] });
    expect((await draw(scene, FRONT)).stats.submitted).toBe(0);

    node.morphWeights = [-2, 0.25];
    const expected = await draw(square(unlit(RED), { translation: [0, 0.25, 0], scale: [0.5, 1, 1] }), FRONT);
    expect((await draw(scene, FRONT)).color).toEqual(expected.color);
    expect(sceneBounds(scene)).toEqual({ min: [-0.25, -0.25, 0], max: [0.25, 0.75, 0] });
    expect(pick(scene, FRONT, [16, 26], viewport)?.node).toBe(node);
  });
});

describe('scenePoints', () => {
  it.each([48, 400])('lets a sphere of %s segments fill the frame', async (segments) => {
    const { draw } = await openStage(200);
    const scene = new SceneNode({ parts: [{ geometry: sphereGeometry({ segments }) }] });
    const points = scenePoints(scene);
    expect(points.length).toBeLessThanOrEqual(33_282 * 3);
    const picture = await draw(scene, fitCamera(sceneBounds(scene), { points }));
    const width = picture.row(100, 3).filter(Boolean).length;
    expect(width).toBeGreaterThanOrEqual(176);
    expect(width).toBeLessThanOrEqual(181);
  });
});
