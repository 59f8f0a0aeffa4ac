import { describe, expect, it } from 'vitest';
import { GltfFile, loadGltf, numbers, TRIANGLE } from './gltf-file.js';

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

describe('glTF scenes', () => {
  it('keeps the hierarchy, and matrices that mirror, shear or flatten', async () => {
    const file = new GltfFile();
    const matrix = [-1, 0, 0, 0, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1];
    Object.assign(file.node, { translation: [1, 2, 3], children: [1] });
    file.json.nodes.push({ name: 'child', matrix });
    file.json.scenes[0].nodes.push(1);
    const { scene } = await file.load();
    expect(numbers(scene.find('child')?.worldMatrix())).toEqual([...matrix.slice(0, 12), 1, 2, 3, 1]);
  });

  it("takes the file's scene, the caller's, or every node", async () => {
    const file = new GltfFile();
    file.json.nodes.push({ name: 'other' });
    file.json.scene = file.json.scenes.push({ nodes: [1] }) - 1;
    expect((await file.load()).node.name).toBe('other');
    expect((await file.load({ scene: 0 })).parts).toHaveLength(1);
    await expect(file.load({ scene: 2 })).rejects.toThrow('no scene 2');
    Object.assign(file.json, { scene: undefined, scenes: undefined });
    expect((await file.load()).scene.children).toHaveLength(2);
  });

  it('reads cameras and lights', async () => {
    const file = new GltfFile();
    file.json.cameras = [
      { type: 'perspective', perspective: { yfov: 1, znear: 0.5 } },
      { type: 'orthographic', orthographic: { xmag: 6, ymag: 2, znear: 0, zfar: 9 } },
    ];
    Object.assign(file.node, { camera: 0, children: [file.json.nodes.push({ camera: 1 }) - 1] });
    const light = { type: 'spot', color: [1, 0, 0], intensity: 5, range: 7 };
    file.extend(file.json, 'KHR_lights_punctual', { lights: [{ ...light, spot: { outerConeAngle: 0.5 } }] });
    file.extend(file.node, 'KHR_lights_punctual', { light: 0 });
    const { node } = await file.load();
    expect(node.lens).toEqual({ type: 'perspective', fovY: 1, near: 0.5 });
    expect(node.children[0].lens).toEqual({ type: 'orthographic', height: 4, aspect: 3, near: 0, far: 9 });
    expect(node.light).toEqual({ ...light, innerConeAngle: 0, outerConeAngle: 0.5 });
  });

  it('reads instances', async () => {
    const file = new GltfFile();
    const attributes = {
      TRANSLATION: file.accessor('VEC3', [0, 0, 0, 1, 2, 3]),
      SCALE: file.accessor('VEC3', [1, 1, 1, 2, 2, 2]),
    };
    file.extend(file.node, 'EXT_mesh_gpu_instancing', { attributes });
    expect(numbers((await file.load()).node.instances?.matrices)).toEqual([
      ...IDENTITY,
      2,
      0,
      0,
      0,
      0,
      2,
      0,
      0,
      0,
      0,
      2,
      0,
      1,
      2,
      3,
      1,
    ]);
  });

  it("reads skins, and a node's weights before its mesh's", async () => {
    const file = new GltfFile();
    file.json.skins = [{ joints: [1], inverseBindMatrices: file.accessor('MAT4', [...IDENTITY, ...IDENTITY]) }];
    file.primitive.targets = [{ POSITION: 0 }, { POSITION: 0 }];
    file.json.meshes[0].weights = [0.5, 0.25];
    file.json.nodes.push({ mesh: 0, weights: [1] });
    Object.assign(file.node, { skin: 0, children: [1] });
    const { node } = await file.load();
    expect(node.skin?.joints[0]).toBe(node.children[0]);
    expect(numbers(node.skin?.inverseBindMatrices)).toEqual(IDENTITY);
    expect([node.morphWeights, node.children[0].morphWeights]).toEqual([
      [0.5, 0.25],
      [1, 0],
    ]);
  });

  it.each([
    ['STEP', 'step', 1],
    ['LINEAR', 'linear', 1],
    ['CUBICSPLINE', 'cubic-spline', 3],
  ] as const)('reads %s animation', async (stored, interpolation, valuesPerKey) => {
    const file = new GltfFile();
    const values = Array.from({ length: 6 * valuesPerKey }, (_, i) => i);
    const sampler = {
      input: file.accessor('SCALAR', [1, 2.5]),
      output: file.accessor('VEC3', values),
      interpolation: stored,
    };
    file.node.matrix = IDENTITY;
    file.json.animations = [
      { name: 'grow', samplers: [sampler], channels: [{ sampler: 0, target: { node: 0, path: 'scale' } }] },
    ];
    const { animations, node } = await file.load();
    expect(animations).toMatchObject([
      { name: 'grow', duration: 2.5, channels: [{ property: 'scale', interpolation }] },
    ]);
    expect(animations[0].channels[0].node).toBe(node);
    expect(numbers(animations[0].channels[0].values)).toEqual(values);
    expect(node.matrix).toBeUndefined();
  });

  it.each<[string, (text: string) => Uint8Array]>([
    ['UTF-8 with a byte-order mark', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ])('reads %s', async (_, encode) => {
    const file = new GltfFile();
    file.node.name = 'é♻';
    const { node, geometry } = await loadGltf(encode(JSON.stringify(file.json)));
    expect([node.name, numbers(geometry.positions)]).toEqual(['é♻', TRIANGLE]);
  });
});
