import { expect, it } from 'vitest';
import { emitForDrawing } from '../../src/shader/glsl/link/emit.js';
import { link } from './tiers.js';

const vertex = 'in vec4 position; out vec3 at; void main() { gl_Position = position; at = position.xyz; }';

function stagesOf(coverage) {
  const fragment = `in vec3 at; out vec4 color;
    void main() { float x = at.z; ${coverage} color = vec4(sin(at), x) * atan(cos(at.xyzx * x)); }`;
  const { code } = emitForDrawing(link({ vertex, fragment }), 1, false).optimize();
  return WebAssembly.Module.exports(new WebAssembly.Module(code)).map(({ name }) => name);
}

it.each(['if (x < 0.0) discard;', 'gl_FragDepth = x;'])('splits off %s', (coverage) => {
  expect(stagesOf(coverage)).toEqual(['vertex', 'fragment', 'coverage']);
});

it('does not march a ray twice', () => {
  expect(stagesOf('while (x < at.y) x += 0.01; if (x > 0.5) discard;')).toEqual(['vertex', 'fragment']);
});
