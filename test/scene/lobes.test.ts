// Expected values follow the formulas of glTF's material extensions.
import { SceneNode, planeGeometry } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { BARE, center, expectLight, lamp, map, sun, toLinear, wall } from './light.js';
import { FRONT, group, openStage, square } from './stage.js';

const BLACK = [0, 0, 0, 1];
const WHITE = [1, 1, 1, 1];
const grey = (light) => [light, light, light];

/** What GGX mirrors of an irradiance of π, with the light and the eye on the normal. */
const highlight = (headOn, alpha, otherAlpha = alpha) => headOn / (4 * alpha * otherAlpha);
const lit = (material, from?) => center(group(wall(material), sun(from)));

describe('specular and ior', () => {
  const gloss = { color: BLACK, roughness: 0.4 };

  it.each([
    [{ ior: 2 }, grey(1 / 9)],
    [{ ior: 1 }, grey(0)],
    [{ specular: 0.5 }, grey(0.02)],
    [{ specularColor: [2, 1, 0] }, [0.08, 0.04, 0]],
    [{ specularMap: map(0, 0, 0, 51) }, grey(0.008)],
    [{ specularColorMap: map(255, 188, 0, 0) }, [0.04, 0.02, 0]],
  ])('%j sets what a non-metal mirrors', async (more, headOn) => {
    const expected = headOn.map((share) => highlight(share, 0.16));
    expectLight(
      await lit({ ...gloss, ...more }),
      expected.map((light) => Math.min(1, light)),
      1.5,
    );
  });

  it('leave a metal as it is', async () => {
    const metal = { color: [0.3, 0.2, 0.1, 1], metallic: 1, roughness: 0.7 };
    expect(await lit({ ...metal, ior: 2, specular: 0.1 })).toEqual(await lit({ ...metal, ior: 1.2 }));
  });

  it('leave Lambert when there is no gloss', async () => {
    expectLight(await lit({ color: [0.8, 0.4, 0.1, 1], specular: 0 }, [3, 0, 4]), [0.64, 0.32, 0.08]);
  });
});

describe('clearcoat', () => {
  const base = { color: BLACK, specular: 0, clearcoat: 1, clearcoatRoughness: 0.5 };

  it('adds a highlight of its own roughness', async () => {
    expectLight(await lit(base), grey(highlight(0.04, 0.25)));
    expectLight(await lit({ ...base, clearcoatMap: map(51, 0, 0, 0) }), grey(highlight(0.008, 0.25)));
    const rough = { ...base, clearcoatRoughness: 1, clearcoatRoughnessMap: map(0, 153, 0, 0) };
    expectLight(await lit(rough), grey(highlight(0.04, 0.36)));
  });

  it('dims what is under it, emission too', async () => {
    expectLight(await center(wall({ ...base, emissive: [1, 0.5, 0] })), [0.96, 0.48, 0]);
  });

  it("has its own normal map, and not the base's", async () => {
    const tilted = map(204, 128, 230, 255);
    expect(await lit({ ...base, normalMap: tilted })).toEqual(await lit(base));
    expect((await lit({ ...base, clearcoatNormalMap: tilted }))[0]).toBeLessThan(30);
  });
});

describe('sheen', () => {
  const cloth = { color: BLACK, specular: 0, sheenColor: [1, 0.5, 0], sheenRoughness: 1 };

  it('follows the Charlie distribution', async () => {
    const cosine = 0.6;
    const halfSine = Math.sqrt((1 - cosine) / 2);
    const light = ((3 / 2) * halfSine * cosine) / (4 * (cosine + 1 - cosine));
    expectLight(await lit(cloth, [4, 0, 3]), [light, light / 2, 0]);
    expectLight(await lit({ ...cloth, sheenColorMap: map(0, 255, 255, 0) }, [4, 0, 3]), [0, light / 2, 0]);
  });

  it('takes from the base what it adds', async () => {
    const white = { color: [1, 1, 1, 1], specular: 0, sheenColor: [1, 1, 1], sheenRoughness: 0.8 };
    expectLight(await center(wall(white), { ...BARE, ambient: grey(0.5) }), grey(0.5));
  });
});

describe('anisotropy', () => {
  const brushed = { color: BLACK, ior: 3, roughness: 0.4, anisotropy: 0.6 };

  it('widens the lobe along the tangent', async () => {
    expectLight(await lit(brushed), grey(highlight(0.25, 0.16, 0.16 + 0.84 * 0.36)), 1.5);
    const [along, across] = [await lit(brushed, [3, 0, 4]), await lit(brushed, [0, 3, 4])];
    expect(along[0] - across[0]).toBeGreaterThan(60);
    expect(await lit({ ...brushed, anisotropyRotation: Math.PI / 2 }, [0, 3, 4])).toEqual(along);
    expect(await lit({ ...brushed, anisotropyMap: map(128, 255, 255, 0) }, [0, 3, 4])).toEqual(along);
  });
});

