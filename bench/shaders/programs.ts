// The programs that the benchmarks draw with.
import type { Job, JobShader } from '../job.js';
import { multiply, pattern, perspective, place, quad, random, turnY } from '../shapes.js';

export const HEADER = `#version 300 es
precision highp float;
precision highp int;
precision highp sampler2D;
precision highp samplerCube;`;

const VERTEX = `${HEADER}
layout(location = 0) in vec3 position;
layout(location = 1) in vec4 color;
layout(location = 2) in vec2 uv;
uniform mat4 matrix;
uniform vec4 tint;
out vec4 vColor;
out vec2 vUv;
void main() {
  gl_Position = matrix * vec4(position, 1.0);
  vColor = color * tint;
  vUv = uv;
}`;

/** A program whose fragment shader ends in `source`, which reads `vColor`, `vUv` and `map`, and writes `result`. */
export const fragmentProgram = (source: string, sampler = 'sampler2D'): JobShader => ({
  vertex: VERTEX,
  fragment: `${HEADER}
uniform ${sampler} map;
in vec4 vColor;
in vec2 vUv;
out vec4 result;
${source}`,
});

export const PLAIN = fragmentProgram('void main() { result = vColor; }');
export const TEXTURED = fragmentProgram('void main() { result = vColor * texture(map, vUv); }');

export const FOUR_LIGHTS = fragmentProgram(`
struct Light { vec3 position; vec3 color; };
vec3 shine(Light light, vec3 point, vec3 normal) {
  vec3 toLight = light.position - point;
  vec3 l = normalize(toLight);
  float gloss = pow(max(dot(normal, normalize(l + vec3(0, 0, 1))), 0.0), 32.0);
  return light.color * (max(dot(normal, l), 0.0) + gloss) / (1.0 + 0.2 * dot(toLight, toLight));
}
void main() {
  vec3 normal = normalize(vec3(0.4 * sin(vUv * 9.0), 1.0));
  vec3 sum = vec3(0.05);
  for (int i = 0; i < 4; i++)
    sum += shine(Light(vec3(i, 3 - i, 1.5), vec3(0.3, 0.25, 0.1 * float(i))), vec3(vUv, 0), normal);
  result = vec4(sqrt(sum * texture(map, vUv).rgb * vColor.rgb), 1.0);
}`);

/** The same picture as the job's, with programs in place of the built-in colour and texture. */
export const throughPrograms = (job: Job): Job => ({
  ...job,
  draws: job.draws.map((draw) => ({ shader: draw.texture ? TEXTURED : PLAIN, ...draw })),
});

/** One screen of four-light, per-pixel shading: arithmetic is all that counts. */
export function shaded(seed = 0): Job {
  const lens = perspective(1, 1920 / 1080, 0.1, 200);
  const matrix = multiply(lens, place(0, 0, -4, 5), turnY(random(seed)() * 0.2 - 0.1));
  const draws = [{ mesh: quad(3), texture: pattern(512, 512), matrix, shader: FOUR_LIGHTS }];
  return { width: 1920, height: 1080, clear: [0, 0, 0, 1], draws };
}
