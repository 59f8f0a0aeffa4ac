import { encode } from 'fast-png';
import jpeg from 'jpeg-js';
import { loadEnvironment } from 'rastrum/loaders';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openFolder } from '../cli/command.js';
import { dataUri, numbers, pixelPng } from './gltf-file.js';
import { exrFile, radiance, runRow } from './panoramas.js';

const HDR = radiance(8, 2, [...runRow(128), ...runRow(138)]);

/** 4×40, so that it has several blocks. Red counts the texels. */
const exr = (compression = 'zip') => exrFile(compression);

function changed(file: Uint8Array, change: (bytes: Buffer) => unknown): Buffer {
  const bytes = Buffer.from(file);
  change(bytes);
  return bytes;
}

/** `field` counts xMin, yMin, xMax, yMax. */
const exrWithWindow = (field: number, value: number) =>
  changed(exr(), (bytes) => bytes.writeInt32LE(value, bytes.indexOf('dataWindow') + 21 + field * 4));

describe('loadEnvironment', () => {
  it('reads Radiance HDR in runs, top row first', async () => {
    const { width, height, data } = await loadEnvironment(HDR);
    expect([width, height, data.length]).toEqual([8, 2, 48]);
    const texel = (green: number, scale: number) => [200, green, 0].map((byte) => Math.fround((byte * scale) / 255));
    expect(Array.from(data).slice(21, 27)).toEqual([...texel(7, 1), ...texel(0, 1024)]);
  });

  it('reads Radiance HDR without runs', async () => {
    const { data } = await loadEnvironment(radiance(2, 1, [255, 255, 255, 129, 9, 9, 9, 0], '# no format'));
    expect(numbers(data)).toEqual([2, 2, 2, 0, 0, 0]);
  });

  it.each(['none', 'rle', 'zips', 'zip', 'piz', 'pxr24'])('reads EXR with the compression %s', async (compression) => {
    const { width, height, data } = await loadEnvironment(exr(compression));
    expect([width, height]).toEqual([4, 40]);
    expect(Array.from(data)).toEqual(Array.from({ length: 160 }, (_, i) => [i, 0.25, 1024]).flat());
  });

  it('converts the primaries of an EXR', async () => {
    expect(numbers((await loadEnvironment(exrFile('p3'))).data)).toEqual([0.556, 0.239, 0.108]);
  });

  it('decodes PNG and JPEG from sRGB, and ignores alpha', async () => {
    const png = encode({ width: 1, height: 2, data: Uint8Array.of(255, 188, 0, 7, 10, 128, 255, 255) });
    expect(numbers((await loadEnvironment(png)).data)).toEqual([1, 0.503, 0, 0.003, 0.216, 1]);
    const grey = jpeg.encode({ width: 1, height: 1, data: Uint8Array.of(128, 128, 128, 255) }, 100).data;
    expect(numbers((await loadEnvironment(grey)).data)).toEqual([0.216, 0.216, 0.216]);
  });

  it('takes every kind of source', async () => {
    const path = join(openFolder({ 'sky.hdr': HDR }).folder, 'sky.hdr');
    const expected = await loadEnvironment(HDR);
    for (const source of [
      path,
      dataUri(HDR),
      new Blob([Buffer.from(HDR)]),
      { 'a.glb': Uint8Array.of(0), 'sky.hdr': HDR },
    ])
      expect(await loadEnvironment(source)).toEqual(expected);
    const two = { 'a.png': pixelPng(0, 0, 0, 0), 'sky.hdr': HDR };
    await expect(loadEnvironment(two)).rejects.toThrow(/2 panoramas.*`name`/);
    expect(await loadEnvironment(two, { name: 'sky.hdr' })).toEqual(expected);
    await expect(loadEnvironment(`${path}.gone`)).rejects.toThrow(/sky.hdr.gone: no such file$/);
  });

  it.each<[string, Uint8Array, RegExp]>([
    ['an empty file', new Uint8Array(), /empty/],
    ['another format', Buffer.from('GIF89a'), /not a Radiance HDR, EXR, PNG, JPEG or WebP/],
    ['a wide HDR', radiance(100_000, 1, []), /limit is 16384 a side/],
    ['a huge HDR', radiance(16384, 16384, []), /134217728 texels/],
    ['an HDR that claims more than it has', radiance(16384, 8192, runRow(1)), /cut short/],
    ['an HDR in XYZ', radiance(1, 1, [1, 1, 1, 1], 'FORMAT=32-bit_rle_xyze'), /xyze/],
    ['an HDR upside down', changed(HDR, (bytes) => bytes.write('+Y', bytes.indexOf('-Y'))), /only -Y \+X/],
    ['a wide EXR', exrWithWindow(2, 2e9), /limit is 16384 a side/],
    ['an EXR that claims more than it has', exrWithWindow(3, 9999), /cut short/],
    ['a cropped EXR', exrWithWindow(1, 2), /cropped/],
    ['a tiled EXR', changed(exr(), (bytes) => (bytes[5] |= 2)), /tiles/],
    [
      'a huge PNG',
      changed(pixelPng(0, 0, 0, 0), (bytes) => [16, 20].map((at) => bytes.writeUInt32BE(16384, at))),
      /texels/,
    ],
  ])('refuses %s in one line', async (_, bytes, cause) => {
    await expect(loadEnvironment(bytes)).rejects.toThrow(new RegExp(`^panorama: .*${cause.source}.*$`));
  });

  it.each([
    ['HDR', HDR],
    ['EXR', exr()],
  ])('refuses an %s file that is cut anywhere', async (_, file) => {
    for (let length = 4; length < file.length; length++)
      await expect(loadEnvironment(file.subarray(0, length))).rejects.toThrow(/cut short/);
  });
});
