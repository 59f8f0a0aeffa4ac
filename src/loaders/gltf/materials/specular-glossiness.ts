// Converts specular-glossiness materials to metallic-roughness.
import type { Material, MaterialMap, TextureData } from 'rastrum';
import { memoize, remembered } from '../../../common/memoize.js';
import type { Steps } from '../../../common/pace.js';
import { createSrgbTables } from '../../srgb.js';
import type { LimitCounter } from '../limits.js';
import type { OpenFile } from '../resources.js';
import { clamp } from './lobes.js';

export interface Glossy {
  /** rgba. */
  diffuse: number[];
  /** rgb, then the glossiness. */
  specular: number[];
}

type Baked = Record<'color' | 'roughness', TextureData>;

const DIELECTRIC_F0 = 0.04;

const brightness = (c: number[]) => Math.sqrt(0.299 * c[0] * c[0] + 0.587 * c[1] * c[1] + 0.114 * c[2] * c[2]);

/** Finds the metalness that reflects as much light, diffusely and specularly, and writes its base colour's rgb. */
function solve(diffuse: number[], specular: number[], color: number[]): number {
  const diffuseScale = (1 - Math.max(specular[0], specular[1], specular[2])) / (1 - DIELECTRIC_F0);
  const shine = brightness(specular);
  const b = brightness(diffuse) * diffuseScale + shine - 2 * DIELECTRIC_F0;
  const c = DIELECTRIC_F0 - shine;
  const metallic = c >= 0 ? 0 : clamp((Math.sqrt(b * b - 4 * DIELECTRIC_F0 * c) - b) / (2 * DIELECTRIC_F0));
  for (let i = 0; i < 3; i++) {
    const asDielectric = (diffuse[i] * diffuseScale) / Math.max(1 - metallic, 1e-6);
    const asMetal = (specular[i] - DIELECTRIC_F0 * (1 - metallic)) / Math.max(metallic, 1e-6);
    color[i] = clamp(asDielectric + (asMetal - asDielectric) * metallic * metallic);
  }
  return metallic;
}

const placementOf = (map: MaterialMap) => JSON.stringify([map.uvSet, map.transform]);

type GlossyConverter = (factors: Glossy, diffuseMap?: MaterialMap, specularMap?: MaterialMap) => Promise<Material>;

/** Materials with the same factors and textures get the same converted textures. */
export function createGlossyConverter({ limits, context }: OpenFile): GlossyConverter {
  const known = new Map<string, Promise<Baked>>();
  let nextId = 0;
  const idOf = memoize<TextureData | undefined, number>(() => nextId++);
  function baked(factors: Glossy, diffuse?: TextureData, specular?: TextureData): Promise<Baked> {
    const key = [...factors.diffuse.slice(0, 3), ...factors.specular, idOf(diffuse), idOf(specular)].join();
    return remembered(known, key, () => context.budget.run(bake(factors, limits, diffuse, specular)));
  }

  return async (factors, diffuseMap, specularMap) => {
    const { diffuse, specular } = factors;
    const placing = diffuseMap ?? specularMap;
    if (!placing) {
      const color = [...diffuse];
      return { color, metallic: solve(diffuse, specular, color), roughness: 1 - specular[3] };
    }
    if (specularMap && placementOf(specularMap) !== placementOf(placing)) {
      // Maps with different UV sets or transforms cannot be combined texel by texel, so each is converted alone.
      context.warn("a material's specular colour was left out: its map lies differently from the diffuse one");
      const { roughness } = await baked(factors, undefined, specularMap.texture);
      return {
        color: diffuse,
        metallic: 0,
        roughness: 1,
        metallicRoughnessMap: { ...specularMap, texture: roughness },
      };
    }
    const { color, roughness } = await baked(factors, diffuseMap?.texture, specularMap?.texture);
    return {
      color: [1, 1, 1, diffuse[3]],
      metallic: 1,
      roughness: 1,
      colorMap: { ...placing, texture: color },
      metallicRoughnessMap: { ...placing, texture: roughness },
    };
  };
}

const WHITE: TextureData = { width: 1, height: 1, data: Uint8Array.of(255, 255, 255, 255) };

function* bake(factors: Glossy, limits: LimitCounter, diffuseMap = WHITE, specularMap = WHITE): Steps<Baked> {
  const { linearOfByte, toByte } = createSrgbTables();
  const width = Math.max(diffuseMap.width, specularMap.width);
  const height = Math.max(diffuseMap.height, specularMap.height);
  limits.add('bytes of converted textures', width * height * 8, 'a specular-glossiness material');
  const colors = new Uint8Array(width * height * 4);
  const roughnesses = new Uint8Array(colors.length);
  const [diffuse, specular, color] = [0, 1, 2].map(() => [0, 0, 0]);

  /** Writes the nearest texel's linear rgb times a factor, and returns its alpha byte. */
  function sample(map: TextureData, x: number, y: number, factor: number[], rgb: number[]): number {
    const at = (Math.floor((y * map.height) / height) * map.width + Math.floor((x * map.width) / width)) * 4;
    for (let i = 0; i < 3; i++) rgb[i] = linearOfByte[map.data[at + i]] * factor[i];
    return map.data[at + 3];
  }

  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      colors[at + 3] = sample(diffuseMap, x, y, factors.diffuse, diffuse);
      const glossiness = sample(specularMap, x, y, factors.specular, specular) * factors.specular[3];
      roughnesses[at + 1] = 255 - Math.round(glossiness);
      roughnesses[at + 2] = Math.round(solve(diffuse, specular, color) * 255);
      for (let i = 0; i < 3; i++) colors[at + i] = toByte(color[i]);
      roughnesses[at] = roughnesses[at + 3] = 255;
    }
    yield;
  }
  const sampled = { ...(diffuseMap === WHITE ? specularMap : diffuseMap), width, height };
  return { color: { ...sampled, data: colors }, roughness: { ...sampled, data: roughnesses } };
}
