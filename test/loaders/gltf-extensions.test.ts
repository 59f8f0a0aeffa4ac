import type { Material, MaterialMap } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { GltfFile, numbers, pixelPng } from './gltf-file.js';

/** The extension, what the file says, and what the material then has. */
const FACTORS: [string, object, Material][] = [
  ['clearcoat', { clearcoatFactor: 0.5, clearcoatRoughnessFactor: 0.25 }, { clearcoat: 0.5, clearcoatRoughness: 0.25 }],
  [
    'sheen',
    { sheenColorFactor: [1, 0.5, 0], sheenRoughnessFactor: 0.75 },
    { sheenColor: [1, 0.5, 0], sheenRoughness: 0.75 },
  ],
  ['specular', { specularFactor: 0.5, specularColorFactor: [9, 1, 0] }, { specular: 0.5, specularColor: [9, 1, 0] }],
  ['ior', { ior: 2.42 }, { ior: 2.42 }],
  ['ior', { ior: 0 }, { ior: 0 }],
  [
    'iridescence',
    { iridescenceFactor: 1, iridescenceIor: 1.8, iridescenceThicknessMinimum: 50, iridescenceThicknessMaximum: 900 },
    { iridescence: 1, iridescenceIor: 1.8, iridescenceThickness: [50, 900] },
  ],
  ['anisotropy', { anisotropyStrength: 0.5, anisotropyRotation: -2 }, { anisotropy: 0.5, anisotropyRotation: -2 }],
  ['transmission', { transmissionFactor: 0.5 }, { transmission: 0.5 }],
  [
    'volume',
    { thicknessFactor: 3, attenuationColor: [0, 0.5, 1], attenuationDistance: 7 },
    { thickness: 3, attenuationColor: [0, 0.5, 1], attenuationDistance: 7 },
  ],
  ['dispersion', { dispersion: 5 }, { dispersion: 5 }],
  [
    'diffuse_transmission',
    { diffuseTransmissionFactor: 0.25, diffuseTransmissionColorFactor: [0, 1, 0] },
    { diffuseTransmission: 0.25, diffuseTransmissionColor: [0, 1, 0] },
  ],
  // Defaults.
  ['specular', {}, { specular: 1, specularColor: [1, 1, 1] }],
  ['ior', {}, { ior: 1.5 }],
  ['iridescence', {}, { iridescence: 0, iridescenceIor: 1.3, iridescenceThickness: [100, 400] }],
  ['volume', {}, { thickness: 0, attenuationColor: [1, 1, 1], attenuationDistance: undefined }],
  // Values that the specifications forbid.
  ['ior', { ior: 0.5 }, { ior: 1 }],
  ['sheen', { sheenColorFactor: [2, -1], sheenRoughnessFactor: 'soft' }, { sheenColor: [1, 0, 0], sheenRoughness: 0 }],
  ['volume', { thicknessFactor: -1, attenuationDistance: 0 }, { thickness: 0, attenuationDistance: undefined }],
];

const MAPS = Object.entries({
  clearcoat: ['clearcoat', 'clearcoatRoughness', 'clearcoatNormal'],
  sheen: ['sheenColor', 'sheenRoughness'],
  specular: ['specular', 'specularColor'],
  iridescence: ['iridescence', 'iridescenceThickness'],
  anisotropy: ['anisotropy'],
  transmission: ['transmission'],
  volume: ['thickness'],
  diffuse_transmission: ['diffuseTransmission', 'diffuseTransmissionColor'],
}).flatMap(([extension, maps]) => maps.map((map) => [map, `KHR_materials_${extension}`]));

