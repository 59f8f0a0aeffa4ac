// Converts specular-glossiness materials to metallic-roughness.
import type { PBRSpecularGlossiness } from '@gltf-transform/extensions';
import type { Material, MaterialMap, TextureData } from 'rastrum';
import { clamp } from './clamp.js';
import { createSrgbTables } from './srgb.js';

/** What a non-metal reflects, head on. */
const DIELECTRIC = 0.04;

const brightness = (c: number[]) => Math.sqrt(0.299 * c[0] * c[0] + 0.587 * c[1] * c[1] + 0.114 * c[2] * c[2]);

/** Finds the metalness that reflects as much light, diffusely and specularly, and writes its base colour's rgb. */
function solve(diffuse: number[], specular: number[], color: number[]): number {
  const diffuseScale = (1 - Math.max(specular[0], specular[1], specular[2])) / (1 - DIELECTRIC);
  const shine = brightness(specular);
  const b = brightness(diffuse) * diffuseScale + shine - 2 * DIELECTRIC;
  const c = DIELECTRIC - shine;
  const metallic = c >= 0 ? 0 : clamp((Math.sqrt(b * b - 4 * DIELECTRIC * c) - b) / (2 * DIELECTRIC));
  for (let i = 0; i < 3; i++) {
    const asDielectric = (diffuse[i] * diffuseScale) / Math.max(1 - metallic, 1e-6);
    const asMetal = (specular[i] - DIELECTRIC * (1 - metallic)) / Math.max(metallic, 1e-6);
    color[i] = clamp(asDielectric + (asMetal - asDielectric) * metallic * metallic);
  }
  return metallic;
}

const placementOf = (map: MaterialMap) => JSON.stringify([map.uvSet, map.transform]);

export function fromSpecularGlossiness(
  source: PBRSpecularGlossiness,
  diffuseMap: MaterialMap | undefined,
  specularMap: MaterialMap | undefined,
): Material {
  const diffuse = source.getDiffuseFactor();
  const specular = [...source.getSpecularFactor(), clamp(source.getGlossinessFactor())];
  const placing = diffuseMap ?? specularMap;
  if (!placing) {
    const color = [...diffuse];
    return { color, metallic: solve(diffuse, specular, color), roughness: 1 - specular[3] };
  }
  if (specularMap && placementOf(specularMap) !== placementOf(placing)) {
    // Maps that lie differently on the surface cannot be mixed texel by texel, so each is converted alone.
    const { roughness } = bake(diffuse, specular, undefined, specularMap.texture);
    return { color: diffuse, metallic: 0, roughness: 1, metallicRoughnessMap: { ...specularMap, texture: roughness } };
  }
  const { color, roughness } = bake(diffuse, specular, diffuseMap?.texture, specularMap?.texture);
  return {
    color: [1, 1, 1, diffuse[3]],
    metallic: 1,
    roughness: 1,
    colorMap: { ...placing, texture: color },
    metallicRoughnessMap: { ...placing, texture: roughness },
  };
}

const WHITE: TextureData = { width: 1, height: 1, data: Uint8Array.of(255, 255, 255, 255) };

function bake(diffuseFactor: number[], specularFactor: number[], diffuseMap = WHITE, specularMap = WHITE) {
  const { linearOfByte, toByte } = createSrgbTables();
  const width = Math.max(diffuseMap.width, specularMap.width);
  const height = Math.max(diffuseMap.height, specularMap.height);
  const colors = new Uint8Array(width * height * 4);
  const roughnesses = new Uint8Array(colors.length).fill(255);
  const [diffuse, specular, color] = [0, 1, 2].map(() => [0, 0, 0]);

  /** Writes the nearest texel's linear rgb times a factor, and returns its alpha byte. */
  function sample(map: TextureData, x: number, y: number, factor: number[], rgb: number[]): number {
    const at = (Math.floor((y * map.height) / height) * map.width + Math.floor((x * map.width) / width)) * 4;
    for (let i = 0; i < 3; i++) rgb[i] = linearOfByte[map.data[at + i]] * factor[i];
    return map.data[at + 3];
  }

  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      colors[at + 3] = sample(diffuseMap, x, y, diffuseFactor, diffuse);
      const glossiness = sample(specularMap, x, y, specularFactor, specular) * specularFactor[3];
      roughnesses[at + 1] = 255 - Math.round(glossiness);
      roughnesses[at + 2] = Math.round(solve(diffuse, specular, color) * 255);
      for (let i = 0; i < 3; i++) colors[at + i] = toByte(color[i]);
    }
  }
  const sampled = { ...(diffuseMap === WHITE ? specularMap : diffuseMap), width, height };
  return { color: { ...sampled, data: colors }, roughness: { ...sampled, data: roughnesses } };
}
