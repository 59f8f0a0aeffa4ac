// Lists the supported extensions, and refuses or warns of the others.
import type { GLTF } from '@gltf-transform/core';
import type { Steps } from '../../common/pace.js';
import type { ReadContext } from '../types.js';
import { MATERIAL_READERS } from './materials/library.js';
import { visit } from './visit.js';

/** Each gives a texture another image. The first is preferred. */
export const IMAGE_EXTENSIONS = ['EXT_texture_webp', 'KHR_texture_basisu'];
export const MESHOPT_EXTENSIONS = ['KHR_meshopt_compression', 'EXT_meshopt_compression'];

const SUPPORTED = new Set([
  'EXT_mesh_gpu_instancing',
  'KHR_animation_pointer',
  'KHR_draco_mesh_compression',
  'KHR_lights_punctual',
  'KHR_materials_variants',
  'KHR_mesh_quantization',
  'KHR_node_visibility',
  ...IMAGE_EXTENSIONS,
  ...MESHOPT_EXTENSIONS,
  ...MATERIAL_READERS.map((extension) => extension.EXTENSION_NAME),
]);

/** Not every exporter lists all that it uses. */
const PLACES = ['', 'materials.*.', 'textures.*.', 'nodes.*.', 'meshes.*.primitives.*.'].map(
  (owner) => `${owner}extensions.*`,
);

export const extensionOf = <Content>(owner: { extensions?: Record<string, unknown> }, name: string) =>
  (owner.extensions?.[name] ?? undefined) as Content | undefined;

export function* checkExtensions(json: GLTF.IGLTF, context: ReadContext): Steps {
  const missing = json.extensionsRequired?.filter((name) => !SUPPORTED.has(name)).slice(0, 5) ?? [];
  if (missing.length > 0) throw new Error(`the file requires ${missing.join(' and ')}, which Rastrum does not support`);
  const named = new Set(SUPPORTED);
  function check(name: string): void {
    if (!named.has(name)) context.warn(`the extension ${name} is not supported, and was ignored`);
    if (named.size < 1000) named.add(name);
  }
  yield* visit(json, 'extensionsUsed.*', (name) => check(String(name)));
  for (const place of PLACES) yield* visit(json, place, (_, path) => check(String(path.at(-1))));
}
