// The command replaces nothing of the user's by accident.
import { chmodSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { renderModel } from 'rastrum/loaders';
import { describe, expect, it } from 'vitest';
import { hasMark, withMark } from '../../src/cli/mark.js';
import { decodeImage } from '../../src/loaders/images/index.js';
import { quadGlb, redAboveBlue } from '../loaders/quad-model.js';
import { openFolder } from './command.js';

const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';
const OBJ = `mtllib m.mtl\n${TRIANGLE}`;
const PLY = `ply\nformat ascii 1.0\ncomment TextureFile m.png\nelement vertex 1\nproperty float x\nproperty float y\nproperty float z\nend_header\n0 0 0\n`;
const MINE = Buffer.from(redAboveBlue());
const SMALL = '--size 8x8 --threads 1';

const gltfNaming = (uri) => JSON.stringify({ asset: { version: '2.0' }, images: [{ uri }] });

describe('a name that the command chose', () => {
  it("fails one model if a user's file has it, until --force", () => {
    const { run, read, list } = openFolder({ 'm.obj': TRIANGLE, 'n.obj': TRIANGLE, 'm.png': MINE });
    const stderr = expect.stringMatching(/^error: m.obj: m.png is not a picture that this command wrote.*--force\n$/);
    expect(run(`render m.obj n.obj ${SMALL}`)).toMatchObject({ status: 1, stderr });
    expect([read('m.png'), list()]).toEqual([MINE, ['m.obj', 'm.png', 'n.obj', 'n.png']]);
    expect(run(`render m.obj n.obj --force ${SMALL}`)).toMatchObject({ status: 0, stderr: '' });
    expect(hasMark(read('m.png'))).toBe(true);
  });

  it('may be that of a numbered frame', () => {
    const { run, read, list } = openFolder({ 'm.obj': TRIANGLE, 'turn-002.png': MINE });
    expect(run(`render m.obj --turntable 3 -o turn.png ${SMALL}`).status).toBe(1);
    expect([read('turn-002.png'), list()]).toEqual([MINE, ['m.obj', 'turn-002.png']]);
  });

  it('replaces its own picture, but not once somebody has edited that', () => {
    const { run, read, folder } = openFolder({
      'm.obj': `mtllib m.mtl\n${TRIANGLE}`,
      'm.mtl': 'newmtl a\nmap_Ks maps/m.png',
      'maps/m.png': MINE,
    });
    expect([run(`render m.obj ${SMALL}`).status, run(`render m.obj ${SMALL}`).status]).toEqual([0, 0]);
    const edited = read('m.png');
    edited[edited.length - 20] ^= 1;
    writeFileSync(join(folder, 'm.png'), edited);
    expect([run(`render m.obj ${SMALL}`).status, read('m.png')]).toEqual([1, edited]);
  });
});

describe('-o FILE', () => {
  it.each<[string, Record<string, string | Uint8Array>, string?]>([
    ['a map that is not drawn', { 'm.obj': OBJ, 'm.mtl': 'newmtl a\nmap_Ks -s 2 2 2 m.png' }],
    ['a map in the OBJ itself', { 'm.obj': `${TRIANGLE}newmtl a\nrefl -type sphere M.PNG\n` }],
    ['a map by the path of another machine', { 'm.obj': OBJ, 'm.mtl': 'newmtl a\nmap_Ka C:\\work\\m.png' }],
    ['a map in UTF-16', { 'm.obj': OBJ, 'm.mtl': Buffer.from('\ufeffnewmtl a\r\nmap_Ns m.png\r\n', 'utf16le') }],
    ['a map a folder up', { 'in/m.obj': OBJ, 'in/m.mtl': 'newmtl a\nmap_Kd ../m.png' }, 'in/m.obj'],
    ["a glTF's unused image", { 'm.gltf': gltfNaming('%6D.png') }, 'm.gltf'],
    ["a PLY's texture", { 'm.ply': PLY }, 'm.ply'],
    ['the image of a model beside it', { 'm.obj': TRIANGLE, 'other.gltf': gltfNaming('m.png') }],
  ])('never replaces %s', (_, files, model = 'm.obj') => {
    const { run, read } = openFolder({ ...files, 'm.png': MINE });
    const stderr = expect.stringMatching(/^error: .*m.png is read by .*\n$/);
    expect(run(`render ${model} -o m.png --force ${SMALL}`)).toMatchObject({ status: 1, stderr });
    expect(read('m.png')).toEqual(MINE);
  });

  it('replaces any other file, which keeps its mode, but a read-only one only by force', () => {
    const { run, read, folder } = openFolder({ 'm.obj': TRIANGLE, 'a.png': MINE, 'b.png': MINE });
    chmodSync(join(folder, 'a.png'), 0o600);
    chmodSync(join(folder, 'b.png'), 0o444);
    expect(run(`render m.obj -o a.png ${SMALL}`).status).toBe(0);
    expect([hasMark(read('a.png')), statSync(join(folder, 'a.png')).mode & 0o777]).toEqual([true, 0o600]);
    expect([run(`render m.obj -o b.png ${SMALL}`).stderr, read('b.png')]).toEqual([
      expect.stringMatching(/read-only/),
      MINE,
    ]);
    expect(run(`render m.obj -o b.png --force ${SMALL}`).status).toBe(0);
  });
});

it.each([
  { imageFormat: 'png' },
  { imageFormat: 'jpeg' },
  { imageFormat: 'webp' },
  { imageFormat: 'webp', background: [1, 1, 1, 1] },
  { imageFormat: 'webp', quality: 100 },
] as const)('the mark changes no pixel of %j', async (options) => {
  const plain = await renderModel(await quadGlb(), { width: 21, height: 13, threads: 1, ...options });
  const marked = withMark(plain);
  expect([hasMark(Buffer.from(plain)), hasMark(marked), hasMark(marked.subarray(0, 9))]).toEqual([false, true, false]);
  expect(await decodeImage(new Uint8Array(marked))).toEqual(await decodeImage(plain));
});

it.each(['SIGINT', 'SIGTERM'])('%s while a file is written leaves nothing behind', (name) => {
  // Sends the signal once the temporary file is there.
  const hook = `import fs from 'node:fs/promises'; import { syncBuiltinESMExports } from 'node:module';
    const { writeFile } = fs;
    fs.writeFile = async (path, ...rest) => {
      await writeFile(path, '');
      process.kill(process.pid, '${name}');
      await new Promise((done) => setTimeout(done, 200));
      return writeFile(path, ...rest);
    };
    syncBuiltinESMExports();`;
  const { run, list } = openFolder({ 'm.obj': TRIANGLE });
  const { signal } = run(`render m.obj ${SMALL}`, [], ['--import', `data:text/javascript,${encodeURIComponent(hook)}`]);
  expect([signal, list()]).toEqual([name, ['m.obj']]);
});
