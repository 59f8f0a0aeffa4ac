import { SceneNode, planeGeometry, sphereGeometry } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { BARE, center, expectLight, lamp, map, sun, toLinear, wall } from './light.js';
import { FRONT, group, openStage, square } from './stage.js';

describe('sRGB', () => {
  it('gives every level of an unlit texture back, whatever the exposure', async () => {
    const { draw } = await openStage(256, 2);
    const levels = Array.from({ length: 256 }, (_, level) => level);
    const colorMap = map(...levels.flatMap((level) => [level, 255 - level, 0, 255]));
    const picture = await draw(wall({ shading: 'unlit', colorMap }), FRONT, { exposure: 3 });
    expect(picture.row(0)).toEqual(levels);
    expect(picture.row(0, 1)).toEqual(levels.toReversed());
  });

  it('encodes linear colours', async () => {
    expect(await center(wall({ shading: 'unlit', color: [0.5, 0.2, 0.002, 1] }))).toEqual([188, 124, 7, 255]);
  });

  it.each([256, 255])('averages the mipmaps of %i stripes in linear light', async (width) => {
    const { draw } = await openStage(4);
    const stripes = Array.from({ length: width }, (_, x) => (x & 1 ? [255, 255, 255, 255] : [0, 0, 0, 255])).flat();
    const picture = await draw(wall({ shading: 'unlit', colorMap: map(...stripes) }), FRONT);
    expect(Math.abs(picture.at(1, 1)[0] - 188)).toBeLessThanOrEqual(1);
  });
});

describe('lights on a Lambert surface', () => {
  const matt = { shading: 'lambert', color: [0.8, 0.4, 0.1, 1] };
  const times = (factor) => matt.color.slice(0, 3).map((channel) => channel * factor);

  it('follow the cosine, and add up', async () => {
    expectLight(await center(group(wall(matt), sun([3, 0, 4]))), times(0.8));
    expectLight(await center(group(wall(matt), sun([3, 0, 4], 1), sun([0, 4, 3], 1))), times(1.4 / Math.PI));
    expectLight(await center(group(wall(matt), sun([1, 0, -1]))), times(0));
  });

  it('fall off with the square of the distance, and to nothing at their range', async () => {
    const point = (more) => group(wall(matt), lamp({ type: 'point', intensity: 2 * Math.PI, ...more }, [0, 0, 2]));
    expectLight(await center(point({})), times(0.5));
    expectLight(await center(point({ range: 4 })), times(0.5 * (1 - 1 / 16)));
    expectLight(await center(point({ range: 1.9 })), times(0));
  });

  it('fade between the cones of a spot', async () => {
    const { draw } = await openStage(33);
    const spot = { type: 'spot', intensity: Math.PI, innerConeAngle: 0.2, outerConeAngle: 0.6 };
    const picture = await draw(group(wall(matt), lamp(spot)), FRONT, BARE);
    for (const x of [16, 18, 22, 25, 30]) {
      const cosine = Math.cos(Math.atan((x - 16) / 16.5));
      const cone = Math.min(1, Math.max(0, (cosine - Math.cos(0.6)) / (Math.cos(0.2) - Math.cos(0.6))));
      expectLight(picture.at(x, 16), times(cone ** 2 * cosine ** 3));
    }
  });

  it('include ambient light, exposure and emission', async () => {
    const glowing = { ...matt, emissive: [0, 0, 0.5], emissiveMap: map(255, 255, 128, 255) };
    const pixel = await center(wall(glowing), { ...BARE, ambient: [0.25, 0.5, 0], exposure: 2 });
    expectLight(pixel, [0.4, 0.4, toLinear(128)]);
  });
});

