import { describe } from 'vitest';
import type { JobDraw, JobTexture, Sampler } from '../../bench/job.js';
import { fragmentProgram } from '../../bench/shaders/programs.js';
import { pattern, quad } from '../../bench/shapes.js';
import { testAgainstMesa } from '../support/contact-sheet.js';

const SCREEN = quad();
const TRILINEAR: Partial<Sampler> = { minFilter: 'linear-mipmap-linear' };

/** `uv` shrinks the texture more and more towards the upper right; `direction` goes all round the sphere. */
function lookUp(texture: JobTexture, call: string): JobDraw {
  const source = `void main() {
    vec2 uv = (vUv - 0.3) * (0.4 + 5.0 * vUv.x * vUv.y);
    float q = 1.0 + vUv.y, level = 6.0 * vUv.x - 1.0;
    vec2 alongX = vec2(0.2, 0.05) * vUv.x, alongY = vec2(-0.03, 0.25) * vUv.y;
    float around = vUv.x * 6.2832, up = vUv.y * 3.0 - 1.5;
    vec3 direction = q * vec3(cos(up) * sin(around), sin(up), cos(up) * cos(around));
    ivec2 texel = ivec2(gl_FragCoord.xy) & 7;
    const ivec2 offset = ivec2(-5, 3);
    result = ${call};
  }`;
  return {
    mesh: SCREEN,
    texture,
    shader: fragmentProgram(source, texture.type === 'cube' ? 'samplerCube' : undefined),
  };
}

const lookUps = (texture: JobTexture, calls: string[]) =>
  Object.fromEntries(calls.map((call) => [call, lookUp(texture, call)]));

/** Each face has a tint of its own, so that faces and their edges show. */
function cube(size: number, sampler: Partial<Sampler>): JobTexture {
  const face = pattern(size, size, sampler);
  const data = Uint8Array.from({ length: face.data.length * 6 }, (_, i) => {
    const isDimmed = ((Math.floor(i / face.data.length) + 1) >> (i % 4)) & 1;
    return face.data[i % face.data.length] * (isDimmed ? 0.6 : 1);
  });
  return { ...face, type: 'cube', data };
}

describe('look-ups in a sampler2D match llvmpipe', () => {
  testAgainstMesa(
    lookUps(pattern(64, 32, TRILINEAR), [
      'texture(map, uv)',
      'texture(map, uv, level - 1.0)',
      'textureOffset(map, uv, offset)',
      'textureOffset(map, uv, offset, 1.5)',
      'textureProj(map, vec3(uv, q))',
      'textureProj(map, vec4(uv, 9, q), 1.0)',
      'textureProjOffset(map, vec3(uv, q), offset)',
      'textureProjOffset(map, vec4(uv, 9, q), offset, 1.0)',
      'textureLod(map, uv, level)',
      'textureLodOffset(map, uv, level, offset)',
      'textureProjLod(map, vec3(uv, q), level)',
      'textureProjLodOffset(map, vec4(uv, 9, q), level, offset)',
      'textureGrad(map, uv, alongX, alongY)',
      'textureGradOffset(map, uv, alongX, alongY, offset)',
      'textureProjGrad(map, vec4(uv, 9, q), alongX, alongY)',
      'textureProjGradOffset(map, vec3(uv, q), alongX, alongY, offset)',
      'texelFetch(map, texel, int(vUv.x * 3.0))',
      'texelFetchOffset(map, texel + 6, 1, offset)',
      'vec4(textureSize(map, int(gl_FragCoord.y) / 2 % 7), 0, 16) / 16.0',
      // A filtered texel may differ in its last bit, which as a coordinate would change the level of detail.
      'texture(map, texelFetch(map, ivec2(vUv * vec2(64, 32)), 0).gb)',
      'textureLod(map, texture(map, vUv).gb, 3.0)',
      'vUv.x + vUv.y < 1.0 ? textureLod(map, uv, 1.0) : textureLod(map, uv.yx, 0.0).bgra',
    ]),
  );
});

describe('filters and wraps match llvmpipe', () => {
  const samplers: Partial<Sampler>[] = [
    { minFilter: 'nearest', magFilter: 'nearest', wrapS: 'mirror' },
    { minFilter: 'linear', wrapS: 'clamp', wrapT: 'mirror' },
    { minFilter: 'nearest', magFilter: 'linear', wrapT: 'clamp' },
    { minFilter: 'nearest-mipmap-nearest' },
    { minFilter: 'linear-mipmap-nearest', magFilter: 'nearest' },
    { minFilter: 'nearest-mipmap-linear' },
  ];
  const entries = samplers.flatMap((sampler) =>
    ['texture(map, uv)', 'textureLodOffset(map, uv, level, offset)'].map(
      (call) => [`${call}, ${Object.values(sampler).join(', ')}`, lookUp(pattern(32, 32, sampler), call)] as const,
    ),
  );
  testAgainstMesa(Object.fromEntries(entries));
});

describe('look-ups in a samplerCube match llvmpipe', () => {
  testAgainstMesa({
    nearest: lookUp(cube(16, { minFilter: 'nearest', magFilter: 'nearest' }), 'texture(map, direction)'),
    'linear, across the edges of faces': lookUp(cube(16, {}), 'texture(map, direction)'),
    ...lookUps(cube(64, TRILINEAR), [
      'texture(map, direction)',
      'texture(map, direction, 1.0)',
      'textureLod(map, direction, level)',
      'textureGrad(map, direction, 2.0 * dFdx(direction), 2.0 * dFdy(direction))',
      'vec4(textureSize(map, int(gl_FragCoord.y) / 2 % 7), 0, 64) / 64.0',
    ]),
  });
});
