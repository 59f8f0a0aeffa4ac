// Approximates an MTL material with a metallic-roughness one.
import type { Material } from 'rastrum';
import { srgbToLinear } from '../../common/srgb.js';
import type { Geometry } from '../mesh/geometry.js';
import type { ReadContext } from '../types.js';
import { type Maps, rangeOf } from './maps.js';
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

export const isInvisible = ({ numbers }: MtlMaterial): boolean => isBlack(numbers.get('d')?.slice(0, 1));

function opacityOf({ numbers, maps }: MtlMaterial, context: ReadContext): number {
  const [[opacity], [transparency = 0]] = [numbers.get('d') ?? [], numbers.get('tr') ?? []];
  if (opacity === undefined) {
    if (transparency < 1) return clampUnit(1 - transparency);
    context.warn('"Tr 1" would hide a material, so it was taken to mean opaque');
  } else {
    if (opacity > 0 || !maps.has('map_d')) return clampUnit(opacity);
    context.warn('"d 0" would hide a material that has an opacity map, so only the map counts');
  }
  return 1;
}

/** Clipping each channel by itself would turn an orange lamp white. */
function withinWhite(color: number[]): number[] {
  const peak = Math.max(...color, 1);
  return color.map((value) => value / peak);
}

async function addColorMap(
  material: Material,
  source: MtlMaterial,
  geometries: Geometry[],
  maps: Maps,
  context: ReadContext,
) {
  const color = await maps.loadColors(source.maps.get('map_kd'));
  // Scans carry the same colours in both, and their product would be too dark.
  if (color) for (const geometry of geometries) if (geometry.uvs) geometry.colors = undefined;
  const merged = await maps.withOpacity(color, source.maps.get('map_d'), geometries);
  material.colorMap = merged ?? color;
  const kind = material.colorMap ? await maps.alphaKindOf(material.colorMap.texture.data) : 'opaque';
  if (kind === 'clear' && !merged) {
    context.warn('the alpha of a "map_Kd" image is 0 all over, so it was ignored');
    // By default a material may blend, which would make this one invisible.
    material.alphaMode = 'opaque';
  } else if (kind !== 'opaque')
    material.alphaMode = kind !== 'graded' && (material.color?.[3] ?? 1) === 1 ? 'mask' : 'blend';
}

async function addLightingMaps(material: Material, source: MtlMaterial, maps: Maps, context: ReadContext) {
  const bump = source.maps.get('norm') ?? source.maps.get('map_bump') ?? source.maps.get('bump');
  const normalMap = await maps.load(bump);
  if (bump && normalMap && (await maps.holdsNormals(normalMap.texture.data))) {
    const scale = Number(bump.options.get('bm')?.[0]);
    Object.assign(material, { normalMap, normalScale: (Number.isFinite(scale) ? scale : 1) * rangeOf(bump)[1] });
  } else if (normalMap) context.warn('bump maps that hold heights were left out');
  for (const keyword of UNUSED_MAPS) if (source.maps.has(keyword)) context.warn(`"${keyword}" maps were left out`);
}

/** `geometries` are those that use it. They lose their colours to a colour map. */
export async function convertMaterial(
  name: string,
  source: MtlMaterial,
  geometries: Geometry[],
  maps: Maps,
  context: ReadContext,
): Promise<Material> {
  const { numbers } = source;
  const material: Material = { name, roughness: roughnessOf(source), metallic: clampUnit(numbers.get('pm')?.[0] ?? 0) };

  const alpha = opacityOf(source, context);
  // Maya writes a black Kd beside a map.
  const diffuse = source.maps.has('map_kd') && isBlack(numbers.get('kd')) ? undefined : numbers.get('kd');
  if (diffuse || alpha < 1) material.color = [...toLinear(diffuse ?? [1]), alpha];

  if (context.maps !== 'none') {
    await addColorMap(material, source, geometries, maps, context);
    material.emissiveMap = await maps.loadColors(source.maps.get('map_ke'));
  }
  if (context.maps === 'all') await addLightingMaps(material, source, maps, context);

  const emissive = numbers.get('ke');
  const lacksItsMap = source.maps.has('map_ke') && !material.emissiveMap;
  if (emissive && !isBlack(emissive) && !lacksItsMap) material.emissive = toLinear(withinWhite(emissive));
  return material;
}
