import { spawnSync } from 'node:child_process';
import { deflateSync } from 'node:zlib';
import jpeg from 'jpeg-js';
import { loadEnvironment } from 'rastrum/loaders';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { Budget } from '../../../src/loaders/budget.js';
import { runCodec } from '../../../src/loaders/images/codecs/run-codec.js';
import { decodeImage } from '../../../src/loaders/images/index.js';
import { startThread } from '../../../src/common/platform.js';
import { solid, solidKtx2, solidWebp } from '../compressed-files.js';
import { exrFile, radiance, runRow } from '../panoramas.js';
import { IMAGES, blackPng, flatJpeg, tga, tiff } from './files.js';

vi.mock('../../../src/common/platform.js', async (original) => {
  const platform = await original<typeof import('../../../src/common/platform.js')>();
  return { ...platform, startThread: vi.fn(platform.startThread) };
});
beforeEach(() => void vi.mocked(startThread).mockClear());

const MB = 2 ** 20;
const COLOR = [240, 130, 20, 255];
const JPEG = jpeg.encode({ width: 9, height: 5, data: solid(9, 5, COLOR) }).data;
const blackTga = (side: number) =>
  tga(
    11,
    8,
    0,
    Array.from({ length: (side * side) / 64 }, (_, i) => (i % 2 ? 0 : 255)),
    [],
    side,
  );

describe('memoryLimit', () => {
  test('refuses an image by its header, and then ends the load', async () => {
    const budget = new Budget({ memoryLimit: MB });
    await expect(decodeImage(tga(2, 24, 0, [], [], 16384), budget, 'a.tga')).rejects.toThrow(
      /16384 image a.tga needs 1024 MB.*limit of 1 MB/,
    );
    expect(() => budget.check()).toThrow('Out of memory');
  });

  test("counts a decoder's own memory, for one image at a time", async () => {
    await expect(decodeImage(blackPng(512), new Budget({ memoryLimit: 1.5 * MB }))).rejects.toThrow(
      /decoding .* limit/,
    );
    const budget = new Budget({ memoryLimit: 5.5 * MB });
    expect(await Promise.all([1, 2, 3, 4].map(() => decodeImage(blackPng(512), budget)))).toHaveLength(4);
  });

  test('gets back what a broken image took', async () => {
    const budget = new Budget({ memoryLimit: 2.5 * MB });
    await expect(decodeImage(tga(2, 24, 0, [], [], 512), budget)).rejects.toThrow('cut short');
    expect((await decodeImage(blackTga(512), budget)).width).toBe(512);
  });

  test.each([
    ['PNG', blackPng(512)],
    ['EXR', exrFile('grey-512x256')],
    ['HDR', radiance(512, 256, Array<number>(512 * 256 * 4).fill(1))],
  ])('holds for a panorama in %s', async (_, file) => {
    await expect(loadEnvironment(file, { memoryLimit: 2 * MB })).rejects.toThrow(/panorama needs .* limit of 2 MB/);
    expect((await loadEnvironment(file, { memoryLimit: 8 * MB })).width).toBe(512);
  });

  test('does not let a block of an EXR inflate beyond its rows', async () => {
    const file = exrFile('grey-64x1');
    const block = file.findIndex((_, at) => at + 8 < file.length && file.readBigUInt64LE(at) === BigInt(at + 8)) + 8;
    const bomb = deflateSync(new Uint8Array(MB));
    file.writeUInt32LE(bomb.length, block + 4);
    const loading = loadEnvironment(Buffer.concat([file.subarray(0, block + 8), bomb]), { memoryLimit: MB });
    await expect(loading).rejects.toThrow('a block holds more than its rows');
  });
});

