import { describe, expect, it } from 'vitest';
import { GltfFile, numbers, pixelPng } from './gltf-file.js';

const RED = pixelPng(255, 0, 0, 255);

describe('glTF materials', () => {
  it("has glTF's defaults, with or without a material", async () => {
    const file = new GltfFile();
    const defaults = { metallic: 1, roughness: 1, alphaMode: 'opaque' };
    expect((await file.load()).material).toMatchObject(defaults);
    delete file.primitive.material;
    expect((await file.load()).material).toMatchObject(defaults);
  });

  it('reads factors, alpha, emissive strength and transmission', async () => {
    const file = new GltfFile();
    Object.assign(file.material, {
      alphaMode: 'MASK',
      alphaCutoff: 0.25,
      doubleSided: true,
      emissiveFactor: [1, 0.5, 0],
    });
    file.material.pbrMetallicRoughness = {
      baseColorFactor: [1, 0, 0, 0.5],
      metallicFactor: 0.25,
      roughnessFactor: 1.5,
    };
    file.extend(file.material, 'KHR_materials_emissive_strength', { emissiveStrength: 4 });
    file.extend(file.material, 'KHR_materials_transmission', {
      transmissionFactor: 0.5,
      transmissionTexture: file.texture(pixelPng(51, 0, 0, 255)),
    });
    expect((await file.load()).material).toMatchObject({
      color: [1, 0, 0, 0.5],
      metallic: 0.25,
      roughness: 1,
      alphaMode: 'mask',
      alphaCutoff: 0.25,
      doubleSided: true,
      emissive: [4, 2, 0],
      transmission: 0.5,
    });
  });

  it('reads samplers, and decodes an image once', async () => {
    const file = new GltfFile();
    file.json.samplers = [{ magFilter: 9728, minFilter: 9985, wrapS: 33071, wrapT: 33648 }];
    const shared = file.texture(RED, 0);
    file.material.pbrMetallicRoughness = {
      baseColorTexture: { index: file.json.textures.push({ source: 0 }) - 1 },
      metallicRoughnessTexture: shared,
    };
    file.material.occlusionTexture = shared;
    const { colorMap, occlusionMap, metallicRoughnessMap } = (await file.load()).material;
    expect(occlusionMap?.texture).toMatchObject({
      magFilter: 'nearest',
      minFilter: 'linear-mipmap-nearest',
      wrapS: 'clamp',
      wrapT: 'mirror',
    });
    expect(colorMap?.texture.wrapS).toBe('repeat');
    expect(metallicRoughnessMap?.texture).toBe(occlusionMap?.texture);
    expect(colorMap?.texture.data).toBe(occlusionMap?.texture.data);
  });

  it('transforms texture coordinates, from any set', async () => {
    const file = new GltfFile();
    file.primitive.attributes.TEXCOORD_3 = file.accessor('VEC2', [1, 2, 3, 4, 5, 6]);
    file.material.normalTexture = file.texture(RED);
    file.extend(file.material.normalTexture, 'KHR_texture_transform', {
      offset: [5, 6],
      scale: [2, 3],
      rotation: Math.PI / 2,
      texCoord: 3,
    });
    const { material, geometry } = await file.load();
    expect(numbers(material.normalMap?.transform)).toEqual([0, -2, 3, 0, 5, 6]);
    expect(material.normalMap?.uvSet).toBe(1);
    expect(numbers(geometry.uvs1)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it('fetches only the images that will be drawn', async () => {
    const file = new GltfFile();
    file.material.pbrMetallicRoughness = { baseColorTexture: file.texture('my%20paint.png') };
    file.material.normalTexture = file.texture('100%.png');
    file.json.materials.push({ normalTexture: file.texture('unused.png') });
    expect((await file.load()).reads).toEqual(['my paint.png', '100%.png']);
    expect((await file.load({ maps: 'color' })).reads).toEqual(['my paint.png']);
    expect((await file.load({ maps: 'none' })).reads).toEqual([]);
    file.extend(file.material, 'KHR_materials_unlit', {});
    expect(await file.load()).toMatchObject({ reads: ['my paint.png'], material: { shading: 'unlit' } });
  });

  it('warns of missing, broken and absent images, and goes on', async () => {
    const file = new GltfFile();
    file.files['cut.png'] = RED.subarray(0, 40);
    Object.assign(file.material, {
      emissiveFactor: [1, 1, 1],
      emissiveTexture: file.texture('gone.png'),
      normalTexture: file.texture('cut.png'),
    });
    file.material.occlusionTexture = { index: file.json.textures.push({}) - 1 };
    const { warnings, material } = await file.load();
    expect(warnings.sort()).toEqual(
      [/no image/, /cut\.png.*cut short/, /gone\.png.*not found/].map((line): unknown => expect.stringMatching(line)),
    );
    expect(material).toMatchObject({ emissive: [0, 0, 0], normalMap: undefined });
  });

  it.each(['EXT_texture_webp', 'KHR_texture_basisu'])('takes the image that %s names', async (name) => {
    const file = new GltfFile();
    file.material.normalTexture = file.texture('fallback');
    file.extend(file.json.textures[0], name, { source: file.json.images.push({ uri: 'preferred' }) - 1 });
    file.files.preferred = pixelPng(1, 2, 3, 4);
    expect((await file.load()).reads).toEqual(['preferred']);
  });

  it('converts specular-glossiness factors', async () => {
    const file = new GltfFile();
    const convert = async (diffuseFactor: number[], specularFactor: number[]) => {
      file.extend(file.material, 'KHR_materials_pbrSpecularGlossiness', {
        diffuseFactor,
        specularFactor,
        glossinessFactor: 0.75,
      });
      const { color = [], metallic = NaN, roughness = NaN } = (await file.load()).material;
      return numbers([...Array.from(color), metallic, roughness]);
    };
    expect(await convert([0.5, 0.25, 0, 0.5], [0.04, 0.04, 0.04])).toEqual([0.5, 0.25, 0, 0.5, 0, 0.25]);
    expect(await convert([0, 0, 0, 1], [1, 0.75, 0.25])).toEqual([1, 0.75, 0.25, 1, 1, 0.25]);
  });

  it('converts specular-glossiness maps', async () => {
    const file = new GltfFile();
    file.extend(file.material, 'KHR_materials_pbrSpecularGlossiness', {
      diffuseTexture: file.texture(pixelPng(0, 0, 0, 99)),
      specularGlossinessTexture: file.texture(pixelPng(250, 200, 90, 55)),
    });
    const { colorMap, metallicRoughnessMap } = (await file.load()).material;
    expect(numbers(colorMap?.texture.data)).toEqual([250, 200, 90, 99]);
    expect(numbers(metallicRoughnessMap?.texture.data).slice(1, 3)).toEqual([200, 255]);
  });
});
