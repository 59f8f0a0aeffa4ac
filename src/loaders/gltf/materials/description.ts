// A material as plain data, before any of its images is read.
import type { GLTF, Material as FileMaterial, TextureInfo } from '@gltf-transform/core';
import type { EmissiveStrength, PBRSpecularGlossiness, Transform } from '@gltf-transform/extensions';
import type { Material, MaterialMap } from 'rastrum';
import { cos, sin } from '../../../common/trigonometry.js';
import { quote } from '../../messages.js';
import type { ReadContext } from '../../types.js';
import type { OpenFile } from '../resources.js';
import { parseMaterial, textureIndexOf } from './library.js';
import { type MapName, type Slot, clamp, readExtensions } from './lobes.js';
import type { Glossy } from './specular-glossiness.js';

const ALPHA_MODES = new Map<string, Material['alphaMode']>([
  ['OPAQUE', 'opaque'],
  ['MASK', 'mask'],
  ['BLEND', 'blend'],
]);

export type SlotName = MapName | 'specularGlossinessMap';
type Slots = Partial<Record<SlotName, Slot>>;

export interface Description {
  factors: Material;
  glossy: Glossy | undefined;
  /** If that map is left out, the emissive factor must not light the whole surface. */
  hasEmissiveMap: boolean;
  /** Those that will be drawn, most important first. Textures and UV sets have the file's numbers. */
  maps: { name: SlotName; texture: number; uvSet: number; transform: MaterialMap['transform'] }[];
}

const specularGlossinessOf = (source: FileMaterial) =>
  source.getExtension<PBRSpecularGlossiness>('KHR_materials_pbrSpecularGlossiness');
const isUnlit = (source: FileMaterial) => source.getExtension('KHR_materials_unlit') !== null;

/** The file's two UV sets that these materials' maps will call 0 and 1. Earlier materials choose first. */
export function chooseUvSets(materials: readonly Description[]): number[] {
  const sets = new Set<number>();
  for (const { maps } of materials) for (const { uvSet } of maps) if (sets.size < 2) sets.add(uvSet);
  return [...sets.add(0).add(1)].slice(0, 2).sort((a, b) => a - b);
}

export async function describeMaterial(
  definition: GLTF.IMaterial,
  { limits, context }: OpenFile,
): Promise<Description> {
  limits.add('materials', 1);
  const source = await parseMaterial(definition);
  const strength = source.getExtension<EmissiveStrength>('KHR_materials_emissive_strength')?.getEmissiveStrength() ?? 1;
  const glossy = isUnlit(source) ? null : specularGlossinessOf(source);
  const alphaMode = ALPHA_MODES.get(source.getAlphaMode());
  if (!alphaMode) context.warn(`the alphaMode ${quote(String(source.getAlphaMode()))} was taken as opaque`);
  return {
    factors: {
      name: source.getName(),
      shading: isUnlit(source) ? 'unlit' : 'physical',
      color: source.getBaseColorFactor(),
      metallic: clamp(source.getMetallicFactor()),
      roughness: clamp(source.getRoughnessFactor()),
      emissive: source.getEmissiveFactor().map((channel) => (isUnlit(source) ? 0 : channel * strength)),
      alphaMode: alphaMode ?? 'opaque',
      alphaCutoff: source.getAlphaCutoff(),
      doubleSided: Boolean(source.getDoubleSided()),
      normalScale: source.getNormalScale(),
      occlusionStrength: clamp(source.getOcclusionStrength()),
      ...(!isUnlit(source) && readExtensions(source).factors),
    },
    glossy: glossy
      ? {
          diffuse: glossy.getDiffuseFactor().slice(0, 4),
          specular: [...glossy.getSpecularFactor().slice(0, 3), clamp(glossy.getGlossinessFactor())],
        }
      : undefined,
    hasEmissiveMap: source.getEmissiveTexture() !== null,
    maps: Object.entries(listSlots(source, context.maps)).flatMap(([name, [texture, info]]) =>
      texture && info ? [{ name: name as SlotName, texture: textureIndexOf(info), ...readPlacement(info) }] : [],
    ),
  };
}

/** Its transform scales, then rotates, then offsets. */
function readPlacement(info: TextureInfo): { uvSet: number; transform: MaterialMap['transform'] } {
  const transform = info.getExtension<Transform>('KHR_texture_transform');
  const uvSet = Number(transform?.getTexCoord() ?? info.getTexCoord());
  if (!transform) return { uvSet, transform: undefined };
  const [[scaleU, scaleV], [u, v]] = [transform.getScale(), transform.getOffset()];
  const [sine, cosine] = [sin(transform.getRotation()), cos(transform.getRotation())];
  return { uvSet, transform: [cosine * scaleU, -sine * scaleU, sine * scaleV, cosine * scaleV, u, v] };
}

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
