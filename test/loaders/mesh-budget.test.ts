// OBJ, MTL, PLY and STL files that are costly to read.
import { expect, test } from 'vitest';
import { OBJ, OBJ_VERTICES, PLY, STL, cornersOf, loadFiles, partsOf } from './small-files.js';

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n') + '\n';
const polygon = (count, pointOf) =>
  `${lines(count, (i) => `v ${pointOf(i)} 0`)}f ${lines(count, (i) => i + 1).replaceAll('\n', ' ')}`;
const plyWith = (elements, data) =>
  PLY.replace(/element face[^]*end_header/, `${elements}\nend_header`).replace('3 0 1 2\n', data);
const FACES = 'property list uchar int vertex_indices';

test.each([
  ['groups', { 'a.obj': OBJ_VERTICES + lines(2e4, (i) => `g ${i}\nf 1 2 3`) }],
  ['materials', { 'a.obj': `mtllib a.mtl\n${OBJ}`, 'a.mtl': lines(4e4, (i) => `newmtl ${i}`) }],
  ['corners', { 'a.obj': OBJ_VERTICES + `f ${'1 2 3 '.repeat(1e4)}\n`.repeat(20) }],
  ['solids', { 'a.stl': STL.repeat(1e4) }],
  [
    'textures',
    {
      'a.ply': plyWith(
        `element face 20000\n${FACES}\nproperty int texnumber`,
        lines(2e4, (i) => `3 0 1 2 ${i}`),
      ),
    },
  ],
])('many %s count against the memory limit', async (_, files) => {
  await expect(loadFiles(files, { memoryLimit: 2 ** 23 })).rejects.toThrow('memory limit of 8 MB');
});

test('an ordinary model fits in a few times its size', async () => {
  const text =
    lines(3e4, (i) => `v ${i >> 1}.000001 ${i & 1}.000001 0.000001`) +
    lines(3e4 - 2, (i) => `f ${i + 1} ${i + 2} ${i + 3}`);
  expect(partsOf(await loadFiles({ 'a.obj': text }, { memoryLimit: text.length * 4 }))).toHaveLength(1);
});

// Each would be refused for its last line, if it were read that far.
test.each([
  ['a.obj', () => `${OBJ}${'f 1 2 3\n'.repeat(4e6)}f 0`],
  ['a.stl', () => `solid\n${'facet vertex 0 0 0 vertex 0 0 0 vertex 0 0 0\n'.repeat(1e6)}?`],
  ['a.ply', () => plyWith(`element face 4000000\n${FACES}`, `${'3 0 1 2\n'.repeat(4e6 - 1)}3 0 1 9`)],
])('a timer ends the reading of %s', async (name, make) => {
  const files = { [name]: Buffer.from(make()) };
  await expect(loadFiles(files, { signal: AbortSignal.timeout(30) })).rejects.toMatchObject({ name: 'TimeoutError' });
});

test('a large concave polygon keeps its area and its winding', async () => {
  // A saw of 1000 teeth on a bar.
  const pointOf = (i) => (i === 0 ? '0 0' : i === 1 ? '2000 0' : `${2002 - i} ${1 + (i % 2)}`);
  const corners = cornersOf(partsOf(await loadFiles({ 'a.obj': polygon(2003, pointOf) }))[0]);
  let area = 0;
  for (let i = 0; i < corners.length; i += 3) {
    const [a, b, c] = corners.slice(i, i + 3);
    area += Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  }
  expect(area).toBe(3000);
});

test('long lines, point lists and strips are read whole', async () => {
  const obj = await loadFiles({ 'a.obj': `${OBJ_VERTICES}l ${'1 2 3 '.repeat(3000)}\np ${'1 2 '.repeat(4096)}` });
  const ply = await loadFiles({
    'a.ply': plyWith(
      'element tristrips 2\nproperty list int int vertex_indices\nproperty int more',
      `60000 ${'0 1 2 '.repeat(2e4)}7\n3 0 1 2 7`,
    ),
  });
  const [line, points, strips] = [...partsOf(obj), ...partsOf(ply)].map(({ geometry }) => Array.from(geometry.indices));
  expect(line).toEqual(Array.from({ length: 8999 }, (_, i) => [i % 3, (i + 1) % 3]).flat());
  expect([points.length, strips.length]).toEqual([8192, 59999 * 3]);
});

test.each([
  ['a line', () => `${OBJ}#${'x'.repeat(17 << 20)}`],
  ['a file name', () => `${OBJ}mtllib ${'x'.repeat(5000)}`],
])('%s has a limit', async (what, make) => {
  await expect(loadFiles({ 'a.obj': make() })).rejects.toThrow(
    new RegExp(`line 5: ${what}.* is longer than the limit`),
  );
});
