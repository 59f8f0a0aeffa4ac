// glTF-Transform trusts its input, so what it will follow is checked first.
import type { GLTF } from '@gltf-transform/core';
import { MATERIAL_EXTENSIONS } from './material-extensions.js';

const MAX_NODE_DEPTH = 4096;
const VARIANT_MAPPINGS = 'meshes.*.primitives.*.extensions.KHR_materials_variants.mappings.*';

/** Where indices stand, by the list that they point into. `*` is every member; a final `!` means required. */
const REFERENCES: Record<string, string[]> = {
  accessors: [
    'meshes.*.primitives.*.attributes.*',
    'meshes.*.primitives.*.indices',
    'meshes.*.primitives.*.targets.*.*',
    'skins.*.inverseBindMatrices',
    'animations.*.samplers.*.input!',
    'animations.*.samplers.*.output!',
    'nodes.*.extensions.EXT_mesh_gpu_instancing.attributes.*',
  ],
  buffers: ['bufferViews.*.buffer!', 'bufferViews.*.extensions.EXT_meshopt_compression.buffer!'],
  bufferViews: [
    'accessors.*.bufferView',
    'accessors.*.sparse.indices.bufferView!',
    'accessors.*.sparse.values.bufferView!',
    'images.*.bufferView',
    'meshes.*.primitives.*.extensions.KHR_draco_mesh_compression.bufferView!',
  ],
  cameras: ['nodes.*.camera'],
  'extensions.KHR_lights_punctual.lights': ['nodes.*.extensions.KHR_lights_punctual.light!'],
  'extensions.KHR_materials_variants.variants': [`${VARIANT_MAPPINGS}.variants.*`],
  materials: ['meshes.*.primitives.*.material', `${VARIANT_MAPPINGS}.material!`],
  meshes: ['nodes.*.mesh'],
  nodes: [
    'nodes.*.children.*',
    'scenes.*.nodes.*',
    'skins.*.joints.*',
    'skins.*.skeleton',
    'animations.*.channels.*.target.node',
  ],
  samplers: ['textures.*.sampler'],
  scenes: ['scene'],
  skins: ['nodes.*.skin'],
  textures: [
    'materials.*.*.index',
    'materials.*.pbrMetallicRoughness.*.index',
    'materials.*.extensions.KHR_materials_pbrSpecularGlossiness.*.index',
    ...MATERIAL_EXTENSIONS.map(({ EXTENSION_NAME }) => `materials.*.extensions.${EXTENSION_NAME}.*.index`),
  ],
};

type Visitor = (value: unknown, path: readonly string[]) => void;

function visit(value: unknown, pattern: readonly string[], visitor: Visitor, path: string[] = []): void {
  if (path.length === pattern.length) return visitor(value, path);
  if (typeof value !== 'object' || value === null) return;
  const step = pattern[path.length];
  for (const key of step === '*' ? Object.keys(value) : [step]) {
    if (key === 'extras') continue;
    path.push(key);
    visit((value as Record<string, unknown>)[key], pattern, visitor, path);
    path.pop();
  }
}

export function checkReferences(json: GLTF.IGLTF): void {
  for (const [listPath, patterns] of Object.entries(REFERENCES)) {
    let count = 0;
    visit(json, listPath.split('.'), (list) => (count = Array.isArray(list) ? list.length : 0));
    for (const pattern of patterns) {
      visit(json, pattern.replace('!', '').split('.'), (index, path) => {
        if (index === undefined && !pattern.endsWith('!')) return;
        if (typeof index === 'number' && Number.isInteger(index) && index >= 0 && index < count) return;
        const place = path.join('.').replace(/\.(\d+)/g, '[$1]');
        throw new RangeError(`${place} is ${JSON.stringify(index)}, but the file has ${count} ${listPath}`);
      });
    }
  }
  checkHierarchy(json.nodes ?? []);
}

function checkHierarchy(nodes: readonly GLTF.INode[]): void {
  const hasParent = new Uint8Array(nodes.length);
  for (const child of nodes.flatMap((node) => node.children ?? [])) {
    if (hasParent[child]++) throw new Error(`node ${child} has two parents, or is part of a cycle`);
  }
  const reached = new Uint8Array(nodes.length);
  let level = [...nodes.keys()].filter((index) => !hasParent[index]);
  for (let depth = 1; level.length > 0; depth++) {
    if (depth > MAX_NODE_DEPTH) throw new RangeError(`nodes are nested too deeply; the limit is ${MAX_NODE_DEPTH}`);
    for (const index of level) reached[index] = 1;
    level = level.flatMap((index) => nodes[index].children ?? []);
  }
  if (reached.includes(0)) throw new Error(`the nodes form a cycle, at or above node ${reached.indexOf(0)}`);
}
