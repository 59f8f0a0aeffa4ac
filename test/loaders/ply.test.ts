import { expect, test } from 'vitest';
import { PLY, TRIANGLE, binaryPly, cornersOf, loadFiles, partsOf, plyHeader, pngOf } from './small-files.js';

const load = async (content: string | Uint8Array) => partsOf(await loadFiles({ 'a.ply': content }))[0];
const RGB = 'property uchar red\nproperty uchar green\nproperty uchar blue\n';
const FACE = 'element face 1\nproperty list uchar int vertex_indices\n';

test.each([
  ['ASCII', PLY],
  ['little-endian', binaryPly('little')],
  ['big-endian', binaryPly('big')],
  ['strips', PLY.replace('face', 'tristrips')],
  [
    'faces first',
    PLY.replace(FACE, '')
      .replace('3 0 1 2\n', '')
      .replace('element', `${FACE}element`)
      .replace('header\n', 'header\n3 0 1 2\n'),
  ],
  ['other elements', `${PLY.replace('end_header', 'element camera 1\nproperty float zoom\nend_header')}2\n`],
])('%s', async (_, content) => {
  expect(cornersOf(await load(content))).toEqual(TRIANGLE);
});

test('a coloured point cloud', async () => {
  const part = await load(`${plyHeader('ascii', RGB).replace('face 1', 'face 0')}${'0 0 0 255 128 0\n'.repeat(3)}`);
  expect(part.geometry.mode).toBe('points');
  expect(cornersOf(part, 'colors')[2]).toEqual([1, expect.closeTo(0.21586, 5), 0, 1]);
});

test.each([
  [0, 1, undefined],
  [51, 0.2, 'blend'],
])('face colours with an alpha of %i', async (byte, alpha, mode) => {
  const part = await load(
    `${plyHeader('ascii', '', `${RGB}property uchar alpha\n`)}0 0 0\n1 0 0\n0 1 0\n3 0 1 2 0 255 0 ${byte}`,
  );
  expect(cornersOf(part, 'colors')[1]).toEqual([0, 1, 0, expect.closeTo(alpha)]);
  expect(part.material?.alphaMode).toBe(mode);
});

test.each([
  `${plyHeader('ascii', 'property float s\nproperty float t\n')}0 0 0 0 0\n1 0 0 1 0\n0 1 0 0 1\n3 0 1 2`,
  `${plyHeader('ascii', '', 'property list uchar float texcoord\n')}0 0 0\n1 0 0\n0 1 0\n3 0 1 2 6 0 0 1 0 0 1`,
])('uvs are flipped, and the texture is read (%#)', async (text) => {
  const files = {
    'a.ply': text.replace('element', 'comment TextureFile a b.png\nelement'),
    'a b.png': await pngOf([1, 2, 3, 255]),
  };
  const [part] = partsOf(await loadFiles(files));
  expect(cornersOf(part, 'uvs')).toEqual([
    [0, 1],
    [1, 1],
    [0, 0],
  ]);
  expect(Array.from(part.material?.colorMap?.texture.data ?? [])).toEqual([1, 2, 3, 255]);
});

test.each([
  [/truncated.*4000000000 "face"/, PLY.replace('face 1', 'face 4000000000')],
  [/truncated/, binaryPly('little').subarray(0, -2)],
  [/truncated/, PLY.slice(0, 60)],
  [/line 13: vertex index 3 is out of range/, PLY.replace('3 0 1 2', '3 0 1 3')],
  [/line 11: this line has more values/, PLY.replace('1.5 0 0', '1.5 0 0 0')],
])('refuses with %s', async (cause, content) => {
  await expect(load(content)).rejects.toThrow(cause);
});
