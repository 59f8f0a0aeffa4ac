// Approximates an MTL material with a metallic-roughness one.
import type { Material } from 'rastrum';
import { srgbToLinear } from '../../srgb.js';
import type { ReadContext } from '../types.js';
import { hasAlpha, isCutOut, isNormalMap, withOpacity, type MapLoader } from './maps.js';
import type { MtlMaterial } from './parse-mtl.js';

const UNUSED_MAPS = ['map_pr', 'map_pm', 'disp'];

const clampUnit = (value: number): number => Math.min(Math.max(value, 0), 1);
const isBlack = (color: number[] | undefined): boolean => color?.every((value) => value <= 0) ?? false;
const toLinear = ([red, green = red, blue = green]: number[]): number[] => [red, green, blue].map(srgbToLinear);

function roughnessOf({ numbers }: MtlMaterial): number {
  const [[roughness], [exponent]] = [numbers.get('pr') ?? [], numbers.get('ns') ?? []];
  if (roughness !== undefined) return clampUnit(roughness);
  if (isBlack(numbers.get('ks'))) return 1;
  // The microfacet lobe as wide as a Blinn-Phong highlight has roughness⁴ = 2 / (exponent + 2).
  return exponent === undefined ? 0.6 : Math.sqrt(Math.sqrt(2 / (Math.max(exponent, 0) + 2)));
}

async function addLightingMaps(material: Material, { maps }: MtlMaterial, loadMap: MapLoader, context: ReadContext) {
  const bump = maps.get('norm') ?? maps.get('map_bump') ?? maps.get('bump');
  const normalMap = await loadMap(bump);
  if (normalMap && isNormalMap(normalMap.texture)) {
    const scale = Number(bump?.options.get('bm')?.[0]);
    Object.assign(material, { normalMap, normalScale: Number.isFinite(scale) ? scale : 1 });
  } else if (normalMap) context.warn('bump maps that hold heights were left out');
  for (const keyword of UNUSED_MAPS) if (maps.has(keyword)) context.warn(`"${keyword}" maps were left out`);
}

export async function convertMaterial(
  name: string,
  source: MtlMaterial,
  loadMap: MapLoader,
  context: ReadContext,
): Promise<Material> {
  const { numbers, maps } = source;
  const material: Material = { name, roughness: roughnessOf(source), metallic: clampUnit(numbers.get('pm')?.[0] ?? 0) };

  // Some exporters write "Tr 1" for opaque, and nobody means a material to be invisible by it.
  const transparency = numbers.get('tr')?.[0] ?? 0;
  const alpha = clampUnit(numbers.get('d')?.[0] ?? (transparency >= 1 ? 1 : 1 - transparency));
  // Maya writes a black Kd beside a map.
  const diffuse = maps.has('map_kd') && isBlack(numbers.get('kd')) ? undefined : numbers.get('kd');
  if (diffuse || alpha < 1) material.color = [...toLinear(diffuse ?? [1]), alpha];

  if (context.maps !== 'none') {
    const color = await loadMap(maps.get('map_kd'));
    const opacity = await loadMap(maps.get('map_d'));
    material.emissiveMap = await loadMap(maps.get('map_ke'));
    material.colorMap = opacity ? withOpacity(color, opacity) : color;
    const texture = material.colorMap?.texture;
    if (texture && hasAlpha(texture)) material.alphaMode = alpha === 1 && isCutOut(texture) ? 'mask' : 'blend';
  }
  if (context.maps === 'all') await addLightingMaps(material, source, loadMap, context);

  const emissive = numbers.get('ke');
  const lacksItsMap = maps.has('map_ke') && !material.emissiveMap;
  if (emissive && !isBlack(emissive) && !lacksItsMap) material.emissive = toLinear(emissive);
  return material;
}
