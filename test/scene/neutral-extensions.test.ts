// There is one lighting model, so an extension that has no effect must change no byte.
import { SceneNode, sphereGeometry } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { lamp, map, sun } from './light.js';
import { FRONT, group, openStage, square } from './stage.js';

const [FULL, EMPTY] = [map(255, 255, 255, 255), map(0, 0, 0, 0)];
const varied = (seed) => ({
  texture: { width: 4, height: 4, data: Uint8Array.from({ length: 64 }, (_, i) => (i * i * seed + 40 * i) % 256) },
});

const NEUTRAL = {
  'default factors': { ior: 1.5, specular: 1, clearcoat: 0, sheenColor: [0, 0, 0], iridescence: 0, anisotropy: 0 },
  'settings of lobes that are off': { clearcoatRoughness: 0.3, sheenRoughness: 0.5, thickness: 1, dispersion: 2 },
  'a full specular map': { specularMap: FULL },
  'a white specular colour map': { specularColorMap: FULL },
  'an empty clearcoat map': { clearcoat: 1, clearcoatRoughness: 0.3, clearcoatMap: EMPTY },
  'a black sheen map': { sheenColor: [1, 1, 1], sheenRoughness: 0.5, sheenColorMap: EMPTY },
  'an empty iridescence map': { iridescence: 1, iridescenceMap: EMPTY },
  'a film without thickness': { iridescence: 1, iridescenceThickness: [0, 0] },
  'an anisotropy map without strength': { anisotropy: 1, anisotropyMap: map(255, 128, 0, 255) },
  'an empty transmission map': { transmission: 1, thickness: 0.5, transmissionMap: EMPTY },
  'an empty diffuse transmission map': { diffuseTransmission: 1, diffuseTransmissionMap: EMPTY },
};

const MATERIALS = [
  { color: [0.8, 0.3, 0.1, 1], roughness: 0.3 },
  { color: [0.9, 0.7, 0.3, 1], metallic: 1, roughness: 0.7 },
  { metallic: 1, roughness: 1, colorMap: varied(3), metallicRoughnessMap: varied(5), occlusionMap: varied(7) },
  { metallic: 0.5, roughness: 0.1, emissive: [0.2, 0.1, 0], normalMap: varied(11), normalScale: 0.2 },
];

const environmentMap = {
  width: 16,
  height: 8,
  data: Float32Array.from({ length: 384 }, (_, i) => ((i * i) % 23) / 12),
};
const lamps = () => [sun([1, 2, 3], 1.5), lamp({ type: 'point', intensity: 2, color: [1, 0.5, 0.2] }, [-1, 0, 1.5])];

describe.each([
  ['the studio', () => [], {}],
  ['the studio and a coloured ambient light', () => [], { environment: 0.7, ambient: [0.1, 0.2, 0.3] }],
  ['a panorama', () => [], { environmentMap }],
  ['lamps', lamps, { environment: 0 }],
  ['lamps and the studio, with shadows', lamps, { shadows: true }],
])('under %s', (_, lights, options) => {
  it('a material keeps its bytes with each extension that has no effect', async () => {
    const { draw } = await openStage(64);
    const geometry = sphereGeometry();
    async function balls(extension) {
      const nodes = MATERIALS.map((material, i) => {
        const translation = [(i & 1) * 0.9 - 0.45, (i >> 1) * 0.9 - 0.45, 0];
        return new SceneNode({ parts: [{ geometry, material: { ...material, ...extension } }], translation });
      });
      const blocker = square({}, { translation: [0.2, 0.4, 0.9], scale: [0.4, 0.4, 0.4] });
      return draw(group(...nodes, blocker, ...lights()), FRONT, options);
    }
    async function changedBytes(extension) {
      // Glass casts a paler shadow by its factor alone, so that is left out.
      const common = { castsShadow: !extension.transmission };
      const [plain, extended] = [await balls(common), await balls({ ...common, ...extension })];
      expect(plain.colors().length).toBeGreaterThan(500);
      return extended.color.filter((level, i) => level !== plain.color[i]).length;
    }

    expect(await changedBytes({ clearcoat: 1 })).toBeGreaterThan(500);
    for (const [name, extension] of Object.entries(NEUTRAL)) expect.soft(await changedBytes(extension), name).toBe(0);
  });
});
