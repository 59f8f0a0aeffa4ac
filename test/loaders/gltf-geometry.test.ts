import { describe, expect, it } from 'vitest';
import { dracoQuad, meshoptQuad } from './compressed-files.js';
import { GltfFile, loadGltf, numbers, TRIANGLE } from './gltf-file.js';

describe('glTF geometry', () => {
  it.each([...['points', 'lines', 'line-loop', 'line-strip', 'triangles', 'triangle-strip', 'triangle-fan'].entries()])(
    'reads mode %i as %s',
    async (mode, name) => {
      const file = new GltfFile();
      Object.assign(file.primitive, { mode });
      expect((await file.load()).geometry.mode).toBe(name);
    },
  );

  it('drops an incomplete last triangle', async () => {
    const file = new GltfFile();
    file.primitive.indices = file.accessor('SCALAR', Uint8Array.of(2, 1, 0, 1));
    expect(numbers((await file.load()).geometry.indices)).toEqual([2, 1, 0]);
  });

  it('reads interleaved accessors, and gives rgb colours an alpha', async () => {
    const file = new GltfFile();
    const bufferView = file.view(Float32Array.of(1, 2, 3, 1, 0, 0, 4, 5, 6, 0, 1, 0), { byteStride: 24 });
    file.primitive.attributes.POSITION = file.accessor('VEC3', [], { bufferView, count: 2 });
    file.primitive.attributes.COLOR_0 = file.accessor('VEC3', [], { bufferView, count: 2, byteOffset: 12 });
    const { geometry } = await file.load();
    expect(numbers(geometry.positions)).toEqual([1, 2, 3, 4, 5, 6]);
    expect(numbers(geometry.colors)).toEqual([1, 0, 0, 1, 0, 1, 0, 1]);
  });

  it('reads sparse accessors, over an offset base and over zeros', async () => {
    const file = new GltfFile();
    const indices = { bufferView: file.view(Uint8Array.of(1)), componentType: 5121 as const };
    const sparse = { count: 1, indices, values: { bufferView: file.view(Float32Array.of(7, 8, 9)) } };
    file.primitive.attributes.POSITION = file.accessor('VEC3', [5, 5, 5, ...TRIANGLE], {
      sparse,
      byteOffset: 12,
      count: 3,
    });
    file.primitive.targets = [{ POSITION: file.accessor('VEC3', [], { sparse, bufferView: undefined, count: 3 }) }];
    const { geometry } = await file.load();
    expect(numbers(geometry.positions)).toEqual([0, 0, 0, 7, 8, 9, 0, 1, 0]);
    expect(numbers(geometry.morphTargets?.[0].positions)).toEqual([0, 0, 0, 7, 8, 9, 0, 0, 0]);
  });

  it('reads quantized attributes', async () => {
    const file = new GltfFile();
    file.json.extensionsRequired = ['KHR_mesh_quantization'];
    file.primitive.attributes = {
      POSITION: file.accessor('VEC3', Int16Array.of(-300, 0, 300)),
      NORMAL: file.accessor('VEC3', Int8Array.of(-128, 0, 127), { normalized: true }),
      TEXCOORD_1: file.accessor('VEC2', Uint16Array.of(0, 65535), { normalized: true }),
    };
    const { geometry } = await file.load();
    expect([geometry.positions, geometry.normals, geometry.uvs1].map(numbers)).toEqual([
      [-300, 0, 300],
      [-1, 0, 1],
      [0, 1],
    ]);
  });

  it('keeps every joint, with weights that add up to 1', async () => {
    const file = new GltfFile();
    file.primitive.attributes = {
      POSITION: file.accessor('VEC3', [0, 0, 0]),
      JOINTS_0: file.accessor('VEC4', Uint8Array.of(0, 1, 2, 3)),
      WEIGHTS_0: file.accessor('VEC4', [0.2, 0.1, 0.2, 0.05]),
      JOINTS_1: file.accessor('VEC4', Uint8Array.of(4, 5, 6, 7)),
      WEIGHTS_1: file.accessor('VEC4', [0.2, 0.05, 0.2, 0]),
    };
    const { geometry } = await file.load();
    expect(numbers(geometry.joints)).toEqual([0, 1, 2, 3, 4, 5, 6, 0]);
    expect(numbers(geometry.weights)).toEqual([0.2, 0.1, 0.2, 0.05, 0.2, 0.05, 0.2, 0]);
  });

  it('shares geometry and materials where the file does', async () => {
    const file = new GltfFile();
    file.json.meshes.push({ primitives: [file.primitive] });
    file.json.nodes.push({ mesh: 0 }, { mesh: 1 });
    file.node.children = [1, 2];
    const { parts } = await file.load();
    expect(parts).toHaveLength(3);
    expect(new Set(parts.flatMap((part) => [part.geometry, part.material])).size).toBe(2);
  });

  it('decodes Draco, also after a damaged file', async () => {
    const glb = await dracoQuad();
    const damaged = Buffer.from(glb);
    damaged.fill(0xff, damaged.indexOf('DRACO') + 11);
    await expect(loadGltf(damaged)).rejects.toThrow(/draco|damaged/i);
    const { geometry } = await loadGltf(glb);
    expect(geometry.indices).toHaveLength(6);
    expect(numbers(geometry.positions).map(Math.abs)).toEqual([1, 1, 0, 1, 1, 0, 1, 1, 0, 1, 1, 0]);
  });

  it('decodes meshopt', async () => {
    const { geometry } = await loadGltf(await meshoptQuad());
    expect(numbers(geometry.positions)).toEqual([-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0]);
  });
});
