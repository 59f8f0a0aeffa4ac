import { SceneNode, boxGeometry, fitCamera, lookAt, ortho, planeGeometry, sceneBounds, sphereGeometry } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { BARE, expectLight, lamp, map, sun, toLinear } from './light.js';
import { group, openStage, translation } from './stage.js';

const SIDE = 256;
const MATT = { shading: 'lambert', color: [1, 1, 1, 1] };
const LIT = { ...BARE, shadows: true, ground: false };
const EVEN = { ...LIT, ambient: [1, 1, 1] };

const shape = (geometry, options = {}, material = MATT) =>
  new SceneNode({ parts: [{ geometry, material }], ...options });
const flat = (size, y, material = MATT) =>
  shape(planeGeometry({ size }), { translation: [0, y, 0] }, material).rotate(-Math.PI / 2, [1, 0, 0]);
const cube = (material = MATT) => shape(boxGeometry(), { translation: [0, 0.5, 0] }, material);
/** Shows −2..2 in x and z, from above. */
const above = (unit = 1) => ({
  view: lookAt([0, 5 * unit, 0], [0, 0, 0], [0, 0, -1]),
  projection: ortho(-2 * unit, 2 * unit, -2 * unit, 2 * unit, unit, 9 * unit),
});

async function fromAbove(scene, options, unit = 1) {
  const { draw } = await openStage(SIDE);
  const picture = await draw(scene, above(unit), options);
  return (x, z = 0) => picture.at(Math.floor(((x + 2) * SIDE) / 4), Math.floor(((2 - z) * SIDE) / 4));
}

const grey = (light) => [light, light, light];

describe('the shadow of a lamp', () => {
  const slanted = () => sun([-1, 1, 0]);

  it.each([1e-6, 1, 1e6])('starts at the foot, and leaves lit faces as they were, at a scale of %d', async (unit) => {
    const scene = new SceneNode({ scale: [unit, unit, unit], children: [flat(4, 0), cube(), slanted()] });
    const at = await fromAbove(scene, LIT, unit);
    for (const x of [0.505, 0.55, 1, 1.3]) expect(at(x), `${x}`).toEqual([0, 0, 0, 255]);
    for (const x of [-1.5, -0.55, -0.49, 0, 0.49, 1.7]) expectLight(at(x), grey(Math.SQRT1_2));
  });

  it.each(['emissiveMap', 'specularColorMap', 'sheenColorMap', 'iridescenceMap', 'anisotropyMap', 'clearcoatMap'])(
    'leaves the %s of a lit surface as it was',
    async (name) => {
      const factors = { emissive: [0.2, 0.2, 0.2], sheenColor: [1, 1, 1], iridescence: 1, anisotropy: 1, clearcoat: 1 };
      const maps = { colorMap: map(200, 40, 0, 255, 0, 40, 200, 255), [name]: map(0, 200, 90, 255, 250, 0, 30, 255) };
      const scene = group(flat(4, 0, { ...factors, ...maps, roughness: 0.5 }), slanted());
      const [shaded, plain] = [await fromAbove(scene, LIT), await fromAbove(scene, BARE)];
      for (const x of [-1, 1]) expect(shaded(x)).toEqual(plain(x));
    },
  );

  it('is off unless asked for', async () => {
    expectLight((await fromAbove(group(flat(4, 0), cube(), slanted()), BARE))(1), grey(Math.SQRT1_2));
  });

  it('softens with distance', async () => {
    const board = shape(boxGeometry({ size: [0.01, 1.6, 1] }), { translation: [0, 0.8, 0] });
    const at = await fromAbove(group(flat(4, 0), board, slanted()), LIT);
    const softPixels = (x) =>
      Array.from({ length: 32 }, (_, i) => at(x, 0.25 + i / 64)[0]).filter((level) => level > 0 && level < 218).length;
    expect(softPixels(1.3)).toBeGreaterThan(softPixels(0.1));
  });

  it.each([
    ['a point light near by', { type: 'point' }, 1.2],
    ['a point light from afar', { type: 'point' }, 6],
    ['a spot light', { type: 'spot', innerConeAngle: 1, outerConeAngle: 1.2 }, 1.2],
  ])('falls from %s', async (_, light, distance) => {
    const source = lamp({ ...light, intensity: 2 * Math.PI * distance * distance }, [-distance, distance + 0.5, 0]);
    const scene = group(flat(4, 0), cube(), source);
    const [shaded, plain] = [await fromAbove(scene, LIT), await fromAbove(scene, BARE)];
    expect(plain(1)[0]).toBeGreaterThan(90);
    expect(shaded(1)).toEqual([0, 0, 0, 255]);
    for (const place of [
      [0, 0],
      [-1, 0],
      [0, 1.5],
      [-1.9, -1.9],
    ])
      expect(shaded(...place)).toEqual(plain(...place));
  });

  it('takes only its own light away', async () => {
    const at = await fromAbove(group(flat(4, 0), cube(), slanted(), sun([1, 1, 0], Math.PI / 4)), LIT);
    expectLight(at(1), grey(Math.SQRT1_2 / 4));
    expectLight(at(-1), grey(Math.SQRT1_2));
  });

  it('has the holes of a mask', async () => {
    const holed = { ...MATT, alphaMode: 'mask', colorMap: map(255, 255, 255, 255, 255, 255, 255, 0) };
    const at = await fromAbove(group(flat(4, 0), flat(1, 1, holed), slanted()), LIT);
    expect(at(0.75)).toEqual([0, 0, 0, 255]);
    expectLight(at(1.25), grey(Math.SQRT1_2));
  });

  it('follows a skin and instances, and comes from outside the view', async () => {
    const geometry = boxGeometry();
    const count = geometry.positions.length / 3;
    const weights = Array.from({ length: 4 * count }, (_, i) => Number(i % 4 === 0));
    const joint = new SceneNode({ translation: [0, 0.5, 1.2] });
    const skinned = shape({ ...geometry, joints: weights.map(() => 0), weights }, { skin: { joints: [joint] } });
    const copies = shape(geometry, { instances: { matrices: translation(0, 0.5, -1.2) } });
    const unseen = shape(geometry, { translation: [-3, 1.5, 0] });
    const at = await fromAbove(group(flat(4, 0), joint, skinned, copies, unseen, slanted()), LIT);
    for (const place of [
      [1, 1.2],
      [1, -1.2],
      [-1.5, 0],
    ])
      expect(at(...place)).toEqual([0, 0, 0, 255]);
    expectLight(at(1, 0), grey(Math.SQRT1_2));
  });

  it('is not cast by a material that opts out', async () => {
    const at = await fromAbove(group(flat(4, 0), cube({ ...MATT, castsShadow: false }), slanted()), LIT);
    expectLight(at(1), grey(Math.SQRT1_2));
  });
});

