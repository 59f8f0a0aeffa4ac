// Feeds glTF-Transform one material at a time: it reads a whole file in one call, with kilobytes for each node.
import { type GLTF, Logger, type Material, type TextureInfo, WebIO } from '@gltf-transform/core';
import {
  KHRMaterialsEmissiveStrength,
  KHRMaterialsPBRSpecularGlossiness,
  KHRMaterialsUnlit,
  KHRTextureTransform,
} from '@gltf-transform/extensions';
import { objectOf } from '../visit.js';
import { MATERIAL_EXTENSIONS } from './lobes.js';

export const MATERIAL_READERS = [
  KHRMaterialsEmissiveStrength,
  KHRMaterialsPBRSpecularGlossiness,
  KHRMaterialsUnlit,
  KHRTextureTransform,
  ...MATERIAL_EXTENSIONS,
];

/** The file's own number for the texture that a material names. */
export const textureIndexOf = (info: TextureInfo): number => info.getExtras().index as number;

/** Points every texture reference at one placeholder, and keeps its real index in `extras`. */
function withPlaceholderTextures(owner: unknown): Record<string, unknown> {
  const members = Object.entries(objectOf(owner)) as [string, Partial<GLTF.ITextureInfo> | null][];
  return Object.fromEntries(
    members.map(([key, value]) => {
      if (!key.endsWith('Texture')) return [key, value];
      const index = value?.index;
      return [key, index === undefined ? undefined : { ...value, index: 0, extras: { index } }];
    }),
  );
}

export async function parseMaterial(definition: GLTF.IMaterial): Promise<Material> {
  const names = MATERIAL_READERS.map((reader): string => reader.EXTENSION_NAME);
  const used = names.filter((name) => definition.extensions?.[name]);
  const material = {
    ...withPlaceholderTextures(definition),
    pbrMetallicRoughness: withPlaceholderTextures(definition.pbrMetallicRoughness),
    extensions: Object.fromEntries(used.map((name) => [name, withPlaceholderTextures(definition.extensions?.[name])])),
  };
  const json = {
    asset: { version: '2.0' },
    extensionsUsed: [...used, KHRTextureTransform.EXTENSION_NAME],
    materials: [material],
    textures: [{ source: 0 }],
    images: [{ uri: 'image' }],
  };
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions(MATERIAL_READERS);
  const document = await io.readJSON({ json, resources: { image: new Uint8Array() } });
  return document.getRoot().listMaterials()[0];
}
