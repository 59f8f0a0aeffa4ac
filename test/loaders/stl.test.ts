import { expect, test } from 'vitest';
import { STL, TRIANGLE, binaryStl, cornersOf, loadFiles, partsOf } from './small-files.js';

const load = (content: string | Uint8Array) => loadFiles({ 'a.STL': content });

test.each([
  ['ASCII', STL],
  ['upper case', STL.toUpperCase()],
  ['normals that are not numbers', STL.replace('0 0 0', '-1.#IND00e+000 nan nan')],
  ['binary', binaryStl()],
  ['binary that begins with "solid"', binaryStl('solid part')],
  ['the same with padding', Buffer.concat([binaryStl('solid part'), Buffer.alloc(3)])],
  ['binary without a count', binaryStl('', 0, 0)],
])('%s', async (_, content) => {
  const [part] = partsOf(await load(content));
  expect(cornersOf(part)).toEqual(TRIANGLE);
  expect(part.geometry.normals).toBeUndefined();
});

test('each solid is a node', async () => {
  const { scene } = await load(STL + STL.replace('café', 'Second part'));
  expect(scene.children.map(({ name }) => name)).toEqual(['café', 'Second part']);
});

test.each([
  ['', 0x801f, [0, 0, 1, 1]],
  ['COLOR=\0\xff\0\xff', 0x001f, [1, 0, 0, 1]],
  ['COLOR=\0\xff\0\xff', 0x8000, [0, 1, 0, 1]],
  ['', 0x2020, []],
])('the colour under header %j of attribute %i', async (header, attribute, color) => {
  expect(cornersOf(partsOf(await load(binaryStl(header, attribute)))[0], 'colors')[0]).toEqual(color);
});

test.each([
  [/truncated.*4000000000 triangles/, binaryStl('solid', 0, 4e9)],
  [/truncated/, binaryStl().subarray(0, 120)],
  [/truncated/, STL.replace('endsolid', '')],
  [/line 7: a facet has 2 vertices/, STL.replace('vertex 0 0 0\n', '')],
  [/no triangles/, 'solid a\nendsolid'],
])('refuses with %s', async (cause, content) => {
  await expect(load(content)).rejects.toThrow(cause);
});
