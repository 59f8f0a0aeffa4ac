import { describe, expect, it } from 'vitest';
import { drawProgram, forEachX, resultsOf } from './integer-programs.js';

describe('lanes that part', () => {
  it.each<[string, (x: number) => number]>([
    [
      'if (x < 3) return 1; else if (x < 9) { if (x == 5) return 2; x += 10; } return x;',
      (x) => (x < 3 ? 1 : x === 5 ? 2 : x < 9 ? x + 10 : x),
    ],
    ['int s = 0; for (int i = 0; i < x; i++) s += i; return s;', (x) => (x * (x - 1)) / 2],
    [
      'int s = 0; for (int i = 0; i < 8; i++) { if (i == x) break; if (i == 2) continue; s++; } return s;',
      (x) => Math.min(x, 8) - (x > 2 ? 1 : 0),
    ],
    ['int i = 0; for (; i < 8; i++) if (i == x) break; return i;', (x) => Math.min(x, 8)],
    [
      'int s = 0; for (int i = 0; i < 8; i++) { if (i == x) i += 3; s++; } return s;',
      (x) => Math.min(8, Math.max(5, x + 1)),
    ],
    [
      'int n = 0; do { n++; if (n < 3) continue; x -= 4; } while (x > 0); return n;',
      (x) => (x ? 2 + Math.ceil(x / 4) : 1),
    ],
    ['int a = 1, b = 2; while (x-- > 0) { int t = a; a = b; b = t; } return a * 10 + b;', (x) => (x % 2 ? 21 : 12)],
    [
      'for (int i = 0; ; i++) for (int j = 0; j <= i; j++) if (i + j == x) return i * 16 + j; return -1;',
      (x) => Math.ceil(x / 2) * 16 + Math.floor(x / 2),
    ],
    [
      'int s = 0; switch (x) { case 1: s += 1; case 2: s += 2; break; default: s += 4; case 7: s += 8; } return s;',
      (x) => ({ 1: 3, 2: 2, 7: 8 })[x] ?? 12,
    ],
    ['switch (x & 1) { case 0: int t = 5; case 1: t += 1; return t; } return -1;', (x) => (x & 1 ? 1 : 6)],
    [
      'int s = 0; for (int i = 0; i < x; i++) { switch (i % 3) { case 0: continue; case 1: break; default: if (i > 9) return -s; } s++; } return s;',
      (x) => (x > 11 ? -7 : x - Math.ceil(x / 3)),
    ],
    [
      'int s = 0; for (int i = 0; i < 3; i++) { switch (x & 3) { default: switch (x % (i + 1)) { case 0: if (x < 9) continue; } } s++; } return s;',
      (x) => (x < 9 ? (x % 2 ? 1 : 0) + (x % 3 ? 1 : 0) : 3),
    ],
    [
      'int n = 0; bool b = x > 3 && ++n > 0; b = x > 9 || (n += 2) > 0; return n;',
      (x) => (x > 3 ? 1 : 0) + (x > 9 ? 0 : 2),
    ],
    ['int a = 0, b = 0; int c = x < 6 ? ++a : (b += 2); return a * 100 + b * 10 + c;', (x) => (x < 6 ? 101 : 22)],
    ['int s = 0; for (int i = 0; i < x; i++) { int fresh; fresh++; s += fresh; } return s;', (x) => x],
  ])('%s', async (body, expected) => {
    expect(await resultsOf(`int f(int x) { ${body} }`)).toEqual(forEachX(expected));
  });

  it('copies arguments in from left to right, and out only for the lanes that call', async () => {
    const source = `int calls;
      int g(int a, inout int b, out int c) { calls++; c = a; if (a > 8) return 1; b += 100; return 2; }
      int f(int x) { int c = 7, r = 0; if (x % 3 != 0) r = g(x++, x, c); return x + 1000 * c + 100000 * (r + 3 * calls); }`;
    expect(await resultsOf(source)).toEqual(
      forEachX((x) => (x % 3 === 0 ? x + 7000 : x + 1 + 1000 * x + (x > 8 ? 400000 : 500100))),
    );
  });
});

describe('loops', () => {
  const shading = (body: string) =>
    `out vec4 color; void main() { float x = gl_FragCoord.x; color = vec4(1); ${body} }`;
  const rightHalf = { positions: [-0.875, -1, 0, -0.875, 9, 0, 9, -1, 0] };

  it('are not kept going by discarded pixels', async () => {
    const picture = await drawProgram({ fragment: shading('while (x < 3.0) discard;') });
    expect(picture.row(0)).toEqual(forEachX((x) => (x < 3 ? 0 : 255)));
  });

  it('are not kept going by pixels outside the primitive', async () => {
    const fragment = shading('while (x < 1.0) color.g *= 0.5; color.r = dFdx(x);');
    expect((await drawProgram({ fragment, mesh: rightHalf })).row(0)).toEqual(forEachX((x) => (x < 1 ? 0 : 255)));
  });

  it('run to their end outside the primitive for a derivative', async () => {
    const fragment = shading('float n = 0.0; for (float i = x; i < 4.0; i++) n++; color.r = -0.2 * dFdx(n);');
    expect((await drawProgram({ fragment, mesh: rightHalf })).at(1, 0)[0]).toBe(51);
  });

  it('end the frame with an error if they do not end', async () => {
    await expect(drawProgram({ fragment: shading('while (x > 0.0) {}') })).rejects.toThrow(/loop/);
  });
});
