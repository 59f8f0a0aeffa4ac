// Turns a material into the uniforms that the core shades it with.
import { checkChoice, checkFinite, checkInteger, checkObject, checkRange } from '../../common/check.js';
import type { MaterialUniforms, TextureBinding, ViewUniforms } from './surface/types.js';
import { IDENTITY } from '../graph/transform.js';
import type { Material, Shading } from '../graph/types.js';
import { LOBE_MAPS, type LobeMapName, lobesOf, namesLobes } from './lobes.js';
import type { Uploads } from './uploads.js';

export const WHITE = [1, 1, 1, 1];
export const DEFAULT_MATERIAL: Material = { color: [0.6, 0.6, 0.6, 1] };
const BASE_MAPS = ['colorMap', 'metallicRoughnessMap', 'normalMap', 'occlusionMap', 'emissiveMap'] as const;
export const MAP_NAMES = [...BASE_MAPS, ...LOBE_MAPS];
type MapName = (typeof BASE_MAPS)[number] | LobeMapName;

export const MAPS_READ: Record<Shading, readonly MapName[]> = {
  physical: MAP_NAMES,
  lambert: ['colorMap', 'emissiveMap'],
  flat: ['colorMap', 'emissiveMap'],
  unlit: ['colorMap'],
  normals: ['normalMap'],
  depth: [],
};

const ALPHA_MODES = { opaque: 'opaque', mask: 'mask', blend: 'blend' } as const;

export function alphaModeOf({ alphaMode, color = WHITE }: Material): MaterialUniforms['alphaMode'] {
  if (alphaMode !== undefined) return checkChoice('alphaMode', alphaMode, ALPHA_MODES);
  return color[3] < 1 ? 'blend' : 'opaque';
}

export const isBlended = (uniforms: MaterialUniforms): boolean =>
  uniforms.alphaMode === 'blend' || !!uniforms.transmission;

/** Whether it shows what is behind it by looking that up, and not by blending. */
export const isGlass = (uniforms: MaterialUniforms): boolean => !!uniforms.lobes?.numbers.transmission;

/** The caller fills in `modelView` and the pose. */
export function materialUniformsOf(
  material: Material,
  shading: Shading,
  view: ViewUniforms,
  uploads: Uploads,
): MaterialUniforms {
  const mapsRead = checkChoice('shading', shading, MAPS_READ);
  const ownAlphaMode = alphaModeOf(material);
  // A blend of two normals or two depths would mean nothing.
  const showsGeometry = shading === 'normals' || shading === 'depth';
  const alphaMode = showsGeometry && ownAlphaMode === 'blend' ? 'opaque' : ownAlphaMode;

  function upload(name: MapName): TextureBinding | undefined {
    const map = material[name];
    const cutsHoles = name === 'colorMap' && alphaMode === 'mask';
    if (!map || !(cutsHoles || mapsRead.includes(name))) return undefined;
    const isColor = name === 'colorMap' || name === 'emissiveMap' || name.endsWith('ColorMap');
    const texture = uploads.texture(checkObject(`${name}.texture`, map.texture), isColor);
    return { texture, uvSet: checkInteger(`${name}.uvSet`, map.uvSet ?? 0, 0, 1) ? 1 : 0, transform: map.transform };
  }

  const named = shading === 'physical' && namesLobes(material) ? lobesOf(material) : undefined;
  const lobes = named?.hasEffect ? named : undefined;
  const isLambert = shading === 'lambert' || shading === 'flat';
  return {
    view,
    modelView: IDENTITY,
    jointMatrices: undefined,
    morphWeights: undefined,
    shading,
    color: material.color ?? WHITE,
    ignoresVertexColors: false,
    alphaMode,
    alphaCutoff: checkRange('alphaCutoff', material.alphaCutoff ?? 0.5, 0, Infinity),
    metallic: checkRange('metallic', material.metallic ?? 0, 0, 1),
    roughness: checkRange('roughness', material.roughness ?? 0.5, 0, 1),
    emissive: mapsRead.includes('emissiveMap') ? (material.emissive ?? (material.emissiveMap && [1, 1, 1])) : undefined,
    normalScale: checkFinite('normalScale', material.normalScale ?? 1),
    occlusionStrength: checkRange('occlusionStrength', material.occlusionStrength ?? 1, 0, 1),
    transmission: isLambert ? checkRange('transmission', material.transmission ?? 0, 0, 1) : 0,
    lobes,
    lobeMaps: lobes && Object.fromEntries(lobes.maps.map((name) => [name, upload(name)])),
    colorMap: upload('colorMap'),
    metallicRoughnessMap: upload('metallicRoughnessMap'),
    normalMap: upload('normalMap'),
    occlusionMap: upload('occlusionMap'),
    emissiveMap: upload('emissiveMap'),
  };
}
