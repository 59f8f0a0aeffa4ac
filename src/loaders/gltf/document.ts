// Hands a checked file to glTF-Transform, with the extensions and decoders that it needs.
import { Logger, WebIO, type Document, type GLTF } from '@gltf-transform/core';
import {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
  KHRLightsPunctual,
  KHRMaterialsEmissiveStrength,
  KHRMaterialsPBRSpecularGlossiness,
  KHRMaterialsUnlit,
  KHRMaterialsVariants,
  KHRMeshQuantization,
  KHRTextureTransform,
} from '@gltf-transform/extensions';
import { inBackground } from '../../platform.js';
import type { ReadContext } from '../types.js';
import { lazyDecoder } from '../wasm-decoder.js';
import { MATERIAL_EXTENSIONS } from './material-extensions.js';

const LIBRARY_EXTENSIONS = [
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
  KHRLightsPunctual,
  KHRMaterialsEmissiveStrength,
  KHRMaterialsPBRSpecularGlossiness,
  KHRMaterialsUnlit,
  KHRMaterialsVariants,
  KHRMeshQuantization,
  KHRTextureTransform,
  ...MATERIAL_EXTENSIONS,
];

/** Each gives a texture another image. */
const IMAGE_EXTENSIONS = ['EXT_texture_webp', 'KHR_texture_basisu'];

const SUPPORTED = new Set([...LIBRARY_EXTENSIONS.map((extension) => extension.EXTENSION_NAME), ...IMAGE_EXTENSIONS]);

const withDraco = lazyDecoder(() => import('../generated/draco.js'));

const extensionsOf = (json: GLTF.IGLTF): string[] => [
  ...new Set([...(json.extensionsUsed ?? []), ...(json.extensionsRequired ?? [])]),
];

export function checkExtensions(json: GLTF.IGLTF, context: ReadContext): void {
  const missing = json.extensionsRequired?.filter((name) => !SUPPORTED.has(name)) ?? [];
  if (missing.length > 0) throw new Error(`the file requires ${missing.join(' and ')}, which Rastrum does not support`);
  for (const name of extensionsOf(json))
    if (!SUPPORTED.has(name)) context.warn(`the extension ${name} is not supported, and was ignored`);
}

/** Lists in the document keep the file's order. It has one more image than the file, for textures that have none. */
export async function readDocument(json: GLTF.IGLTF, buffers: readonly Uint8Array[]): Promise<Document> {
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions(LIBRARY_EXTENSIONS);
  const resources = { image: new Uint8Array(), ...buffers } as unknown as Record<string, Uint8Array<ArrayBuffer>>;
  const read = () => io.readJSON({ json: adapt(json), resources });

  const used = extensionsOf(json);
  if (used.includes(EXTMeshoptCompression.EXTENSION_NAME)) {
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await inBackground(MeshoptDecoder.ready);
    io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
  }
  if (!used.includes(KHRDracoMeshCompression.EXTENSION_NAME)) return read();
  return withDraco((draco) => (io.registerDependencies({ 'draco3d.decoder': draco }), read()));
}

function adapt(json: GLTF.IGLTF): GLTF.IGLTF {
  const imageCount = json.images?.length ?? 0;
  return {
    ...json,
    extensionsUsed: extensionsOf(json),
    extensionsRequired: [],
    buffers: json.buffers?.map((buffer, index) => ({ ...buffer, uri: String(index) })),
    // Some exporters write a stride of 0 for tightly packed data.
    bufferViews: json.bufferViews?.map((view) => ({ ...view, byteStride: view.byteStride || undefined })),
    accessors: json.accessors?.map(withSparseOffsets),
    // Images are fetched later, and only if they will be drawn.
    images: Array.from({ length: imageCount + 1 }, () => ({ uri: 'image' })),
    textures: json.textures?.map((texture) => {
      const choices = [...IMAGE_EXTENSIONS.map((name) => texture.extensions?.[name] as GLTF.ITexture), texture];
      const source = choices.find((choice) => json.images?.[choice?.source ?? -1])?.source;
      return { ...texture, source: source ?? imageCount };
    }),
  };
}

/** Left out, these would inherit the accessor's own offset in glTF-Transform. */
function withSparseOffsets(accessor: GLTF.IAccessor): GLTF.IAccessor {
  if (!accessor.sparse) return accessor;
  const { count, indices, values } = accessor.sparse;
  return {
    ...accessor,
    sparse: { count, indices: { byteOffset: 0, ...indices }, values: { byteOffset: 0, ...values } },
  };
}
