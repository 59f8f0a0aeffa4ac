import { describe } from 'vitest';
import type { JobDraw, JobMesh, JobShader, Mode } from '../../bench/job.js';
import { FOUR_LIGHTS, HEADER, PLAIN, TEXTURED, fragmentProgram } from '../../bench/shaders/programs.js';
import { stillLife } from '../../bench/shaders/still-life.js';
import { multiply, pattern, perspective, place, quad, random, torus, turnX, turnY } from '../../bench/shapes.js';
import { testAgainstMesa } from '../support/contact-sheet.js';

const next = random(Number(process.env.RASTRUM_SEED ?? 1));
const RING = torus(24, 12);
const MAP = pattern(64, 64);

function onRing(shader: JobShader, distance = 2.6): JobDraw {
  const matrix = multiply(perspective(1.1, 1, 0.5, 20), place(0, 0, -distance), turnX(next() * 6), turnY(next() * 6));
  return { mesh: RING, texture: MAP, matrix, shader };
}

const painting = (body: string) => onRing(fragmentProgram(`void main() {\n${body}\n}`));

/** `varyings` are declared with `out`; the vertex shader has set `gl_Position` when `vertex` runs. */
const program = (varyings: string, vertex: string, fragment: string): JobShader => ({
  vertex: `${HEADER}
layout(location = 0) in vec4 position;
layout(location = 1) in vec4 color;
layout(location = 2) in vec2 uv;
uniform mat4 matrix;
uniform sampler2D map;
${varyings}
void main() { gl_Position = matrix * position; ${vertex} }`,
  fragment: `${HEADER}
${varyings.replaceAll('out ', 'in ')}
out vec4 result;
void main() { ${fragment} }`,
});

const scattered = (mode: Mode, count: number): JobMesh => ({
  mode,
  positions: Float32Array.from({ length: count * 3 }, () => next() * 1.6 - 0.8),
  colors: Float32Array.from({ length: count * 4 }, next),
});

describe('fragment shaders match llvmpipe', () => {
  testAgainstMesa({
    'vertex colours': onRing(PLAIN),
    'a texture': onRing(TEXTURED),
    'four lights': onRing(FOUR_LIGHTS),
    'marched shapes': { mesh: quad(), texture: MAP, shader: stillLife() },
    gl_FragCoord: painting('result = vec4(fract(gl_FragCoord.xy / 16.0), gl_FragCoord.z * gl_FragCoord.w * 2.0, 1);'),
    'discard and gl_FrontFacing': painting(`
      if (fract(vUv.x * 9.0) < 0.4) discard;
      result = gl_FrontFacing ? vColor : vColor.bgra;`),
    'discard in a loop': painting(`
      for (int i = 0; i < int(vUv.y * 5.0); i++) if (int(vUv.x * 12.0) % 5 == i) discard;
      result = vColor;`),
    derivatives: painting('result = vec4(0.5 + 15.0 * dFdx(vUv.y), 0.5 + 15.0 * dFdy(vUv.y), 9.0 * fwidth(vUv.x), 1);'),
    'a divergent loop': painting(`
      int steps = 0;
      for (int n = 3 + int(clamp(vUv.x, 0.0, 1.0) * 12.0); n != 1; steps++) {
        if ((n & 1) == 0) { n >>= 1; continue; }
        n = 3 * n + 1;
        if (n > 50) break;
      }
      result = vec4(vec3(steps) / 16.0, 1.0);`),
    'gl_FragDepth that turns the order round': painting('result = vColor; gl_FragDepth = 1.0 - gl_FragCoord.z;'),
    'gl_FragDepth out of range': painting('result = vColor; gl_FragDepth = vUv.x * 1.4 - 0.2;'),
    'colours out of range': painting('result = vColor * 3.0 - 1.0;'),
    blending: { ...painting('result = vec4(vColor.rgb, vUv.x);'), blend: 'alpha' },
  });
});

describe('vertex shaders and varyings match llvmpipe', () => {
  const flat = program('flat out vec4 shade;', 'shade = color;', 'result = shade;');
  const numbered = program(
    'flat out int id; flat out uvec2 mixed;',
    'id = gl_VertexID; mixed = uint(id) * uvec2(2654435761u, 40503u);',
    'result = vec4(id % 7 * 40, mixed & 255u, 255) / 255.0;',
  );
  testAgainstMesa({
    'flat triangles': onRing(flat),
    'flat triangles, clipped': onRing(flat, 1.2),
    'a flat strip': { mesh: scattered('triangle-strip', 12), shader: flat },
    'a flat fan': { mesh: scattered('triangle-fan', 12), shader: flat },
    'gl_VertexID with indices': onRing(numbered),
    'gl_VertexID without indices': { mesh: scattered('triangles', 45), shader: numbered },
    'matrix, array and struct varyings, clipped': onRing(
      program(
        'struct Pair { float a; vec2 b; }; out mat2 m; out float list[3]; out Pair pair;',
        'm = mat2(color); list = float[](uv.x, uv.y, color.g); pair = Pair(color.b, uv.yx);',
        'result = vec4(m * pair.b * 0.7, list[int(gl_FragCoord.x) % 3], pair.a);',
      ),
      1.2,
    ),
    'displacement by a texture': onRing(
      program(
        'out vec4 shade;',
        'shade = texture(map, uv); gl_Position = matrix * vec4(position.xyz * (0.7 + 0.3 * texelFetch(map, ivec2(uv * 63.0), 0).g), 1);',
        'result = shade;',
      ),
    ),
    'gl_PointSize and gl_PointCoord': {
      mesh: scattered('points', 40),
      shader: program(
        'out vec4 shade;',
        'shade = color; gl_PointSize = float(3 + gl_VertexID % 20);',
        'if (distance(gl_PointCoord, vec2(0.5)) > 0.6) discard; result = vec4(gl_PointCoord, shade.ba);',
      ),
    },
  });
});