describe('the shadow of the sky', () => {
  const bounced = (open) => 0.2 + 0.8 * open;
  const wall = (material?) => shape(boxGeometry({ size: [0.1, 40, 40] }), { translation: [0, 20, 0] }, material);

  it('leaves half of it at the foot of a wall', async () => {
    const at = await fromAbove(group(flat(4, 0), wall()), EVEN);
    expect(toLinear(at(0.5)[0])).toBeCloseTo(bounced(0.5), 1);
  });

  it('is as strong as what casts it is opaque', async () => {
    const at = await fromAbove(group(flat(4, 0), wall({ ...MATT, color: [1, 1, 1, 0.5] })), EVEN);
    expect(toLinear(at(0.5)[0])).toBeCloseTo(bounced(0.75), 1);
  });

  it.each(['physical', 'flat'])('does not touch a convex thing under %s shading', async (shading) => {
    const { draw } = await openStage(128, 128, 4);
    for (const geometry of [boxGeometry(), sphereGeometry({ segments: 10, rings: 6 })]) {
      const scene = shape(geometry, {}, { shading });
      const camera = fitCamera(sceneBounds(scene), { aspect: 1 });
      const shaded = await draw(scene, camera, { shadows: true, ground: false });
      const plain = await draw(scene, camera);
      expect(shaded.color.filter((level, at) => Math.abs(level - plain.color[at]) > 1)).toHaveLength(0);
    }
  });

  it('falls away from the sun of a panorama, as that is turned', async () => {
    const data = new Float32Array(64 * 32 * 3);
    // Half way up, towards +x.
    data.fill(100, (8 * 64 + 32) * 3, (8 * 64 + 33) * 3);
    const options = { ...LIT, environment: 1, environmentMap: { width: 64, height: 32, data } };
    for (const [environmentRotation, away] of [
      [0, [-1, 0]],
      [Math.PI / 2, [0, 1]],
    ]) {
      const at = await fromAbove(group(flat(4, 0), cube()), { ...options, environmentRotation });
      expect(toLinear(at(...away)[0]) / toLinear(at(-away[0], -away[1])[0])).toBeCloseTo(bounced(0), 1);
    }
  });
});

describe('the ground', () => {
  const onGround = { ...BARE, shadows: true };

  it('puts a shadow into alpha, from the foot on, and shows nothing else', async () => {
    const at = await fromAbove(group(cube(), sun([-1, 1, 0])), onGround);
    expect(at(0.505)).toEqual([0, 0, 0, Math.round(0.85 * 255)]);
    expect(at(0.9)[3]).toBeGreaterThan(100);
    for (const x of [-1, -0.55, 1.4]) expect(at(x)).toEqual([0, 0, 0, 0]);
  });

  it('darkens a background, the more the nearer the foot, and leaves the depth alone', async () => {
    const { draw } = await openStage(SIDE);
    const picture = await draw(cube(), above(), { shadows: true, background: [1, 1, 1, 1] });
    const levels = [161, 170, 180, 190, 215].map((x) => picture.at(x, 128)[0]);
    expect(levels).toEqual(levels.toSorted((a, b) => a - b));
    expect(levels[0]).toBeLessThan(200);
    expect(levels[4]).toBe(255);
    expect(picture.depthAt(161, 128)).toBe(1);
  });

  it('lies where it is put, and is not seen from below', async () => {
    const scene = group(cube(), sun([-1, 1, 0]));
    const lowered = await fromAbove(scene, { ...onGround, ground: -1.3 });
    expect([lowered(0.55)[3], lowered(1.1)[3] > 100]).toEqual([0, true]);
    const { draw } = await openStage(SIDE);
    const below = { ...above(), view: lookAt([0, -5, 0], [0, 0, 0], [0, 0, 1]) };
    expect((await draw(scene, below, onGround)).at(170, 128)).toEqual([0, 0, 0, 0]);
  });

  it('names a bad option, and draws an empty scene', async () => {
    const { draw } = await openStage(8);
    await expect(draw(cube(), above(), { shadows: 'yes' })).rejects.toThrow(/shadows must be/);
    await expect(draw(cube(), above(), { shadows: true, ground: 'low' })).rejects.toThrow(/ground must be/);
    expect((await draw(group(), above(), onGround)).at(4, 4)).toEqual([0, 0, 0, 0]);
    expect((await draw(cube(), above(), { shadows: true })).at(4, 4)[3]).toBe(255);
  });
});
