import { mkdirSync, mkdtempSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadModel, type LoadProgress, type Model } from 'rastrum/loaders';
import { expect, onTestFinished, test } from 'vitest';
import { decodeDataUrl } from '../../src/loaders/sources/data-url.js';
import { serve } from './local-server.js';
import { OBJ, bytesOf, loadFiles, partsOf } from './small-files.js';

const MTL = 'newmtl m\nKd 1 0 0\n';
const objUsing = (library: string): string => `mtllib ${library}\nusemtl m\n${OBJ}`;
const isRed = (model: Model): boolean => partsOf(model)[0].material?.color?.[1] === 0;
const REFUSAL = [expect.stringMatching(/allowOutside.*--allow-outside/)];

function makeFolder(files: Record<string, string>): string {
  const root = mkdtempSync(join(tmpdir(), 'rastrum-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

test('every kind of source', async () => {
  const text = objUsing(`data:,${encodeURIComponent(MTL)}`);
  const path = join(makeFolder({ 'a #1.obj': text }), 'a #1.obj');
  const file = new File([text], 'a.obj');
  const buffer = await file.arrayBuffer();
  for (const source of [
    path,
    pathToFileURL(path),
    `data:;base64,${btoa(text)}`,
    bytesOf(text),
    buffer,
    new Blob([text]),
    file,
    [file],
    { 'a.obj': buffer },
  ])
    expect(isRed(await loadModel(source))).toBe(true);
});

test('a dropped folder, and the choice among several models', async () => {
  const drop = (webkitRelativePath: string, text: string) =>
    Object.assign(new File([text], 'file'), { webkitRelativePath });
  const files = [
    drop('d/a.obj', objUsing('x/a.mtl')),
    drop('d/x/a.mtl', MTL),
    drop('d/a.mtl', ''),
    drop('d/b.obj', OBJ),
  ];
  expect(isRed(await loadModel(files, { name: 'd/a.obj' }))).toBe(true);
  await expect(loadModel(files)).rejects.toThrow('2 models');
});

test.each(['MATERIALS\\A.MTL', 'C:\\Users\\me\\materials\\a.mtl', '../in/materials/a.mtl'])(
  'finds %s on disk',
  async (path) => {
    const root = makeFolder({ 'in/a.obj': objUsing(path), 'in/materials/a.mtl': MTL });
    expect(isRed(await loadModel(join(root, 'in/a.obj')))).toBe(true);
  },
);

test.each(['../in2/b.mtl', '..\\in2\\b.mtl', 'ROOT/in2/b.mtl', 'file://ROOT/in2/b.mtl', 'link/b.mtl', 'LINK/B.mtl'])(
  '%s is outside the folder',
  async (path) => {
    const root = makeFolder({ 'in/a.obj': '', 'in2/b.mtl': MTL });
    const file = join(root, 'in/a.obj');
    writeFileSync(file, objUsing(path.replace('ROOT', root)));
    symlinkSync(join(root, 'in2'), join(root, 'in/link'));
    const confined = await loadModel(file);
    expect([isRed(confined), confined.warnings]).toEqual([false, REFUSAL]);
    expect(isRed(await loadModel(file, { allowOutside: true }))).toBe(true);
  },
);

test('another origin is not asked, even through a redirect', async () => {
  let requests = 0;
  const other = await serve((_, response) => response.end((requests++, MTL)));
  const home = await serve(({ url }, response) => {
    if (url === '/moved.mtl') response.writeHead(302, { location: `${other}/a.mtl` }).end();
    else response.end(objUsing(url === '/direct.obj' ? `${other}/a.mtl` : 'moved.mtl'));
  });
  const sources = [`${home}/direct.obj`, `${home}/redirected.obj`, bytesOf(objUsing(`${other}/a.mtl`))];
  for (const source of sources) expect((await loadModel(source)).warnings).toEqual(REFUSAL);
  expect(requests).toBe(0);
  for (const source of sources) expect(isRed(await loadModel(source, { allowOutside: true }))).toBe(true);
});

test('a URL reads its neighbours, and reports progress and failure', async () => {
  const files = new Map([
    ['/a.obj?key=1', objUsing('A #1.mtl')],
    ['/a%20%231.mtl', MTL],
  ]);
  const home = await serve(({ url = '' }, response) =>
    response.writeHead(files.has(url) ? 200 : 404).end(files.get(url)),
  );
  const steps: LoadProgress[] = [];
  expect(isRed(await loadModel(`${home}/a.obj?key=1`, { onProgress: (step) => steps.push(step) }))).toBe(true);
  expect(steps.at(-1)?.loaded).toBe(MTL.length);
  await expect(loadModel(`${home}/b.obj?key=1`)).rejects.toThrow(`${home}/b.obj: the server answered 404`);
});

test.each([
  ['a.glb', '', 'the file is empty'],
  ['a.glb', '\n<!DOCTYPE html><title>404</title>', 'this is an HTML page'],
  ['a.stl', 'version https://git-lfs.github.com/spec/v1\n', 'this is a Git LFS pointer'],
  ['a.fbx', 'Kaydara', 'this is not a glTF, OBJ, STL or PLY file'],
])('%s holding %j', async (name, text, cause) => {
  await expect(loadFiles({ [name]: text })).rejects.toThrow(`${name}: ${cause}`);
});

test('paths that cannot be read', async () => {
  const root = makeFolder({ 'huge.stl': '' });
  truncateSync(join(root, 'huge.stl'), 2 ** 31);
  await expect(loadModel(join(root, 'huge.stl'))).rejects.toThrow('more than the limit');
  await expect(loadModel(join(root, 'gone.stl'))).rejects.toThrow('gone.stl: no such file');
  await expect(loadModel(root)).rejects.toThrow('this is a folder');
});

test('memoryLimit counts a file before it is read', async () => {
  const root = makeFolder({ 'big.stl': '' });
  truncateSync(join(root, 'big.stl'), 2 ** 30);
  for (const source of [join(root, 'big.stl'), new Blob([new Uint8Array(2 ** 21)]), `data:,${'a'.repeat(2 ** 21)}`])
    await expect(loadModel(source, { memoryLimit: 2 ** 20 })).rejects.toThrow(/(file|URL).* needs .* limit of 1 MB/);
});

test('a long data: URL is decoded in pieces that lose nothing', async () => {
  const bytes = Buffer.from(Array.from({ length: 400_000 }, (_, i) => (i * i) % 251));
  const text = 'é😀a'.repeat(100_000);
  for (const [url, expected] of [
    [`data:;base64,${bytes.toString('base64').replace(/.{75}/g, '$&\n')}`, bytes],
    [`data:;base64,${encodeURIComponent(bytes.toString('base64'))}`, bytes],
    [`data:,${bytes.toString('hex').replace(/../g, '%$&')}`, bytes],
    [`data:,a${text}`, Buffer.from(`a${text}`)],
  ] as const)
    expect(expected.equals(await decodeDataUrl(url))).toBe(true);
});