describe('the metallic-roughness model', () => {
  /** glTF's Appendix B, for a view along the normal. */
  function reflected(color, metallic, roughness, lightAngle) {
    const [lit, half, alphaSquared] = [Math.cos(lightAngle), Math.cos(lightAngle / 2), roughness ** 4];
    const distribution = alphaSquared / (Math.PI * (half ** 2 * (alphaSquared - 1) + 1) ** 2);
    const gloss = (distribution * 0.5) / (lit + Math.sqrt(alphaSquared + (1 - alphaSquared) * lit ** 2));
    const fresnel = (headOn) => headOn + (1 - headOn) * (1 - half) ** 5;
    const dielectric = ((1 - fresnel(0.04)) * color) / Math.PI + fresnel(0.04) * gloss;
    return lit * ((1 - metallic) * dielectric + metallic * fresnel(color) * gloss);
  }

  it.each([
    [0, 0.3, 0.2],
    [0, 0.5, 1],
    [1, 0.25, 0.3],
    [0.5, 0.2, 0.15],
  ])('matches the specification at metallic %f, roughness %f, %f radians', async (metallic, roughness, angle) => {
    const color = [0.8, 0.4, 0.1];
    const scene = group(
      wall({ color: [...color, 1], metallic, roughness }),
      sun([Math.sin(angle), 0, Math.cos(angle)], 1),
    );
    const expected = color.map((channel) => reflected(channel, metallic, roughness, angle));
    expectLight(await center(scene), expected, 2);
  });

  it('loses no light in a rough white metal', async () => {
    // Over the hemisphere, what is reflected towards the eye adds up to all of it.
    const steps = 16;
    let total = 0;
    for (let step = 0; step < steps; step++) {
      const angle = ((step + 0.5) / steps) * (Math.PI / 2);
      const [red] = await center(
        group(wall({ metallic: 1, roughness: 0.9 }), sun([Math.sin(angle), 0, Math.cos(angle)], 1)),
      );
      total += (toLinear(red) * Math.sin(angle) * Math.PI ** 2) / steps;
    }
    expect(total).toBeCloseTo(1, 1);
  });

  it('reads roughness from green, metallic from blue and occlusion from red', async () => {
    const lit = (material) => center(group(wall({ color: [0.8, 0.4, 0.1, 1], ...material }), sun([1, 0, 3], 1)));
    const mapped = await lit({ metallic: 1, roughness: 1, metallicRoughnessMap: map(0, 102, 204, 255) });
    expect(mapped).toEqual(await lit({ metallic: 0.8, roughness: 0.4 }));
    const occluded = wall({ metallic: 1, occlusionMap: map(51, 255, 255, 255), occlusionStrength: 0.5 });
    expectLight(await center(occluded, { ...BARE, ambient: [1, 1, 1] }), [0.6, 0.6, 0.6]);
  });

  it.each([0, 0.3, 1])('leaves no part of a metal of roughness %f dark in the studio', async (roughness) => {
    const { draw } = await openStage(33);
    const picture = await draw(
      new SceneNode({ parts: [{ geometry: sphereGeometry(), material: { metallic: 1, roughness } }] }),
      FRONT,
    );
    const levels = picture.drawn().map(([x, y]) => picture.at(x, y)[0]);
    expect(Math.min(...levels)).toBeGreaterThan(90);
    expect(Math.max(...levels) - Math.min(...levels)).toBeGreaterThan(50);
  });
});

describe('Khronos PBR Neutral', () => {
  function neutral(color) {
    const darkest = Math.min(...color);
    const lowered = color.map((channel) => channel - (darkest < 0.08 ? darkest - 6.25 * darkest ** 2 : 0.04));
    const peak = Math.max(...lowered);
    if (peak < 0.76) return lowered;
    const newPeak = 1 - 0.24 ** 2 / (peak + 0.24 - 0.76);
    const kept = 1 / (0.15 * (peak - newPeak) + 1);
    return lowered.map((channel) => ((channel * newPeak) / peak) * kept + newPeak * (1 - kept));
  }

  it.each([[[0.5, 0.3, 0.2]], [[0.4, 0.03, 0.1]], [[1, 0.9, 0.2]], [[12, 3, 0.5]]])('maps %j', async (emissive) => {
    expectLight(await center(wall({ emissive }), { environment: 0 }), neutral(emissive));
  });
});

