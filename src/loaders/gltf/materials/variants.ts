// KHR_materials_variants: named sets of materials.
import type { GLTF } from '@gltf-transform/core';
import type { Steps } from '../../../common/pace.js';
import { forEach } from '../../steps.js';
import { extensionOf } from '../extensions.js';

const VARIANTS = 'KHR_materials_variants';

/** Variants are chosen by name, so one whose name is missing or taken gets its number. */
export function* nameVariants(json: GLTF.IGLTF): Steps<string[]> {
  const taken = new Set<string>();
  yield* forEach(extensionOf<{ variants?: { name?: string }[] }>(json, VARIANTS)?.variants, (variant, number) => {
    let name = String(variant.name || number);
    while (taken.has(name)) name += ` ${number}`;
    taken.add(name);
  });
  return [...taken];
}

/** A primitive's material in each variant that changes it. Variants without a name are not wanted. */
export function* variantMaterials(
  primitive: GLTF.IMeshPrimitive,
  names: readonly (string | undefined)[],
): Steps<Map<string, number>> {
  const materials = new Map<string, number>();
  type Mappings = { mappings?: { material: number; variants: number[] }[] };
  for (const { material, variants } of extensionOf<Mappings>(primitive, VARIANTS)?.mappings ?? []) {
    yield* forEach(variants, (variant) => names[variant] !== undefined && materials.set(names[variant], material));
    yield;
  }
  return materials;
}
