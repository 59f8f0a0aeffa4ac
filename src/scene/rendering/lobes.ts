// Checks a material's extension fields, and fills in their defaults.
import { checkFinite, checkRange, checkVector } from '../../common/check.js';
import type { Material } from '../graph/types.js';

const LARGE = 1e30;

/** The default, the least and the greatest value. */
const NUMBERS = {
  specular: [1, 0, 1],
  clearcoat: [0, 0, 1],
  clearcoatRoughness: [0, 0, 1],
  clearcoatNormalScale: [1, -LARGE, LARGE],
  sheenRoughness: [0, 0, 1],
  iridescence: [0, 0, 1],
  iridescenceIor: [1.3, 1, LARGE],
  anisotropy: [0, 0, 1],
  transmission: [0, 0, 1],
  thickness: [0, 0, LARGE],
  attenuationDistance: [Infinity, 1 / LARGE, Infinity],
  dispersion: [0, 0, LARGE],
  diffuseTransmission: [0, 0, 1],
} as const;

const COLORS = {
  specularColor: [1, 1, 1],
  sheenColor: [0, 0, 0],
  attenuationColor: [1, 1, 1],
  diffuseTransmissionColor: [1, 1, 1],
} as const;

/** The factor that each map has no effect without. */
const FACTORS = {
  specularMap: 'specular',
  specularColorMap: 'specular',
  clearcoatMap: 'clearcoat',
  clearcoatRoughnessMap: 'clearcoat',
  clearcoatNormalMap: 'clearcoat',
  sheenColorMap: 'sheen',
  sheenRoughnessMap: 'sheen',
  iridescenceMap: 'iridescence',
  iridescenceThicknessMap: 'iridescence',
  anisotropyMap: 'anisotropy',
  transmissionMap: 'transmission',
  thicknessMap: 'transmission',
  diffuseTransmissionMap: 'diffuseTransmission',
  diffuseTransmissionColorMap: 'diffuseTransmission',
} as const;

export type LobeMapName = keyof typeof FACTORS;
export const LOBE_MAPS = Object.keys(FACTORS) as LobeMapName[];

/** Under the names of the core's record. */
export interface Lobes {
  numbers: Record<keyof typeof NUMBERS | 'ior' | 'anisotropyRotation' | 'thinnestFilm' | 'thickestFilm', number>;
  colors: Record<keyof typeof COLORS, ArrayLike<number>>;
  /** The maps that the material has, and that have an effect. */
  maps: LobeMapName[];
  hasSheen: boolean;
  /** Whether it differs from the plain metallic-roughness model. */
  hasEffect: boolean;
}

const FIELDS = [
  ...Object.keys(NUMBERS),
  ...Object.keys(COLORS),
  ...LOBE_MAPS,
  'ior',
  'anisotropyRotation',
  'iridescenceThickness',
];

export const namesLobes = (material: Material): boolean =>
  FIELDS.some((name) => material[name as keyof Material] !== undefined);

function mapValues<Name extends string, From, To>(
  table: Record<Name, From>,
  change: (name: Name, entry: From) => To,
): Record<Name, To> {
  return Object.fromEntries(
    Object.entries<From>(table).map(([name, entry]) => [name, change(name as Name, entry)]),
  ) as Record<Name, To>;
}

export function lobesOf(material: Material): Lobes {
  const { ior = 1.5, anisotropyRotation = 0, iridescenceThickness = [100, 400] } = material;
  checkVector('iridescenceThickness', iridescenceThickness, 2);
  const numbers = {
    ...mapValues(NUMBERS, (name, [usual, least, greatest]) =>
      checkRange(name, material[name] ?? usual, least, greatest),
    ),
    // An index of 0 stands for an infinite one.
    ior: ior === 0 ? 1e6 : checkRange('ior', ior, 1, 1e6),
    anisotropyRotation: checkFinite('anisotropyRotation', anisotropyRotation) % (2 * Math.PI),
    thinnestFilm: iridescenceThickness[0],
    thickestFilm: iridescenceThickness[1],
  };
  const colors = mapValues(COLORS, (name, usual) => checkVector<ArrayLike<number>>(name, material[name] ?? usual, 3));
  const differs = (color: ArrayLike<number>, usual: number): boolean => [0, 1, 2].some((i) => color[i] !== usual);
  const factors = { ...numbers, sheen: Number(differs(colors.sheenColor, 0)) };
  const maps = LOBE_MAPS.filter((name) => material[name] && factors[FACTORS[name]] > 0);
  const hasLayer = Object.values(FACTORS).some((name) => name !== 'specular' && factors[name] > 0);
  const hasDefaultF0 = numbers.ior === 1.5 && numbers.specular === 1 && !differs(colors.specularColor, 1);
  return {
    numbers,
    colors,
    maps,
    hasSheen: factors.sheen > 0,
    hasEffect: hasLayer || !hasDefaultF0 || maps.length > 0,
  };
}
