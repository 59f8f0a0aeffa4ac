// Rastrum's built-in shading in GLSL. A program holds only what its draw uses, so that peers are timed fairly.
import type { DrawState, JobDraw } from '../job.js';

/** The vertex and the fragment shader for a draw. */
export function shadersFor(
  draw: JobDraw & DrawState,
  version: '330 core' | '300 es',
): [vertex: string, fragment: string] {
  if (draw.shader) return [draw.shader.vertex, draw.shader.fragment];
  const qualifier = draw.interpolation === 'linear' ? 'noperspective' : 'smooth';
  const varyings = (direction: 'in' | 'out') =>
    ['vec4 vColor', ...(draw.texture ? ['vec2 vUv'] : []), ...(draw.light ? ['vec3 vNormal'] : [])]
      .map((varying) => `${qualifier} ${direction} ${varying};`)
      .join('\n');

  const vertex = `#version ${version}
layout(location = 0) in vec3 position;
layout(location = 1) in vec4 color;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec3 normal;
uniform mat4 matrix;
uniform mat3 normalMatrix;
uniform vec4 tint;
${varyings('out')}
void main() {
  gl_Position = matrix * vec4(position, 1.0);
  vColor = color * tint;
  ${draw.texture ? 'vUv = uv;' : ''}
  ${draw.light ? 'vNormal = normalMatrix * normal;' : ''}
}`;

  const lighting = `vec3 normal = normalize(gl_FrontFacing ? vNormal : -vNormal);
  result.rgb *= ambient + lightColor * max(0.0, dot(normal, normalize(towardsLight)));`;
  const fragment = `#version ${version}
precision highp float;
uniform sampler2D map;
uniform float alphaCutoff;
uniform vec3 towardsLight, lightColor, ambient;
${varyings('in')}
out vec4 result;
void main() {
  result = vColor;
  ${draw.texture ? 'result *= texture(map, vUv);' : ''}
  ${draw.alphaCutoff > 0 ? 'if (result.a < alphaCutoff) discard;' : ''}
  ${draw.light ? lighting : ''}
}`;
  return [vertex, fragment];
}
