import { describe, expect, it } from 'vitest';
import { random } from '../../bench/shapes.js';
import { emitForDrawing } from '../../src/shader/glsl/link/emit.js';
import { chooseSubroutines } from '../../src/shader/glsl/lower/subroutines.js';
import { BASELINE, OPTIMIZED } from '../../src/shader/passes/index.js';
import { probeFrame } from '../support/probes.js';
import { randomProbe } from '../support/random-glsl.js';
import { openRasterizer } from '../support/render.js';
import { compileAt, link } from './tiers.js';

const SEED = Number(process.env.RASTRUM_SEED ?? 1);
const VERTEX = 'in vec4 position; out vec2 at; void main() { gl_Position = position; at = position.xy; }';
const SCREEN = { positions: [-1, -1, 0, 3, -1, 0, -1, 3, 0] };

/** Adds code that never runs to every function, so that those which are called twice are not inlined. */
function padded(source) {
  const padding = `{ int idle = 0; if (idle > 0) { ${'idle += idle * idle + idle; '.repeat(300)} } }`;
  return source.replace(/^\s*\w+ \w+\([^)]*\) \{/gm, `$& ${padding}`);
}

async function draw(sources, tier, { mesh = SCREEN, texture, size = { width: 12, height: 12 } } = {}) {
  const raster = await openRasterizer(size);
  const program = compileAt(raster, link(sources), tier);
  raster.clear();
  raster.draw(raster.createMesh(mesh), { program, uniforms: { map: texture && raster.createTexture(texture) } });
  return Array.from((await raster.finish()).color);
}

async function expectSameAsInlined(sources, stage, options?) {
  const calling = { ...sources, [stage]: padded(sources[stage]) };
  expect(chooseSubroutines(link(calling)[stage].shader).size).toBeGreaterThan(0);
  const expected = await draw(sources, BASELINE, options);
  expect(new Set(expected).size).toBeGreaterThan(4);
  for (const tier of [BASELINE, OPTIMIZED])
    expect(await draw(calling, tier, options), sources[stage]).toEqual(expected);
}

describe('a subroutine does what its inlined code would', () => {
  it.each(['fragment', 'vertex'])('in random %s shaders', async (stage) => {
    const next = random(SEED + stage.length);
    for (let count = 0; count < 6; count++) {
      const { job } = probeFrame([{ ...randomProbe(next, 3, 3, true), stage }], 12);
      const [{ shader, mesh, texture }] = job.draws;
      await expectSameAsInlined(shader, stage, { mesh, texture, size: { width: job.width, height: job.height } });
    }
  });

  it.each([
    ['discards', 'float f(float x) { if (fract(x * 3.0) < 0.1) discard; return x * x; }'],
    ['takes derivatives', 'float f(float x) { return dFdx(x * x) + fwidth(at.y * x); }'],
    [
      'loops for a derivative',
      'float g(float x) { while (x < 2.0) x += 0.37; return x; }\nfloat f(float x) { return dFdy(g(x) + g(-x)); }',
    ],
    [
      'writes an output and the depth',
      'float f(float x) { if (x > 0.0) result.b += 0.01; gl_FragDepth = x; return x; }',
    ],
    [
      'shares an array',
      'float list[50];\nfloat f(float x) { list[int(x * 9.0) & 31] += x; return list[3] + list[31]; }',
    ],
    [
      'returns through parameters',
      'void g(inout vec2 p, out float q) { q = p.y; if (p.x < 0.0) return; p = p.yx; }\nfloat f(float x) { vec2 p = at; float q, r; g(p, q); g(p, r); return x * q + r * p.x; }',
    ],
  ])('when it %s', async (_, functions) => {
    const calls = Array.from(
      { length: 12 },
      (_, i) => `if (at.y > ${i / 9 - 1.1}) result.r += 0.05 * f(at.x + ${i / 7});`,
    );
    const fragment = `in vec2 at; out vec4 result;\n${functions}\nvoid main() { ${calls.join('\n')} result.ga = vec2(-result.r, 1); }`;
    await expectSameAsInlined({ vertex: VERTEX, fragment }, 'fragment');
  });
});

const tree = (depth, leaf = 'return sin(x) + 0.1;') =>
  `in vec2 at; out vec4 result; float f0(float x) { ${leaf} }
  ${Array.from({ length: depth }, (_, i) => `float f${i + 1}(float x) { return f${i}(f${i}(x)); }`).join('\n')}
  void main() { result = vec4(f${depth}(at.x)); }`;

it('makes code that grows with the source, and not with the call tree', () => {
  const [shallow, deep] = [12, 18].map((depth) =>
    emitForDrawing(link({ vertex: VERTEX, fragment: tree(depth) }), 1, false),
  );
  expect(deep.baseline().code.length).toBeLessThan(2 * shallow.baseline().code.length);
});

it('ends an endless loop in a subroutine', async () => {
  const fragment = tree(12, 'while (x == x) x = sqrt(sqrt(sqrt(sqrt(abs(x) + 2.0)))); return x;');
  await expect(draw({ vertex: VERTEX, fragment }, OPTIMIZED)).rejects.toThrow(/loop budget/);
});
