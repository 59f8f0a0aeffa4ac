import { compileProgram } from 'rastrum/glsl';
import { expect, it } from 'vitest';
import { finish, openRasterizer } from '../support/render.js';
import { drawProgram, forEachX, resultsOf } from './integer-programs.js';

// Long enough to be worth a table.
const SCRAMBLE = `uniform int seed;
  int scramble(int i) { int h = (i * 37 + seed) % 1009; h = (h * h + 11) % 997; h = (h * h + i) % 991; return (h ^ 5) % 251; }`;

function scramble(i: number, seed = 3): number {
  let h = (i * 37 + seed) % 1009;
  h = (h * h + 11) % 997;
  return (((h * h + i) % 991) ^ 5) % 251;
}

const sum = (count: number, term: (i: number) => number) =>
  Array.from({ length: count }, (_, i) => term(i)).reduce((a, b) => a + b, 0);

it.each<[string, string, (x: number) => number]>([
  [
    'every pixel takes every iteration',
    'for (int i = 0; i < 50; i++) s += scramble(i) ^ x;',
    (x) => sum(50, (i) => scramble(i) ^ x),
  ],
  [
    'later pixels take more iterations',
    'for (int i = 0; i < 90; i++) { if (i >= 5 * x) break; s += scramble(i) ^ x; }',
    (x) => sum(5 * x, (i) => scramble(i) ^ x),
  ],
  [
    'only some pixels need the value',
    'for (int i = 0; i < 50; i++) if (i % 16 == x) s += scramble(i);',
    (x) => sum(50, (i) => (i % 16 === x ? scramble(i) : 0)),
  ],
  [
    'there are more iterations than rows',
    'for (int i = 0; i < 9000; i++) s += scramble(i) ^ x;',
    (x) => sum(9000, (i) => scramble(i) ^ x),
  ],
  [
    'loops are nested',
    'for (int i = 0; i < 40; i++) for (int j = 0; j < 41; j++) s += (scramble(i) + x) ^ scramble(j) ^ scramble(i + j);',
    (x) => sum(40, (i) => sum(41, (j) => (scramble(i) + x) ^ scramble(j) ^ scramble(i + j))),
  ],
  [
    'the inner loop starts at the outer counter',
    'for (int i = 0; i < 40; i++) for (int j = i; j < 41; j++) s += scramble(j) ^ x;',
    (x) => sum(40, (i) => sum(41 - i, (j) => scramble(i + j) ^ x)),
  ],
  [
    'the counter is used after the loop',
    'int i = 0; for (; i < 50; i++) { if (i == 3 * x) break; s += scramble(i) ^ x; } s += 1000 * scramble(i);',
    (x) => sum(3 * x, (i) => scramble(i) ^ x) + 1000 * scramble(3 * x),
  ],
  [
    'the counter starts elsewhere for each pixel',
    'for (int i = x; i < 50; i++) s += scramble(i);',
    (x) => sum(50 - x, (i) => scramble(x + i)),
  ],
  [
    'the counter picks from a constant array',
    'const int taps[3] = int[](4, 9, 2); for (int i = 0; i < 50; i++) s += scramble(taps[i % 3] + i) ^ x;',
    (x) => sum(50, (i) => scramble([4, 9, 2][i % 3] + i) ^ x),
  ],
  [
    "the counter picks from an array of the pixel's own",
    'int own[40]; for (int i = 0; i < 40; i++) own[i] = i * x; for (int i = 0; i < 40; i++) s += scramble(own[i]);',
    (x) => sum(40, (i) => scramble(i * x)),
  ],
])('what a loop makes of its counter is right when %s', async (_, body, expected) => {
  const source = `${SCRAMBLE} int f(int x) { int s = 0; ${body} return s; }`;
  expect(await resultsOf(source, { seed: 3 })).toEqual(forEachX(expected));
});

const TOTAL = `${SCRAMBLE} float total(int x) {
  int s = 0;
  for (int i = 0; i < 50; i++) s += scramble(i) ^ x;
  return float(s & 255) / 255.0;
}`;
const total = (x: number, seed: number) => sum(50, (i) => scramble(i, seed) ^ x) & 255;

it('each draw has the values of its own uniforms', async () => {
  const raster = await openRasterizer();
  const program = await compileProgram(raster, {
    vertex: 'in vec4 position; void main() { gl_Position = position; }',
    fragment: `${TOTAL} out vec4 color; void main() { color = vec4(total(int(gl_FragCoord.x)), 0, 0, 1); }`,
  });
  for (const [seed, left] of [-1, 0].entries()) {
    const mesh = raster.createMesh({ positions: [left, -1, -seed / 2, left, 99, -seed / 2, 99, -1, -seed / 2] });
    raster.draw(mesh, { program, uniforms: { seed } });
  }
  expect((await finish(raster)).row(0)).toEqual(forEachX((x) => total(x, x < 8 ? 0 : 1)));
});

it('the two stages keep their values apart', async () => {
  const picture = await drawProgram({
    vertex: `${TOTAL} in vec4 position; flat out float red;
      void main() { gl_Position = position; red = total(int(position.w) + 6); }`,
    fragment: `${TOTAL.replace('scramble(i) ^', 'scramble(i + 1) ^')} flat in float red; out vec4 color;
      void main() { color = vec4(red, total(int(gl_FragCoord.x)), 0, 1); }`,
    uniforms: { seed: 3 },
  });
  expect(picture.at(2, 0)).toEqual([total(7, 3), sum(50, (i) => scramble(i + 1) ^ 2) & 255, 0, 255]);
});