describe("glTF's material extensions", () => {
  it.each(FACTORS)('reads %s from %j, also if it is required', async (name, content, expected) => {
    const file = new GltfFile();
    file.extend(file.material, `KHR_materials_${name}`, content);
    file.json.extensionsRequired = file.json.extensionsUsed;
    expect(await file.load()).toMatchObject({ material: expected, warnings: [] });
  });

  it.each(MAPS)('reads the %s map with its UV set and transform, and checks its index', async (name, extension) => {
    const file = new GltfFile();
    file.files['map.png'] = pixelPng(1, 2, 3, 4);
    const info = { ...file.texture('map.png'), texCoord: 1, extensions: {} };
    file.extend(info, 'KHR_texture_transform', { offset: [5, 6], scale: [2, 3] });
    file.extend(file.material, extension, { [`${name}Texture`]: info });
    const map = ((await file.load()).material as Record<string, MaterialMap>)[`${name}Map`];
    expect([numbers(map.texture.data), map.uvSet, numbers(map.transform)]).toEqual([
      [1, 2, 3, 4],
      1,
      [2, 0, 0, 3, 5, 6],
    ]);
    expect((await file.load({ maps: 'color' })).reads).toEqual([]);
    info.index = 1;
    await expect(file.load()).rejects.toThrow(`${name}Texture.index is 1, but the file has 1 textures`);
  });

  it("reads the scale of the coat's normal map", async () => {
    const file = new GltfFile();
    const clearcoatNormalTexture = { ...file.texture(pixelPng(0, 0, 0, 0)), scale: 0.25 };
    file.extend(file.material, 'KHR_materials_clearcoat', { clearcoatNormalTexture });
    expect((await file.load()).material.clearcoatNormalScale).toBe(0.25);
  });

  it('leaves them off an unlit material', async () => {
    const file = new GltfFile();
    file.extend(file.material, 'KHR_materials_transmission', { transmissionFactor: 1 });
    file.extend(file.material, 'KHR_materials_unlit', {});
    expect((await file.load()).material.transmission).toBeUndefined();
  });
});

describe('glTF variants', () => {
  function withVariants(names: (string | undefined)[], mappings: object[]) {
    const file = new GltfFile();
    file.json.materials.push({ name: 'first' }, { name: 'second' });
    file.extend(file.json, 'KHR_materials_variants', { variants: names.map((name) => ({ name })) });
    file.extend(file.primitive, 'KHR_materials_variants', { mappings });
    return file;
  }

  it('gives a part its material in each variant that changes it', async () => {
    const file = withVariants(
      ['red', 'plain', '__proto__', 'same', 'red', undefined],
      [
        { material: 1, variants: [0, 2] },
        { material: 0, variants: [3] },
        { material: 2, variants: [4, 5] },
      ],
    );
    const { variants, parts, material, warnings } = await file.load();
    expect([variants, warnings]).toEqual([['red', 'plain', '__proto__', 'same', 'red 4', '5'], []]);
    const names = variants?.map((name) => parts[0].variants?.[name]?.name);
    expect(names).toEqual(['first', undefined, 'first', '', 'second', 'second']);
    expect(parts[0].variants?.same).toBe(material);
  });

  it('finds UV sets that serve every variant', async () => {
    const file = withVariants(['a'], [{ material: 1, variants: [0] }]);
    file.primitive.attributes.TEXCOORD_2 = file.accessor('VEC2', [2, 2, 2, 2, 2, 2]);
    file.primitive.attributes.TEXCOORD_3 = file.accessor('VEC2', [3, 3, 3, 3, 3, 3]);
    const texture = file.texture(pixelPng(0, 0, 0, 0));
    file.material.normalTexture = { ...texture, texCoord: 3 };
    file.json.materials[1].normalTexture = { ...texture, texCoord: 2 };
    const { parts, geometry, material } = await file.load();
    expect([geometry.uvs?.[0], geometry.uvs1?.[0]]).toEqual([2, 3]);
    expect([parts[0].variants?.a.normalMap?.uvSet, material.normalMap?.uvSet]).toEqual([0, 1]);
  });

  it('reads the images of only the variants that are wanted, and still names all', async () => {
    const file = withVariants(
      ['a', 'b'],
      [1, 2].map((material) => ({ material, variants: [material - 1] })),
    );
    file.json.materials[1].normalTexture = file.texture('a.png');
    file.json.materials[2].normalTexture = file.texture('b.png');
    expect((await file.load()).reads).toEqual(['a.png', 'b.png']);
    expect(await file.load({ variants: ['b'] })).toMatchObject({ reads: ['b.png'], variants: ['a', 'b'] });
  });

  it.each([
    [{ material: 3, variants: [0] }, 'mappings[0].material is 3, but the file has 3 materials'],
    [{ variants: [0] }, 'mappings[0].material is undefined'],
    [{ material: 1, variants: [1] }, 'mappings[0].variants[0] is 1, but the file has 1'],
  ])('refuses the mapping %j', async (mapping, message) => {
    await expect(withVariants(['a'], [mapping]).load()).rejects.toThrow(message);
  });
});
