import type { Material as FileMaterial, Texture, TextureInfo } from '@gltf-transform/core';
import type { EmissiveStrength, PBRSpecularGlossiness, Transmission } from '@gltf-transform/extensions';
import type { Material, MaterialMap } from 'rastrum';
import type { ReadContext } from '../types.js';
import { clamp } from './clamp.js';
import { fromSpecularGlossiness } from './specular-glossiness.js';
import { readUvTransform, uvSetOf, type TextureReader } from './textures.js';

const ALPHA_MODES = { OPAQUE: 'opaque', MASK: 'mask', BLEND: 'blend' } as const;

export interface Surface {
  material: Material;
  /** The file's two UV sets that the maps call 0 and 1. */
  uvSets: readonly number[];
}

type Slot = [texture: Texture | null, info: TextureInfo | null];
type SlotName = 'color' | 'specular' | 'emissive' | 'normal' | 'metallicRoughness' | 'occlusion' | 'transmission';
type Slots = Partial<Record<SlotName, Slot>>;

const specularGlossinessOf = (source: FileMaterial) =>
  source.getExtension<PBRSpecularGlossiness>('KHR_materials_pbrSpecularGlossiness');
const transmissionOf = (source: FileMaterial) => source.getExtension<Transmission>('KHR_materials_transmission');
const isUnlit = (source: FileMaterial) => source.getExtension('KHR_materials_unlit') !== null;

export async function readSurface(
  source: FileMaterial,
  readTexture: TextureReader,
  context: ReadContext,
): Promise<Surface> {
  const { maps, uvSets } = await readMaps(listSlots(source, context.maps), readTexture, context);
  const strength = source.getExtension<EmissiveStrength>('KHR_materials_emissive_strength')?.getEmissiveStrength() ?? 1;
  // Without the map that masks it, the glow would cover the whole surface.
  const glow = source.getEmissiveTexture() && !maps.emissive ? 0 : strength;
  const glass = transmissionOf(source);
  const glossy = specularGlossinessOf(source);

  const material: Material = {
    name: source.getName(),
    shading: isUnlit(source) ? 'unlit' : 'physical',
    color: source.getBaseColorFactor(),
    metallic: clamp(source.getMetallicFactor()),
    roughness: clamp(source.getRoughnessFactor()),
    emissive: source.getEmissiveFactor().map((channel) => (isUnlit(source) ? 0 : channel * glow)),
    transmission: glass ? clamp(glass.getTransmissionFactor()) * meanRed(maps.transmission) : undefined,
    alphaMode: ALPHA_MODES[source.getAlphaMode()] ?? 'opaque',
    alphaCutoff: source.getAlphaCutoff(),
    doubleSided: Boolean(source.getDoubleSided()),
    colorMap: maps.color,
    metallicRoughnessMap: maps.metallicRoughness,
    normalMap: maps.normal,
    normalScale: source.getNormalScale(),
    occlusionMap: maps.occlusion,
    occlusionStrength: clamp(source.getOcclusionStrength()),
    emissiveMap: maps.emissive,
  };
  if (glossy && !isUnlit(source)) Object.assign(material, fromSpecularGlossiness(glossy, maps.color, maps.specular));
  return { material, uvSets };
}

/** The textures that will be drawn, most important first. */
function listSlots(source: FileMaterial, wanted: ReadContext['maps']): Slots {
  if (wanted === 'none') return {};
  const slots: Slots = { color: [source.getBaseColorTexture(), source.getBaseColorTextureInfo()] };
  if (isUnlit(source)) return slots;

  const glossy = specularGlossinessOf(source);
  if (glossy) {
    slots.color = [glossy.getDiffuseTexture(), glossy.getDiffuseTextureInfo()];
    // A metal's colour is in its specular map.
    slots.specular = [glossy.getSpecularGlossinessTexture(), glossy.getSpecularGlossinessTextureInfo()];
  }
  if (source.getEmissiveFactor().some((channel) => channel > 0))
    slots.emissive = [source.getEmissiveTexture(), source.getEmissiveTextureInfo()];
  if (wanted === 'color') return slots;

  slots.normal = [source.getNormalTexture(), source.getNormalTextureInfo()];
  if (!glossy)
    slots.metallicRoughness = [source.getMetallicRoughnessTexture(), source.getMetallicRoughnessTextureInfo()];
  slots.occlusion = [source.getOcclusionTexture(), source.getOcclusionTextureInfo()];
  const glass = transmissionOf(source);
  if (glass) slots.transmission = [glass.getTransmissionTexture(), glass.getTransmissionTextureInfo()];
  return slots;
}

async function readMaps(slots: Slots, readTexture: TextureReader, context: ReadContext) {
  const filled = Object.entries(slots).flatMap(([name, [texture, info]]) =>
    texture && info ? [{ name: name as SlotName, texture, info }] : [],
  );
  const uvSets = [...new Set([...filled.map(({ info }) => uvSetOf(info)), 0, 1])].slice(0, 2).sort((a, b) => a - b);
  const maps: Partial<Record<SlotName, MaterialMap>> = {};
  await Promise.all(
    filled.map(async ({ name, texture: source, info }) => {
      const uvSet = uvSets.indexOf(uvSetOf(info));
      if (uvSet < 0) return context.warn(`a material's ${name} map was left out: it needs a third UV set`);
      const texture = await readTexture(source, info);
      if (texture) maps[name] = { texture, uvSet: uvSet === 0 ? 0 : 1, transform: readUvTransform(info) };
    }),
  );
  return { maps, uvSets };
}

/** A material has one transmission all over, so a map of it is averaged. */
function meanRed(map: MaterialMap | undefined): number {
  if (!map) return 1;
  const { data } = map.texture;
  let sum = 0;
  for (let i = 0; i < data.length; i += 4) sum += data[i];
  return sum / 255 / (data.length / 4);
}
