// Small files that ask for a great deal.
import { crc32, deflateSync } from 'node:zlib';

const uriOf = (bytes) => `data:application/octet-stream;base64,${Buffer.from(bytes).toString('base64')}`;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const TRIANGLE = { attributes: { POSITION: 0 } };

function gltf({ accessors = [], nodes = [{ mesh: 0 }], primitives = [TRIANGLE], ...rest }) {
  const corners = Float32Array.of(-1, -1, 0, 1, -1, 0, 0, 1, 0).buffer;
  return JSON.stringify({
    asset: { version: '2.0' },
    buffers: [{ uri: uriOf(corners), byteLength: 36 }],
    bufferViews: [{ buffer: 0, byteLength: 36 }],
    accessors: [{ bufferView: 0, componentType: 5126, type: 'VEC3', count: 3 }, ...accessors],
    meshes: [{ primitives }],
    nodes,
    ...rest,
  });
}

const zeros = (count) => ({ componentType: 5126, type: 'VEC3', count });
const instanced = (count, rest = {}) =>
  gltf({
    extensionsUsed: ['EXT_mesh_gpu_instancing'],
    accessors: [zeros(count)],
    nodes: [{ mesh: 0, extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 1 } } } }],
    ...rest,
  });

/** Black, at one bit a pixel. */
function blankPng(side) {
  const word = (value) => Buffer.from(Uint32Array.of(value).buffer).reverse();
  function chunk(type, data) {
    const body = Buffer.concat([Buffer.from(type), data]);
    return [word(data.length), body, word(crc32(body))];
  }
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    ...chunk('IHDR', Buffer.concat([word(side), word(side), Buffer.of(1, 0, 0, 0, 0)])),
    ...chunk('IDAT', deflateSync(Buffer.alloc((side / 8 + 1) * side))),
    ...chunk('IEND', Buffer.of()),
  ]);
}

export const TOO_LARGE = {
  'parts.gltf': gltf({ nodes: times(3000, () => ({ mesh: 0 })), primitives: times(3000, () => TRIANGLE) }),
  'fewer-parts.gltf': gltf({ nodes: times(1000, () => ({ mesh: 0 })), primitives: times(1000, () => TRIANGLE) }),
  'instances.gltf': instanced(2 ** 24),
  'accessor.gltf': gltf({ accessors: [zeros(6e7)], primitives: [{ attributes: { POSITION: 1 } }] }),
  'image.gltf': gltf({
    images: [{ uri: uriOf(blankPng(16384)) }],
    textures: [{ source: 0 }],
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }],
    primitives: [{ ...TRIANGLE, material: 0 }],
  }),
};

/** A million veils over most of the frame. */
export const TOO_SLOW = instanced(100_000, {
  materials: [{ alphaMode: 'BLEND', pbrMetallicRoughness: { baseColorFactor: [1, 1, 1, 0.5] } }],
  primitives: times(10, () => ({ ...TRIANGLE, material: 0 })),
});