describe('normals', () => {
  // Leans towards +u and towards the image's top, which is −v.
  const normalMap = map(189, 209, 204, 255);
  const bent = [189, 209, 204].map((byte) => byte / 127.5 - 1);
  const shown = (normal) => normal.map((value) => (127.5 * value) / Math.hypot(...normal) + 127.5);
  const positions = [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0];
  const sheet = { positions, uvs: [0, 1, 1, 1, 1, 0, 0, 0], indices: [0, 1, 2, 0, 2, 3] };
  const normals = [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1];
  const tangents = [1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1];

  async function expectNormal(geometry, material, scale, normal) {
    const pixel = await center(
      new SceneNode({ scale, parts: [{ geometry, material: { shading: 'normals', ...material } }] }),
    );
    shown(normal).forEach((level, axis) => expect(Math.abs(pixel[axis] - level)).toBeLessThan(0.75));
  }

  describe.each([
    ['tangents', { ...sheet, normals, tangents }],
    ['no tangents', { ...sheet, normals }],
    ['no normals', sheet],
  ])('of a mesh with %s', (_, geometry) => {
    const [x, y, z] = bent;
    it('are bent by the map', () => expectNormal(geometry, { normalMap }, [1, 1, 1], bent));
    it('are scaled', () => expectNormal(geometry, { normalMap, normalScale: 0.5 }, [1, 1, 1], [x / 2, y / 2, z]));
    it('mirror with the node', () => expectNormal(geometry, { normalMap }, [-1, 1, 1], [-x, y, z]));
    it('turn round on the back', () =>
      expectNormal(geometry, { normalMap, doubleSided: true }, [-1, 1, -1], [x, -y, z]));
  });

  it("are the triangle's own in flat shading", async () => {
    const geometry = { ...planeGeometry(), normals: [1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0] };
    const lit = (shading) => center(group(new SceneNode({ parts: [{ geometry, material: { shading } }] }), sun()));
    expect(await lit('flat')).toEqual([255, 255, 255, 255]);
    expect(await lit('lambert')).toEqual([0, 0, 0, 255]);
  });
});

describe('transparency', () => {
  it('gives straight alpha', async () => {
    expect(await center(wall({ shading: 'unlit', color: [1, 0, 0, 0.5] }))).toEqual([255, 0, 0, 128]);
  });

  it('leaves no dark fringe on a multisampled outline', async () => {
    const { draw } = await openStage(33, 33, 4);
    const picture = await draw(square({ shading: 'unlit' }).rotate(0.3, [0, 0, 1]), FRONT);
    expect(picture.levels(3)).toEqual([0, 64, 128, 191, 255]);
    expect(picture.levels(0)).toEqual([0, 255]);
  });

  it('makes what a mask keeps opaque', async () => {
    const { draw } = await openStage(2);
    const colorMap = map(255, 0, 0, 120, 0, 255, 0, 136);
    const picture = await draw(wall({ shading: 'unlit', alphaMode: 'mask', colorMap }), FRONT);
    expect([picture.at(0, 0), picture.at(1, 0)].flat()).toEqual([0, 0, 0, 0, 0, 255, 0, 255]);
  });

  it('shows what is behind glass', async () => {
    const behind = wall({ shading: 'unlit', color: [1, 0, 0, 1] }, { translation: [0, 0, -1] });
    const [red, green] = await center(group(behind, wall({ transmission: 1, roughness: 0.1 })), { environment: 1 });
    expect(red - green).toBeGreaterThan(150);
  });
});

describe('depth shading', () => {
  it('is linear in eye distance', async () => {
    expect(await center(wall({ shading: 'depth' }), { depthSpan: [4, 9] })).toEqual([204, 204, 204, 255]);
  });
});

describe('a bad material', () => {
  it.each([
    [{ metallic: NaN }, /metallic/],
    [{ roughness: 2 }, /roughness/],
    [{ colorMap: { ...map(0, 0, 0, 0), uvSet: 2 } }, /colorMap\.uvSet/],
  ])('%j is refused by name', (material, message) => expect(center(wall(material))).rejects.toThrow(message));
});

describe('the studio', () => {
  async function ball(material) {
    const { draw } = await openStage(64);
    const geometry = sphereGeometry({ radius: 1, segments: 64, rings: 48 });
    const { color } = await draw(new SceneNode({ parts: [{ geometry, material }] }), FRONT);
    return Array.from(color).filter((_, at) => at % 4 === 0 && color[at + 3] === 255);
  }
  const shareOver = (levels, limit) => levels.filter((level) => level > limit).length / levels.length;

  it('lights a grey ball to a middle grey', async () => {
    const levels = await ball({ color: [0.5, 0.5, 0.5, 1] });
    expect(levels.reduce((sum, level) => sum + level) / levels.length).toBeCloseTo(156, 0);
  });

  it('leaves little of a white ball, or of a mirror, too bright to show a shape', async () => {
    expect(shareOver(await ball({ color: [1, 1, 1, 1] }), 240)).toBeLessThan(0.25);
    expect(shareOver(await ball({ color: [1, 1, 1, 1], metallic: 1, roughness: 0 }), 248)).toBeLessThan(0.05);
  });
});