describe('with a signal', () => {
  const onThread = (codec: Parameters<typeof runCodec>[0], bytes: Uint8Array, signal?: AbortSignal) =>
    runCodec(
      codec,
      { bytes, width: 1, height: 1, budget: new Budget({ signal }), purpose: 'a test' },
      { scratch: 0, effort: Infinity },
    );

  test('each library gives the same on a thread', async () => {
    const files = {
      png: blackPng(3),
      jpeg: JPEG,
      webp: await solidWebp(COLOR, false),
      basis: solidKtx2(COLOR),
      cmyk: flatJpeg([255, 0, 0, 255], 0),
      ...Object.fromEntries(
        ['TGA', 'BMP', 'GIF'].map((format) => [
          format.toLowerCase(),
          IMAGES.find(([name]) => name.startsWith(format))![1],
        ]),
      ),
      exr: exrFile('zip'),
      radiance: radiance(8, 1, runRow(129)),
    };
    for (const [codec, bytes] of Object.entries(files) as [keyof typeof files, Uint8Array][]) {
      const here = await onThread(codec, bytes);
      expect([...(await onThread(codec, bytes, new AbortController().signal))], codec).toEqual([...here]);
    }
    expect(startThread).toHaveBeenCalledTimes(10);
  });

  test("a thread's failure is the image's", async () => {
    await expect(onThread('png', JPEG, new AbortController().signal)).rejects.toThrow();
    expect(startThread).toHaveBeenCalledOnce();
  });

  test('an image is still decoded where no thread can start', async () => {
    vi.mocked(startThread).mockRejectedValueOnce(new Error('forbidden'));
    expect(await onThread('jpeg', JPEG, new AbortController().signal)).toEqual(await onThread('jpeg', JPEG));
  });

  test('the thread of a large image is ended', async () => {
    const controller = new AbortController();
    const terminate = vi.fn(async () => {});
    vi.mocked(startThread).mockImplementationOnce(async () => {
      setTimeout(() => controller.abort(new Error('stop')));
      return { terminate, detach() {}, post() {} };
    });
    await expect(decodeImage(blackPng(2048), new Budget({ signal: controller.signal }))).rejects.toThrow('stop');
    expect(terminate).toHaveBeenCalledOnce();
  });

  test.each([
    ['TGA', blackTga(4096)],
    [
      'TIFF',
      tiff({ 256: [4096], 257: [4096], 258: [1], 259: [8], 262: [1], 277: [1] }, [
        [...deflateSync(new Uint8Array(2 * MB))],
      ]),
    ],
    ['plain PNG', blackPng(4096, 2, 3)],
  ])('a timer ends the decoding of a %s', async (_, file) => {
    await decodeImage(file.subarray(0, 150)).catch(() => {});
    await expect(decodeImage(file, new Budget({ signal: AbortSignal.timeout(1) }))).rejects.toMatchObject({
      name: 'TimeoutError',
    });
  });

  test("a panorama rejects with the signal's reason", async () => {
    await expect(loadEnvironment(blackPng(2048), { signal: AbortSignal.timeout(1) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
  });
});

test('a decoder that may not run is no damage to the image', () => {
  const script = `
    const { loadEnvironment } = await import('rastrum/loaders');
    WebAssembly.compile = () => Promise.reject(new Error('forbidden'));
    await loadEnvironment('data:;base64,${blackPng(2).toString('base64')}').catch((error) => console.log(error.message));`;
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' });
  expect(stdout).toBe('panorama: its decoder could not start: forbidden\n');
});

test.skipIf(process.platform !== 'linux').each([
  ['here', 'undefined'],
  ['on a thread', 'new AbortController().signal'],
])('a decoder %s that gets no address space fails the load, and says why', (_, signal) => {
  const script = `
    const { loadModel } = await import('rastrum/loaders');
    const files = {
      'a.obj': Buffer.from('mtllib a.mtl\\nusemtl m\\nv 0 0 0\\nv 1 0 0\\nv 0 1 0\\nvt 0 0\\nf 1/1 2/1 3/1'),
      'a.mtl': Buffer.from('newmtl m\\nmap_Kd a.png'),
      'a.png': Buffer.from('${blackPng(2048).toString('base64')}', 'base64'),
    };
    console.log(await loadModel(files, { signal: ${signal} }).then(() => 'loaded', (error) => error.message));`;
  const args = ['-c', 'ulimit -v 4000000; exec "$@"', 'sh', process.execPath, '--input-type=module', '-e', script];
  expect(spawnSync('sh', args, { encoding: 'utf8' }).stdout).toMatch(/^a.obj: Out of address space.*ulimit -v/);
});
