import { describe, expect, it } from 'vitest';
import { Budget } from '../../src/loaders/budget.js';
import { GltfFile, loadGltf, pixelPng } from './gltf-file.js';

const many = <Item>(length: number, item: Item): Item[] => Array.from({ length }, () => item);
const zeros = (file: GltfFile, type: 'VEC3' | 'SCALAR', count: number) =>
  file.accessor(type, [], { bufferView: undefined, count });
const instance = (file: GltfFile, count: number) =>
  file.extend(file.node, 'EXT_mesh_gpu_instancing', { attributes: { TRANSLATION: zeros(file, 'VEC3', count) } });

function repeat(file: GltfFile, nodes: number, primitives: number): void {
  Object.assign(file.json, { nodes: many(nodes, file.node), scenes: undefined });
  file.json.meshes[0].primitives = many(primitives, file.primitive);
}

type Case = [string, (file: GltfFile) => unknown];

describe('what a glTF file multiplies out to', () => {
  it.each<Case>([
    ['9000000 parts', (file) => repeat(file, 3000, 3000)],
    ['drawn copies', (file) => (instance(file, 2 ** 20), repeat(file, 10, 10))],
    ['morph weights', (file) => ((file.primitive.targets = many(5000, {})), repeat(file, 5000, 1))],
    [
      'joint matrices',
      (file) => (
        Object.assign(file.json, { skins: [{ joints: many(5000, 0) }] }),
        (file.node.skin = 0),
        repeat(file, 5000, 1)
      ),
    ],
    [
      'numbers in its meshes',
      (file) => {
        file.primitive.attributes.POSITION = zeros(file, 'VEC3', 2 ** 20);
        file.primitive.targets = many(400, file.primitive.attributes);
      },
    ],
  ])('is refused for its %s', async (unit, grow) => {
    const file = new GltfFile();
    grow(file);
    await expect(file.load()).rejects.toThrow(new RegExp(`${unit}.*; the limit is \\d+$`));
  });

  it.each<Case>([
    ['POSITION', (file) => (file.primitive.attributes.POSITION = zeros(file, 'VEC3', 2 ** 20))],
    ['instances', (file) => instance(file, 2 ** 20)],
    ['nodes', (file) => repeat(file, 20_000, 1)],
    ['parts', (file) => repeat(file, 500, 500)],
    ['JSON', (file) => (file.json.extras = { list: many(200_000, {}) })],
  ])('is held to the memory limit in its %s', async (purpose, grow) => {
    const file = new GltfFile();
    const load = () => file.load({ budget: new Budget({ memoryLimit: 2 ** 23 }) });
    await load();
    grow(file);
    await expect(load()).rejects.toThrow(new RegExp(`${purpose}.*memory limit of 8 MB`));
  });

  it('converts what is shared once, and what is not used never', async () => {
    const file = new GltfFile();
    zeros(file, 'VEC3', 2 ** 24);
    instance(file, 10_000);
    repeat(file, 100, 0);
    file.json.meshes[0].primitives = [0, 1].map((material) => {
      const { bufferView } = file.json.images[0] ?? { bufferView: file.view(pixelPng(1, 2, 3, 4)) };
      const index = file.json.textures.push({ source: file.json.images.push({ bufferView }) - 1 }) - 1;
      file.json.materials[material] = { normalTexture: { index } };
      return { attributes: { POSITION: 0, COLOR_0: 0 }, mode: material as 0 | 1, material };
    });
    const [first, second] = (await file.load({ budget: new Budget({ memoryLimit: 2 ** 22 }) })).parts;
    expect(first.geometry.colors).toBe(second.geometry.colors);
    expect(first.material?.normalMap?.texture.data).toHaveLength(4);
    expect(first.material?.normalMap?.texture).toBe(second.material?.normalMap?.texture);
  });

  it('refuses JSON that is nested without end', async () => {
    await expect(loadGltf(Buffer.from('['.repeat(2000)))).rejects.toThrow(/nested too deeply/);
  });

  it("is ended by a timer's signal in the middle of its instances", async () => {
    const file = new GltfFile();
    instance(file, 2 ** 23);
    const controller = new AbortController();
    const budget = new Budget({ signal: controller.signal, memoryLimit: 2 ** 30 });
    const take = budget.take.bind(budget);
    budget.take = (bytes, purpose) => {
      if (purpose.includes('instances')) setTimeout(() => controller.abort(new Error('too slow')));
      take(bytes, purpose);
    };
    await expect(file.load({ budget })).rejects.toThrow('too slow');
  });
});
