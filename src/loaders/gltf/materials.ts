import type { Material as FileMaterial } from '@gltf-transform/core';
import type { EmissiveStrength, PBRSpecularGlossiness } from '@gltf-transform/extensions';
import type { Material, MaterialMap } from 'rastrum';
import type { ReadContext } from '../types.js';
import { clamp } from './clamp.js';
import { type MapName, type Slot, readExtensions } from './material-extensions.js';
import { fromSpecularGlossiness } from './specular-glossiness.js';
import { readUvTransform, uvSetOf, type TextureReader } from './textures.js';

const ALPHA_MODES = { OPAQUE: 'opaque', MASK: 'mask', BLEND: 'blend' } as const;

type SlotName = MapName | 'specularGlossinessMap';
type Slots = Partial<Record<SlotName, Slot>>;

const specularGlossinessOf = (source: FileMaterial) =>
  source.getExtension<PBRSpecularGlossiness>('KHR_materials_pbrSpecularGlossiness');
const isUnlit = (source: FileMaterial) => source.getExtension('KHR_materials_unlit') !== null;

/** The file's two UV sets that these materials' maps will call 0 and 1. Earlier materials choose first. */
export function chooseUvSets(sources: readonly FileMaterial[], wanted: ReadContext['maps']): number[] {
  const asked = sources.flatMap((source) => filled(listSlots(source, wanted)).map(({ info }) => uvSetOf(info)));
  return [...new Set([...asked, 0, 1])].slice(0, 2).sort((a, b) => a - b);
}

export async function readMaterial(
  source: FileMaterial,
  uvSets: readonly number[],
  readTexture: TextureReader,
  context: ReadContext,
): Promise<Material> {
  const slots = listSlots(source, context.maps);
  const { specularGlossinessMap, ...maps } = await readMaps(slots, uvSets, readTexture, context);
  const strength = source.getExtension<EmissiveStrength>('KHR_materials_emissive_strength')?.getEmissiveStrength() ?? 1;
  // Without the map that masks it, the glow would cover the whole surface.
  const glow = source.getEmissiveTexture() && !maps.emissiveMap ? 0 : strength;
  const glossy = specularGlossinessOf(source);

  const material: Material = {
    name: source.getName(),
    shading: isUnlit(source) ? 'unlit' : 'physical',
    color: source.getBaseColorFactor(),
    metallic: clamp(source.getMetallicFactor()),
    roughness: clamp(source.getRoughnessFactor()),
    emissive: source.getEmissiveFactor().map((channel) => (isUnlit(source) ? 0 : channel * glow)),
    alphaMode: ALPHA_MODES[source.getAlphaMode()] ?? 'opaque',
    alphaCutoff: source.getAlphaCutoff(),
    doubleSided: Boolean(source.getDoubleSided()),
    normalScale: source.getNormalScale(),
    occlusionStrength: clamp(source.getOcclusionStrength()),
    ...maps,
  };
  if (isUnlit(source)) return material;
  if (glossy) Object.assign(material, fromSpecularGlossiness(glossy, maps.colorMap, specularGlossinessMap));
  return { ...material, ...readExtensions(source).factors };
}

/** The textures that will be drawn, most important first. */
function listSlots(source: FileMaterial, wanted: ReadContext['maps']): Slots {
  if (wanted === 'none') return {};
  const slots: Slots = { colorMap: [source.getBaseColorTexture(), source.getBaseColorTextureInfo()] };
  if (isUnlit(source)) return slots;

  const glossy = specularGlossinessOf(source);
  if (glossy) {
    slots.colorMap = [glossy.getDiffuseTexture(), glossy.getDiffuseTextureInfo()];
    // A metal's colour is in its specular map.
    slots.specularGlossinessMap = [glossy.getSpecularGlossinessTexture(), glossy.getSpecularGlossinessTextureInfo()];
  }
  if (source.getEmissiveFactor().some((channel) => channel > 0))
    slots.emissiveMap = [source.getEmissiveTexture(), source.getEmissiveTextureInfo()];
  if (wanted === 'color') return slots;

  slots.normalMap = [source.getNormalTexture(), source.getNormalTextureInfo()];
  if (!glossy)
    slots.metallicRoughnessMap = [source.getMetallicRoughnessTexture(), source.getMetallicRoughnessTextureInfo()];
  slots.occlusionMap = [source.getOcclusionTexture(), source.getOcclusionTextureInfo()];
  return { ...slots, ...readExtensions(source).slots };
}

const filled = (slots: Slots) =>
  Object.entries(slots).flatMap(([name, [texture, info]]) =>
    texture && info ? [{ name: name as SlotName, texture, info }] : [],
  );

async function readMaps(slots: Slots, uvSets: readonly number[], readTexture: TextureReader, context: ReadContext) {
  const entries = filled(slots).map(async ({ name, texture: source, info }) => {
    const uvSet = uvSets.indexOf(uvSetOf(info));
    if (uvSet < 0) context.warn(`a material's ${name.replace(/Map$/, '')} map was left out: it needs a third UV set`);
    const texture = uvSet < 0 ? undefined : await readTexture(source, info);
    return [name, texture && { texture, uvSet, transform: readUvTransform(info) }];
  });
  return Object.fromEntries(await Promise.all(entries)) as Partial<Record<SlotName, MaterialMap>>;
}
