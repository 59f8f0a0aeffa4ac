// Materials, the built-in shading and programs share one sampler, so a texture looks the same through each.
import { SceneNode, createRenderer, perspective } from 'rastrum';
import { compileProgram } from 'rastrum/glsl';
import { describe, expect, test } from 'vitest';
import { random } from '../../bench/shapes.js';
import { expectClose } from '../support/assertions.js';
import { openRasterizer } from '../support/render.js';

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const SCREEN = { positions: [-1, -1, 0, 3, -1, 0, -1, 3, 0], uvs: [0, 0, 2, 0, 0, 2] };
/** It fills the view, and runs from magnified to squeezed. */
const FLOOR = { positions: [-4, -1, -1, 4, -1, -1, 0, 40, -50], uvs: [-0.5, -0.5, 1.5, 0, 0.5, 24] };
const SHADERS = {
  vertex:
    'uniform mat4 m; in vec4 position; in vec2 uv; out vec2 at; void main() { at = uv; gl_Position = m * position; }',
  fragment: 'uniform sampler2D map; in vec2 at; out vec4 color; void main() { color = texture(map, at); }',
};

const WAYS = {
  async 'a material'(raster, geometry, texture, projection) {
    const scene = new SceneNode({ parts: [{ geometry, material: { shading: 'unlit', colorMap: { texture } } }] });
    return createRenderer(raster).render(scene, { projection, view: IDENTITY });
  },
  async 'the built-in shading'(raster, geometry, texture, matrix) {
    raster.draw(raster.createMesh(geometry), { matrix, texture: raster.createTexture(texture) });
    return raster.finish();
  },
  async 'a program'(raster, geometry, texture, m) {
    const program = await compileProgram(raster, SHADERS);
    raster.draw(raster.createMesh(geometry), { program, uniforms: { m, map: raster.createTexture(texture) } });
    return raster.finish();
  },
};

async function show(way, geometry, texture, [width, height], matrix: ArrayLike<number> = IDENTITY): Promise<number[]> {
  const raster = await openRasterizer({ width, height });
  return [...(await WAYS[way](raster, geometry, { ...texture, srgb: true }, matrix)).color];
}

describe.each(Object.keys(WAYS))('sRGB in %s', (way) => {
  test('gives back every level of a texel that is not mixed', async () => {
    const data = Array.from({ length: 256 }, (_, level) => [level, 255 - level, level ^ 85, 255]).flat();
    expect(await show(way, SCREEN, { width: 256, height: 1, data, minFilter: 'linear' }, [256, 1])).toEqual(data);
  });

  test('is decoded, and then filtered', async () => {
    const texture = { width: 2, height: 1, data: [0, 0, 0, 255, 0, 255, 0, 255], minFilter: 'linear' };
    expect(await show(way, SCREEN, texture, [1, 1])).toEqual([0, 188, 0, 255]);
  });
});

test.each([
  { minFilter: 'linear', anisotropy: 1 },
  { minFilter: 'linear-mipmap-nearest', anisotropy: 1, wrapS: 'mirror', wrapT: 'clamp' },
  { minFilter: 'linear-mipmap-linear', anisotropy: 1 },
  { minFilter: 'linear-mipmap-linear', anisotropy: 16 },
])('a floor looks the same in each way with %o', async (sampler) => {
  const next = random(1);
  const data = Uint8Array.from({ length: 32 * 32 * 4 }, (_, i) => (i % 4 === 3 ? 255 : next() * 256));
  const texture = { width: 32, height: 32, data, ...sampler };
  const showFloor = (way) => show(way, FLOOR, texture, [48, 48], perspective(1, 1, 0.5, 100));
  const ofMaterial = await showFloor('a material');
  expect(new Set(ofMaterial).size).toBeGreaterThan(64);
  // Each interpolates its own coordinates, so a weight may differ by a step, and a dark level by a few.
  for (const way of ['the built-in shading', 'a program']) expectClose(await showFloor(way), ofMaterial, 3);
});