describe('iridescence', () => {
  const film = (nanometres, more = {}) =>
    lit({ color: BLACK, roughness: 0.4, iridescence: 1, iridescenceThickness: [0, nanometres], ...more });

  it('is nothing without a thickness', async () => {
    expectLight(await film(0), grey(highlight(0.04, 0.16)), 1.5);
    expect(await film(400, { iridescenceThicknessMap: map(255, 0, 255, 255) })).toEqual(await film(0));
  });

  it('cancels green with a quarter wave of the right index, and keeps it with a half wave', async () => {
    const iridescenceIor = Math.sqrt(1.5);
    const quarter = 550 / 4 / iridescenceIor;
    expect(toLinear((await film(quarter, { iridescenceIor }))[1])).toBeLessThan(0.03 * highlight(0.04, 0.16));
    expectLight([(await film(2 * quarter, { iridescenceIor }))[1]], [highlight(0.04, 0.16)], 4);
  });
});

describe('diffuse transmission', () => {
  const leaf = { color: [0.8, 0.4, 0.2, 1], specular: 0, diffuseTransmission: 0.25 };

  it('moves a share of the matt light to the other side', async () => {
    expectLight(await lit(leaf), [0.6, 0.3, 0.15]);
    expectLight(await lit({ ...leaf, diffuseTransmissionColor: [1, 0.5, 0] }, [3, 0, -4]), [0.2, 0.1, 0]);
    expectLight(await lit({ ...leaf, diffuseTransmissionMap: map(0, 0, 0, 102) }, [0, 0, -1]), grey(0.1));
  });
});

describe('glass', () => {
  const glass = { color: WHITE, transmission: 1, roughness: 0, specular: 0 };
  const behind = (color, options = {}) => wall({ shading: 'unlit', color }, { translation: [0, 0, -2], ...options });

  it('tints what is behind it, and keeps back what it mirrors', async () => {
    const through = (more) => center(group(behind([0.5, 0.5, 0.5, 1]), wall({ ...glass, ...more })));
    expectLight(await through({ color: [1, 0.5, 0.2, 1] }), [0.5, 0.25, 0.1]);
    expectLight(await through({ specular: 1 }), grey(0.48));
    expectLight(await through({ transmissionMap: map(51, 0, 0, 0) }), grey(0.1));
    expectLight(await through({ metallic: 1 }), grey(0));
  });

  it('absorbs by its thickness in the world', async () => {
    // The wall is scaled by 2.
    const volume = { ...glass, thickness: 1, attenuationColor: [1, 0.5, 0.25], attenuationDistance: 1 };
    expectLight(await center(group(behind(WHITE), wall(volume))), [1, 0.25, 0.0625]);
  });

  it("shows the frame's background", async () => {
    const background = [0.2, 0.4, 0.8, 1];
    expect(await center(wall(glass), { ...BARE, background })).toEqual([51, 102, 204, 255]);
  });

  it('keeps its tint on a transparent background', async () => {
    const [red, green, blue, alpha] = await center(wall({ ...glass, color: [0.2, 0.2, 1, 1] }));
    expect([red, green, blue, alpha]).toEqual([0, 0, 255, 204]);
    expect((await center(wall(glass)))[3]).toBe(0);
  });

  /** Where the right half of the view starts to be white, seen through a pane that is turned by 45°. */
  async function edges(more) {
    const { draw } = await openStage(200, 8);
    const pane = square({ ...glass, ...more }, { scale: [4, 4, 4] }).rotate(Math.PI / 4, [0, 1, 0]);
    const half = behind(WHITE, { translation: [1, 0, -3] });
    const picture = await draw(group(half, pane), FRONT, { ...BARE, background: BLACK });
    return [0, 1, 2].map((channel) => picture.row(4, channel).findIndex((level) => level > 187));
  }
  const shift = (ior, thickness) => 100 * thickness * Math.sin(Math.PI / 4 - Math.asin(Math.SQRT1_2 / ior));

  it("bends light by Snell's law, unless it is thin", async () => {
    expect(await edges({})).toEqual(grey(100));
    expect(await edges({ thickness: 0.25 })).toEqual(grey(Math.round(100 + shift(1.5, 1))));
  });

  it('bends blue most when it disperses', async () => {
    const expected = [1.25, 1.5, 1.75].map((ior) => Math.round(100 + shift(ior, 1)));
    expect(await edges({ thickness: 0.25, dispersion: 20 })).toEqual(expected);
  });

  it('blurs when it is rough', async () => {
    const { draw } = await openStage(64);
    const half = behind(WHITE, { translation: [1, 0, -3] });
    const between = async (roughness) => {
      const picture = await draw(group(half, wall({ ...glass, roughness })), FRONT, { ...BARE, background: BLACK });
      return picture.row(32).filter((level) => level > 20 && level < 245).length;
    };
    expect(await between(0)).toBeLessThanOrEqual(2);
    expect(await between(0.5)).toBeGreaterThan(12);
  });

  it('only lowers alpha under matt shading, which knows no metal', async () => {
    expect((await center(wall({ ...glass, metallic: 1, shading: 'lambert' })))[3]).toBe(51);
  });

  it('shows blended surfaces behind it once', async () => {
    const veil = wall({ shading: 'unlit', color: [1, 0, 0, 0.5] }, { translation: [0, 0, -1] });
    expectLight(await center(group(behind([0, 0, 1, 1]), veil, wall(glass))), [0.5, 0, 0.5]);
  });
});

