// KHR_materials_variants: named sets of materials.
import type { Document, Material as FileMaterial, Primitive } from '@gltf-transform/core';
import { KHRMaterialsVariants, type MappingList, type Variant } from '@gltf-transform/extensions';

export type VariantNames = ReadonlyMap<Variant, string>;

/** Variants are chosen by name, so one whose name is missing or taken gets its number. */
export function nameVariants(document: Document): VariantNames {
  const extensions = document.getRoot().listExtensionsUsed();
  const variants = extensions.find((extension) => extension instanceof KHRMaterialsVariants)?.listVariants() ?? [];
  const taken = new Set<string>();
  return new Map(
    variants.map((variant, number) => {
      let name = String(variant.getName() || number);
      while (taken.has(name)) name += ` ${number}`;
      taken.add(name);
      return [variant, name];
    }),
  );
}

/** A primitive's material in each of these variants that changes it. */
export function variantMaterials(primitive: Primitive, names: VariantNames): Map<string, FileMaterial> {
  const materials = new Map<string, FileMaterial>();
  for (const mapping of primitive.getExtension<MappingList>(KHRMaterialsVariants.EXTENSION_NAME)?.listMappings() ??
    []) {
    for (const variant of mapping.listVariants()) {
      const [name, material] = [names.get(variant), mapping.getMaterial()];
      if (name !== undefined && material) materials.set(name, material);
    }
  }
  return materials;
}
