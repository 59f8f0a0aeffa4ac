// The extensions that add to a metallic-roughness material: the fields of `Material` that each gives, and its textures.
import type { ExtensionProperty, Material as FileMaterial, Texture, TextureInfo } from '@gltf-transform/core';
import {
  type Anisotropy,
  type Clearcoat,
  type DiffuseTransmission,
  type Dispersion,
  type IOR,
  type Iridescence,
  KHRMaterialsAnisotropy,
  KHRMaterialsClearcoat,
  KHRMaterialsDiffuseTransmission,
  KHRMaterialsDispersion,
  KHRMaterialsIOR,
  KHRMaterialsIridescence,
  KHRMaterialsSheen,
  KHRMaterialsSpecular,
  KHRMaterialsTransmission,
  KHRMaterialsVolume,
  type Sheen,
  type Specular,
  type Transmission,
  type Volume,
} from '@gltf-transform/extensions';
import type { Material } from 'rastrum';

export type MapName = Extract<keyof Material, `${string}Map`>;
export type Slot = [texture: Texture | null, info: TextureInfo | null];

interface Addition {
  factors: Material;
  slots?: Partial<Record<MapName, Slot>>;
}

/** Far beyond any real index, thickness or tint, and well within a 32-bit float. */
const LARGEST = 1e30;

/** To 0..1. What is not a number gives 0. */
export const clamp = (value: number): number => (value > 0 ? Math.min(value, 1) : 0);

/** What is not a number gives the least. */
const atLeast = (least: number, value: number): number => (value > least ? Math.min(value, LARGEST) : least);
const finite = (value: number, otherwise: number): number => (Number.isFinite(value) ? value : otherwise);
const rgb = (color: number[], limit = clamp): number[] => [0, 1, 2].map((channel) => limit(color[channel]));

function reader<Property extends ExtensionProperty, Library extends { EXTENSION_NAME: string }>(
  library: Library,
  read: (property: Property) => Addition,
) {
  return {
    library,
    read(source: FileMaterial): Addition[] {
      const property = source.getExtension<Property>(library.EXTENSION_NAME);
      return property ? [read(property)] : [];
    },
  };
}

/** In the order in which their maps get a UV set. */
const READERS = [
  reader(KHRMaterialsTransmission, (transmission: Transmission) => ({
    factors: { transmission: clamp(transmission.getTransmissionFactor()) },
    slots: { transmissionMap: [transmission.getTransmissionTexture(), transmission.getTransmissionTextureInfo()] },
  })),
  reader(KHRMaterialsVolume, (volume: Volume) => ({
    factors: {
      thickness: atLeast(0, volume.getThicknessFactor()),
      attenuationColor: rgb(volume.getAttenuationColor()),
      // Some exporters write 0 for no attenuation.
      attenuationDistance: atLeast(0, finite(volume.getAttenuationDistance(), 0)) || undefined,
    },
    slots: { thicknessMap: [volume.getThicknessTexture(), volume.getThicknessTextureInfo()] },
  })),
  reader(KHRMaterialsIOR, (index: IOR) => ({
    factors: { ior: index.getIOR() === 0 ? 0 : atLeast(1, index.getIOR()) },
  })),
  reader(KHRMaterialsDispersion, (dispersion: Dispersion) => ({
    factors: { dispersion: atLeast(0, dispersion.getDispersion()) },
  })),
  reader(KHRMaterialsDiffuseTransmission, (diffuse: DiffuseTransmission) => ({
    factors: {
      diffuseTransmission: clamp(diffuse.getDiffuseTransmissionFactor()),
      diffuseTransmissionColor: rgb(diffuse.getDiffuseTransmissionColorFactor()),
    },
    slots: {
      diffuseTransmissionMap: [diffuse.getDiffuseTransmissionTexture(), diffuse.getDiffuseTransmissionTextureInfo()],
      diffuseTransmissionColorMap: [
        diffuse.getDiffuseTransmissionColorTexture(),
        diffuse.getDiffuseTransmissionColorTextureInfo(),
      ],
    },
  })),
  reader(KHRMaterialsSpecular, (specular: Specular) => ({
    factors: {
      specular: clamp(specular.getSpecularFactor()),
      specularColor: rgb(specular.getSpecularColorFactor(), (channel) => atLeast(0, channel)),
    },
    slots: {
      specularMap: [specular.getSpecularTexture(), specular.getSpecularTextureInfo()],
      specularColorMap: [specular.getSpecularColorTexture(), specular.getSpecularColorTextureInfo()],
    },
  })),
  reader(KHRMaterialsSheen, (sheen: Sheen) => ({
    factors: { sheenColor: rgb(sheen.getSheenColorFactor()), sheenRoughness: clamp(sheen.getSheenRoughnessFactor()) },
    slots: {
      sheenColorMap: [sheen.getSheenColorTexture(), sheen.getSheenColorTextureInfo()],
      sheenRoughnessMap: [sheen.getSheenRoughnessTexture(), sheen.getSheenRoughnessTextureInfo()],
    },
  })),
  reader(KHRMaterialsClearcoat, (coat: Clearcoat) => ({
    factors: {
      clearcoat: clamp(coat.getClearcoatFactor()),
      clearcoatRoughness: clamp(coat.getClearcoatRoughnessFactor()),
      clearcoatNormalScale: finite(coat.getClearcoatNormalScale(), 1),
    },
    slots: {
      clearcoatMap: [coat.getClearcoatTexture(), coat.getClearcoatTextureInfo()],
      clearcoatRoughnessMap: [coat.getClearcoatRoughnessTexture(), coat.getClearcoatRoughnessTextureInfo()],
      clearcoatNormalMap: [coat.getClearcoatNormalTexture(), coat.getClearcoatNormalTextureInfo()],
    },
  })),
  reader(KHRMaterialsIridescence, (film: Iridescence) => ({
    factors: {
      iridescence: clamp(film.getIridescenceFactor()),
      iridescenceIor: atLeast(1, film.getIridescenceIOR()),
      iridescenceThickness: [
        atLeast(0, film.getIridescenceThicknessMinimum()),
        atLeast(0, film.getIridescenceThicknessMaximum()),
      ],
    },
    slots: {
      iridescenceMap: [film.getIridescenceTexture(), film.getIridescenceTextureInfo()],
      iridescenceThicknessMap: [film.getIridescenceThicknessTexture(), film.getIridescenceThicknessTextureInfo()],
    },
  })),
  reader(KHRMaterialsAnisotropy, (anisotropy: Anisotropy) => ({
    factors: {
      anisotropy: clamp(anisotropy.getAnisotropyStrength()),
      anisotropyRotation: finite(anisotropy.getAnisotropyRotation(), 0),
    },
    slots: { anisotropyMap: [anisotropy.getAnisotropyTexture(), anisotropy.getAnisotropyTextureInfo()] },
  })),
];

export const MATERIAL_EXTENSIONS = READERS.map(({ library }) => library);

export function readExtensions(source: FileMaterial): Required<Addition> {
  const all: Required<Addition> = { factors: {}, slots: {} };
  for (const { factors, slots } of READERS.flatMap((extension) => extension.read(source))) {
    Object.assign(all.factors, factors);
    Object.assign(all.slots, slots);
  }
  return all;
}
