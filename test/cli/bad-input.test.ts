import { expect, test } from 'vitest';
import { GltfFile, pixelPng } from '../loaders/gltf-file.js';
import { quadGlb } from '../loaders/quad-model.js';
import { OBJ, OBJ_VERTICES, PLY, STL, binaryPly, binaryStl } from '../loaders/small-files.js';
import { openFolder } from './command.js';

type Case = [name: string, content: string | Uint8Array, cause: RegExp];

const LFS_POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 12345\n`;
const CUT_SHORT = /cut short|truncated/;

function gltf(damage: (file: GltfFile) => unknown = () => {}): string {
  const file = new GltfFile();
  damage(file);
  return JSON.stringify(file.json);
}

const BAD_FILES: Case[] = [
  ...['glb', 'gltf', 'obj', 'stl', 'ply'].flatMap((format): Case[] => [
    [`empty-${format}.${format}`, '', /empty/],
    [`page-${format}.${format}`, '<!DOCTYPE html>\n<title>404</title>', /HTML page/],
    [`pointer-${format}.${format}`, LFS_POINTER, /Git LFS pointer/],
  ]),
  ['cut-header.glb', (await quadGlb()).subarray(0, 10), CUT_SHORT],
  ['cut-buffer.glb', (await quadGlb()).subarray(0, -8), CUT_SHORT],
  ['cut-json.gltf', gltf().slice(0, 100), /JSON is damaged/],
  ['cut-face.obj', OBJ.slice(0, -3), /line 4: .*truncated/],
  ['cut-vertex.obj', OBJ.slice(0, 13), /line 2/],
  ['cut-text.stl', STL.slice(0, 70), CUT_SHORT],
  ['cut-binary.stl', binaryStl().subarray(0, 100), CUT_SHORT],
  ['cut-heading.ply', PLY.slice(0, 60), /header/],
  ['cut-words.ply', PLY.slice(0, -5), CUT_SHORT],
  ['cut-bytes.ply', binaryPly('little').subarray(0, -5), CUT_SHORT],
  ['cycle.gltf', gltf(({ node }) => (node.children = [0])), /cycle/],
  ['mesh-index.gltf', gltf(({ node }) => (node.mesh = 4)), /mesh is 4/],
  ['corner-index.obj', `${OBJ_VERTICES}f 1 2 9\n`, /index 9 is out of range/],
  ['vertex-index.ply', PLY.replace('3 0 1 2', '3 0 1 9'), /index 9 is out of range/],
  ['billions-of-vertices.gltf', gltf(({ json }) => (json.accessors[0].count = 4e9)), /limit/],
  ['billions-of-facets.stl', binaryStl('', 0, 4e9), /4000000000/],
  ['billions-of-faces.ply', PLY.replace('face 1', 'face 4000000000'), /4000000000/],
  ['billions-of-points.ply', PLY.replace('vertex 3', 'vertex 4000000000'), /4000000000/],
  [
    'deep.gltf',
    gltf(({ json }) => (json.nodes = Array.from({ length: 5000 }, (_, i) => ({ children: i ? [i - 1] : [] })))),
    /limit is 4096/,
  ],
];

test('each bad file gets one line with its name and the cause, and its earlier picture stays', () => {
  const pictures = BAD_FILES.map(([name]) => name.replace(/\w+$/, 'png'));
  const { run, read, list } = openFolder({
    ...Object.fromEntries(BAD_FILES.map(([name, content]) => [name, content])),
    ...Object.fromEntries(pictures.map((name) => [`out/${name}`, 'earlier'])),
  });
  const names = BAD_FILES.map(([name]) => name);
  const { status, stdout, stderr } = run('render --size 8x8 --threads 1 --force -o out', names);
  expect(stderr.trimEnd().split('\n')).toEqual(
    BAD_FILES.map(([name, , cause]): unknown => expect.stringMatching(`^error: ${name}: .*(${cause.source})`)),
  );
  expect([status, stdout, list('out')]).toEqual([1, '', [...pictures].sort()]);
  for (const name of pictures) expect(String(read(`out/${name}`))).toBe('earlier');
});

test('an image that claims ten billion pixels is left out, with a line that names the limit', () => {
  const png = Buffer.from(pixelPng(0, 0, 0, 255));
  for (const offset of [16, 20]) png.writeUInt32BE(100_000, offset);
  const { run } = openFolder({
    'm.gltf': gltf((file) => {
      file.primitive.attributes.TEXCOORD_0 = file.accessor('VEC2', [0, 0, 1, 0, 0, 1]);
      file.material.pbrMetallicRoughness = { baseColorTexture: file.texture('huge.png') };
    }),
    'huge.png': png,
  });
  const { status, stderr } = run('render m.gltf --size 8x8 --threads 1');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: m.gltf: .*huge.png.*100000.*16384.*\n$/)]);
});
