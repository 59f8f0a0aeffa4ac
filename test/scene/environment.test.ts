import { SceneNode, lookAt, ortho, perspective, sphereGeometry } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { center, expectLight, toLinear, wall } from './light.js';
import { FRONT, group, openStage } from './stage.js';

/** `light` gives the rgb that comes from a direction. */
function panorama(light, width = 64) {
  const height = width / 2;
  const data = Array.from({ length: width * height }, (_, at) => {
    const turn = (((at % width) + 0.5) / width - 0.5) * 2 * Math.PI;
    const rise = (0.5 - (Math.floor(at / width) + 0.5) / height) * Math.PI;
    return light(Math.cos(rise) * Math.cos(turn), Math.sin(rise), Math.cos(rise) * Math.sin(turn));
  });
  return { width, height, data: data.flat() };
}

const EVEN = panorama(() => [0.8, 0.4, 0.2]);
const COMPASS = panorama((...direction) => direction.map((part) => 0.5 + 0.4 * part));
const lighting = (environmentMap, more = {}) => ({ environmentMap, toneMapping: false, ...more });

describe('an environment map', () => {
  async function seen(direction, options) {
    const { draw } = await openStage(33);
    const camera = { view: lookAt([0, 0, 0], direction, [0.1, 1, 0.2]), projection: perspective(1, 1, 1, 9) };
    return (await draw(group(), camera, lighting(COMPASS, { background: 'environment', ...options }))).at(16, 16);
  }

  it.each([[[1, 0, 0]], [[-1, 0, 0]], [[0, 1, 0]], [[0, -1, 0]], [[0, 0, 1]], [[0, 0.6, -0.8]]])(
    'is the background towards %j',
    async (direction) => expectLight(await seen(direction, {}), [...direction.map((part) => 0.5 + 0.4 * part), 1], 1.5),
  );

  it('is a picture behind a parallel view too, as behind a perspective one', async () => {
    const { draw } = await openStage(8);
    const corners = async (projection) => {
      const picture = await draw(
        group(),
        { view: FRONT.view, projection },
        lighting(COMPASS, { background: 'environment' }),
      );
      return [picture.at(0, 0), picture.at(7, 7)];
    };
    const parallel = await corners(ortho(-1, 1, -1, 1, 1, 9));
    expect(parallel[0]).not.toEqual(parallel[1]);
    expect(parallel).toEqual(await corners(perspective((40 * Math.PI) / 180, 1, 1, 9)));
  });

  it('keeps the mean of a panorama that is far finer than its cube', async () => {
    const [width, height] = [8193, 2];
    const data = Float32Array.from({ length: 3 * width * height }, (_, at) => (Math.floor(at / 3) % 2 ? 0.8 : 0.2));
    expectLight(await seen([1, 0, 0], { environmentMap: { width, height, data } }), [0.5, 0.5, 0.5]);
  });

  it('turns counter-clockwise about +y, and has a strength', async () => {
    expectLight(await seen([0, 0, -1], { environmentRotation: Math.PI / 2, environment: 0.5 }), [0.45, 0.25, 0.25]);
  });

  it('lights a matt surface by the cosine', async () => {
    const expected = [0.5, 0.5, 0.5 + (0.4 * 2) / 3];
    expectLight(await center(wall({ shading: 'lambert' }), lighting(COMPASS)), expected, 1.5);
    expectLight(await center(wall({ specular: 0 }), lighting(COMPASS)), expected, 1.5);
  });

  it('shows in a mirror', async () => {
    const mirror = wall({ metallic: 1, roughness: 0 }).rotate(Math.PI / 4, [0, 1, 0]);
    expectLight(await center(mirror, lighting(COMPASS)), [0.9, 0.5, 0.5], 1.5);
  });

  it.each([0, 0.3, 0.7, 1])('loses no light on a white ball of roughness %f', async (roughness) => {
    const { draw } = await openStage(33);
    for (const metallic of [0, 0.5, 1]) {
      const ball = new SceneNode({ parts: [{ geometry: sphereGeometry(), material: { metallic, roughness } }] });
      const picture = await draw(ball, FRONT, lighting(EVEN));
      for (const x of [16, 20, 22]) expectLight(picture.at(x, 16), [0.8, 0.4, 0.2], 1);
    }
  });

  it('keeps the energy of a sun of one texel, to within a tenth', async () => {
    const [width, height] = [512, 256];
    const data = new Float32Array(width * height * 3);
    const area = ((2 * Math.PI) / width) * (Math.PI / height);
    data.fill((0.5 * Math.PI) / area, (128 * width + 384) * 3, (128 * width + 385) * 3);
    const [red] = await center(wall({ shading: 'lambert' }), lighting({ width, height, data }));
    expect(toLinear(red)).toBeCloseTo(0.5, 1);
  });

  it('counts texels that are no numbers as black', async () => {
    const map = { ...EVEN, data: EVEN.data.with(3000, NaN).with(3001, -5) };
    expectLight(await center(wall({ shading: 'lambert' }), lighting(map)), [0.8, 0.4, 0.2]);
  });

  it('is copied once, until it is invalidated', async () => {
    const { draw, renderer } = await openStage(4);
    const map = { width: 1, height: 1, data: [1, 0, 0] };
    const shown = async () => (await draw(group(), FRONT, lighting(map, { background: 'environment' }))).at(1, 1);
    expect(await shown()).toEqual([255, 0, 0, 255]);
    map.data = [0, 1, 0];
    expect(await shown()).toEqual([255, 0, 0, 255]);
    renderer.invalidate(map);
    expect(await shown()).toEqual([0, 255, 0, 255]);
  });

  it('is still made when the first frame that names it is refused', async () => {
    const { draw } = await openStage(4);
    const options = lighting(EVEN, { background: 'environment' });
    await expect(draw(wall({ roughness: 2 }), FRONT, options)).rejects.toThrow(/roughness/);
    expectLight((await draw(group(), FRONT, options)).at(1, 1), [0.8, 0.4, 0.2]);
  });

  it.each([
    [{ environmentMap: { width: 2, height: 1, data: [1, 1, 1] } }, /environmentMap\.data/],
    [{ environmentMap: { width: 0, height: 1, data: [] } }, /environmentMap\.width/],
    [{ environmentMap: 'sky.hdr' }, /environmentMap/],
    [{ background: 'environment' }, /needs an environmentMap/],
    [{ environmentRotation: NaN }, /environmentRotation/],
  ])('%j is refused by name', (options, message) => expect(center(wall({}), options)).rejects.toThrow(message));
});
