// Checks every index in a file, so that the readers can follow them blindly.
import type { GLTF } from '@gltf-transform/core';
import { describe } from '../../common/check.js';
import type { Steps } from '../../common/pace.js';
import { MESHOPT_EXTENSIONS } from './extensions.js';
import { MATERIAL_EXTENSIONS } from './materials/lobes.js';
import { visit } from './visit.js';

/** Their lengths are counted against the limits. */
const LISTS = [
  'nodes',
  'meshes',
  'meshes.*.primitives',
  'meshes.*.primitives.*.targets',
  'skins.*.joints',
  'animations.*.channels',
];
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
  buffers: ['bufferViews.*.buffer!', ...MESHOPT_EXTENSIONS.map((name) => `bufferViews.*.extensions.${name}.buffer!`)],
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

export function* checkReferences(json: GLTF.IGLTF): Steps {
  for (const list of LISTS) {
    yield* visit(json, list, (value, path) => {
      if (value !== undefined && !Array.isArray(value)) throw new TypeError(`${placeOf(path)} is not a list`);
    });
  }
  for (const [listPath, patterns] of Object.entries(REFERENCES)) {
    let count = 0;
    yield* visit(json, listPath, (list) => (count = Array.isArray(list) ? list.length : 0));
    for (const pattern of patterns) {
      const isRequired = pattern.endsWith('!');
      yield* visit(json, pattern.replace('!', ''), (index, path) => {
        if (index === undefined && !isRequired) return;
        if (typeof index === 'number' && Number.isInteger(index) && index >= 0 && index < count) return;
        const value = typeof index === 'number' ? index : describe(index);
        throw new RangeError(`${placeOf(path)} is ${value}, but the file has ${count} ${listPath}`);
      });
    }
  }
}

const placeOf = (path: readonly (string | number)[]): string => path.join('.').replace(/\.(\d+)/g, '[$1]');
