import { describe, expect, it } from 'vitest';
import { GltfFile, loadGltf } from './gltf-file.js';
import { quadGlb } from './quad-model.js';

function addSparse(file: GltfFile, index: number): void {
  const indices = { bufferView: file.view(Uint8Array.of(index)), componentType: 5121 as const };
  file.json.accessors[0].sparse = { count: 1, indices, values: { bufferView: 0 } };
}

const FAULTS: [string, (file: GltfFile) => unknown, RegExp][] = [
  ['a node that is its own child', ({ node }) => (node.children = [0]), /cycle/],
  ['a longer cycle', ({ node, json }) => (node.children = [json.nodes.push({ children: [0] }) - 1]), /cycle/],
  ['two parents', ({ json }) => json.nodes.push({ children: [0] }, { children: [0] }), /two parents/],
  [
    'endless nesting',
    ({ json }) => (json.nodes = Array.from({ length: 5000 }, (_, i) => ({ children: i ? [i - 1] : [] }))),
    /limit is 4096/,
  ],
  ['a mesh out of range', ({ node }) => (node.mesh = 4), /nodes\[0\]\.mesh is 4/],
  ['a texture out of range', ({ material }) => (material.normalTexture = { index: 0 }), /normalTexture\.index is 0/],
  ['an accessor past its view', ({ json }) => (json.accessors[0].count = 4), /needs 48 bytes/],
  ['a view past its buffer', ({ json }) => (json.bufferViews[0].byteOffset = 4), /cut short/],
  ['a missing buffer', ({ json }) => (json.buffers[0].uri = 'gone.bin'), /gone\.bin/],
  ['a negative count', ({ json }) => (json.accessors[0].count = -1), /whole number/],
  ['four billion vertices', ({ json }) => (json.accessors[0].count = 4e9), /limit/],
  ['gigabytes of zeros', (file) => file.accessor('MAT4', [], { bufferView: undefined, count: 1e8 }), /limit is 2 GiB/],
  [
    'an index out of range',
    (file) => (file.primitive.indices = file.accessor('SCALAR', Uint8Array.of(0, 1, 3))),
    /index 3/,
  ],
  ['a sparse index out of range', (file) => addSparse(file, 3), /sparse index 3/],
  ['too few normals', (file) => (file.primitive.attributes.NORMAL = file.accessor('VEC3', [0, 0, 1])), /NORMAL has 1/],
  ['a required extension', ({ json }) => (json.extensionsRequired = ['ACME_fur']), /requires ACME_fur/],
  ['glTF 1', ({ json }) => (json.asset.version = '1.0'), /version 1\.0/],
  ['a field of the wrong type', ({ json }) => Object.assign(json, { meshes: [null] }), /damaged/],
];

describe('bad glTF', () => {
  it.each(FAULTS)('refuses %s in one line', async (_, damage, message) => {
    const file = new GltfFile();
    damage(file);
    await expect(file.load()).rejects.toThrow(message);
    await expect(file.load()).rejects.toThrow(/^[^\n]+$/);
  });

  it('refuses a .glb that is cut anywhere', async () => {
    const glb = await quadGlb();
    for (let length = 0; length < glb.length; length++)
      await expect(loadGltf(glb.subarray(0, length))).rejects.toThrow(/cut short|not a glTF/);
  });

  it('names an optional extension that it ignores', async () => {
    const file = new GltfFile();
    file.extend(file.material, 'ACME_fur', { length: 3, pattern: { index: 99 } });
    expect((await file.load()).warnings).toEqual([expect.stringContaining('ACME_fur')]);
  });
});
