import { describe, expect, it } from 'vitest';
import { forEachX, resultsOf } from './integer-programs.js';

const clamp = (index: number, length: number) => Math.min(Math.max(index, 0), length - 1);

describe.each([3, 12, 200])('an array of %i', (length) => {
  const values = Array.from({ length }, (_, i) => i * i + 1);
  const expected = forEachX((x) => values[clamp((x - 2) ** 3, length)]);
  const index = '(x - 2) * (x - 2) * (x - 2)';

  it.each([
    ['constant', `const int a[] = int[](${values.join()});`],
    ['global', `int a[] = int[](${values.join()});`],
    ['uniform', `uniform int a[${length}];`],
  ])('that is %s is read at the nearest element', async (_, declaration) => {
    expect(await resultsOf(`${declaration} int f(int x) { return a[${index}]; }`, { a: values })).toEqual(expected);
  });

  it('starts as zeros, and is written only within itself and by the lanes that run', async () => {
    const source = `int f(int x) {
      int before[${length}], a[${length}], after[${length}];
      if (x != 6) a[${index}] += 1;
      int sum = 0;
      for (int i = 0; i < ${length}; i++) sum += (i + 1) * a[i] + before[i] + after[i];
      return sum;
    }`;
    expect(await resultsOf(source)).toEqual(forEachX((x) => (x === 6 ? 0 : clamp((x - 2) ** 3, length) + 1)));
  });

  it('of structs takes an index at each level', async () => {
    const source = `struct S { int tag; ivec3 v; };
      int f(int x) { S a[${length}]; a[x].v.zyx[x & 3] = 7; S s = a[uint(x)]; return s.tag + s.v.x + 10 * s.v.y + 100 * s.v.z; }`;
    expect(await resultsOf(source)).toEqual(forEachX((x) => [700, 70, 7, 7][x & 3]));
  });
});

describe('integer division', () => {
  it('rounds towards zero', async () => {
    expect(await resultsOf('int f(int x) { return (x - 9) / 2 + 100 * (50 % (x + 1)); }')).toEqual(
      forEachX((x) => Math.trunc((x - 9) / 2) + 100 * (50 % (x + 1))),
    );
  });

  it('divides by one where it would trap', async () => {
    expect(await resultsOf('int f(int x) { return (1 << 31) / (x - 2) + int(9u / uint(x)); }')).toEqual(
      forEachX((x) => Math.trunc(-(2 ** 31) / (x - 2 || 1)) + Math.trunc(9 / (x || 1))),
    );
  });
});