describe('triangles smaller than a quad', () => {
  const data = [250, 40, 90, 250, 60, 240, 30, 90, 120, 90, 250, 160, 30, 160, 140, 30];
  const varied = { texture: { width: 2, height: 2, data } };
  const maps = (...names) => Object.fromEntries(names.map((name) => [`${name}Map`, varied]));

  it.each([
    ['specular', { ior: 3, emissive: [0.3, 0.3, 0.3], ...maps('specular', 'specularColor', 'emissive', 'occlusion') }],
    [
      'clearcoat',
      { clearcoat: 1, clearcoatRoughness: 1, ...maps('clearcoat', 'clearcoatRoughness', 'clearcoatNormal') },
    ],
    ['sheen', { sheenColor: [1, 1, 1], sheenRoughness: 1, ...maps('sheenColor', 'sheenRoughness') }],
    ['anisotropy', { anisotropy: 1, ...maps('anisotropy') }],
    [
      'transmission',
      {
        transmission: 1,
        thickness: 1,
        attenuationColor: [1, 0.3, 0.1],
        attenuationDistance: 1,
        ...maps('transmission', 'thickness'),
      },
    ],
    ['diffuse transmission', { diffuseTransmission: 1, ...maps('diffuseTransmission', 'diffuseTransmissionColor') }],
  ])('look as two large ones do, with %s', async (_, lobe) => {
    const { draw } = await openStage(48);
    const material = {
      metallic: 1,
      roughness: 1,
      normalScale: 0.3,
      ...maps('color', 'metallicRoughness', 'normal'),
      ...lobe,
    };
    const cutInto = (segments) =>
      new SceneNode({ parts: [{ geometry: planeGeometry({ size: 2, segments }), material }] });
    const light = () => lamp({ type: 'point', intensity: 3 }, [0.4, 0.2, 1]);
    const [whole, cut] = [
      await draw(group(cutInto(1), light()), FRONT),
      await draw(group(cutInto(37), light()), FRONT),
    ];
    const differences = whole.color.map((level, at) => Math.abs(level - cut.color[at]));
    expect(whole.colors().length).toBeGreaterThan(500);
    expect(Math.max(...differences)).toBeLessThanOrEqual(2);
  });
});

describe('variants', () => {
  it('replace the materials of the parts that have them', async () => {
    const node = wall({ shading: 'unlit', color: [1, 0, 0, 1] });
    node.parts[0].variants = { lawn: { shading: 'unlit', color: [0, 1, 0, 1] } };
    expect(await center(node, { variant: 'lawn' })).toEqual([0, 255, 0, 255]);
    for (const variant of ['sea', 'toString', undefined])
      expect(await center(node, { variant })).toEqual([255, 0, 0, 255]);
  });
});

describe('a bad lobe', () => {
  it.each([
    [{ ior: 0.5 }, /ior/],
    [{ clearcoat: NaN }, /clearcoat/],
    [{ sheenColor: [1] }, /sheenColor/],
    [{ iridescenceThickness: 400 }, /iridescenceThickness/],
    [{ attenuationDistance: 0 }, /attenuationDistance/],
    [{ anisotropy: 1, anisotropyMap: {} }, /anisotropyMap\.texture/],
  ])('%j is refused by name', (material, message) => expect(center(wall(material))).rejects.toThrow(message));
});
