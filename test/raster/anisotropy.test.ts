import { compileProgram } from 'rastrum/glsl';
import { describe, expect, test } from 'vitest';
import { finish, openRasterizer } from '../support/render.js';

/** 16 columns that alternate between black and red, 256 rows high. */
const STRIPES = {
  width: 16,
  height: 256,
  data: Uint8Array.from({ length: 16 * 256 * 4 }, (_, at) => (at % 8 === 4 || at % 4 === 3 ? 255 : 0)),
  minFilter: 'linear-mipmap-linear',
} as const;
const SCREEN = { positions: [-1, -1, 0, 3, -1, 0, -1, 3, 0], uvs: [0, 0, 2, 0, 0, 2] };
const ES_100 = {
  vertex:
    'attribute vec4 position; attribute vec2 uv; varying vec2 at; void main() { at = uv; gl_Position = position; }',
  fragment: 'uniform sampler2D map; varying vec2 at; void main() { gl_FragColor = texture2D(map, at); }',
};

describe.each(['the built-in shading', 'a program'])(
  'stripes squeezed sixteen times along their length, in %s',
  (shading) => {
    async function firstReds(anisotropy) {
      const raster = await openRasterizer();
      const texture = raster.createTexture({ ...STRIPES, anisotropy });
      const program = shading === 'a program' && (await compileProgram(raster, ES_100));
      raster.draw(raster.createMesh(SCREEN), program ? { program, uniforms: { map: texture } } : { texture });
      const { color } = await finish(raster);
      return [0, 4, 8, 12].map((at) => color[at]);
    }

    test('blur without anisotropy', async () => expect(await firstReds(undefined)).toEqual([128, 128, 128, 128]));
    test('still blur with too little', async () => expect(await firstReds(8)).toEqual([128, 128, 128, 128]));
    test('stay sharp with enough', async () => expect(await firstReds(16)).toEqual([0, 255, 0, 255]));
  },
);

test.each([0, 17, NaN, '4'])('an anisotropy of %s is refused', async (anisotropy) => {
  const raster = await openRasterizer();
  expect(() => raster.createTexture({ ...STRIPES, anisotropy })).toThrow(/anisotropy must be a number from 1 to 16/);
});
