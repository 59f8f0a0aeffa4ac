import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Budget } from '../../../src/loaders/budget.js';
import { decodeImage } from '../../../src/loaders/images/index.js';
import { solidKtx2 } from '../compressed-files.js';
import { IMAGES, bmp, flatJpeg, pngOfChunks, tiff } from './files.js';

test.each(IMAGES)('%s', async (_, file, texels) => {
  // A file inside a GLB starts anywhere in its buffer.
  const { data } = await decodeImage(Uint8Array.of(0, ...file).subarray(1));
  expect([...data]).toEqual(texels);
});

test.each(IMAGES)('%s says so when it is cut short', async (name, file) => {
  // A zlib stream has all its pixels some bytes before its end.
  const cut = name.startsWith('PNG')
    ? Buffer.from(file).lastIndexOf('IDAT') + 5
    : file.length - (/predict/.test(name) ? 9 : 4);
  await expect(decodeImage(file.subarray(0, Math.max(18, cut)))).rejects.toThrow(/^the \w+ image is cut short$/);
});

test.each<[Uint8Array, string]>([
  [new Uint8Array(), 'the file is empty'],
  [Buffer.from('DDS |'), 'DDS images are not supported'],
  [Buffer.from('\0\0\0\x20ftypavif'), 'AVIF images are not supported'],
  [flatJpeg([0], undefined, 0xc3), 'the JPEG image is lossless, which is not supported'],
  [flatJpeg([0], undefined, 0xc9), 'the JPEG image has arithmetic coding'],
  [Buffer.from(`RIFF\0\0\0\0WEBPVP8X\n\0\0\0\x02${'\0'.repeat(9)}`), 'the WebP image is animated'],
  [solidKtx2([0, 0, 0, 0]).fill(37, 12, 13), 'the KTX2 image holds Vulkan format 37'],
  [bmp(24, 0, 2, [], []).fill(12, 14, 15).fill(2, 20, 21), 'the BMP image has the header of OS/2'],
  [bmp(0, 5, 2, [], []), 'the BMP image wraps a PNG'],
  [tiff({ 259: [4] }, [[0]]), 'the TIFF image has fax compression'],
  [tiff({ 259: [5] }, [[0x80, 0x7f, 0xff]]), 'the TIFF image is damaged: its compressed data has an unknown code'],
  [pngOfChunks(1, 1, 8, 3, [['IDAT', [1]]]), 'the PNG image is damaged: it has no palette'],
  [pngOfChunks(1, 1, 8, 2, [['IDAT', [1, 2, 3]]]), 'the PNG image is damaged'],
])('error %# names its cause', async (file, message) => {
  await expect(decodeImage(file)).rejects.toThrow(message);
});

test('fuzzed files give an image of their size, or an error of ours', async () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 128, 255))), {
    minLength: 1,
    maxLength: 4,
  });
  const property = fc.asyncProperty(fc.nat(IMAGES.length - 1), edits, async (index, changes) => {
    const file = Uint8Array.from(IMAGES[index][1]);
    for (const [at, byte] of changes) file[at % file.length] = byte;
    const result = await decodeImage(file, new Budget({ memoryLimit: 2 ** 24 })).catch((error: Error) => error);
    if (result instanceof Error)
      expect(result.message).toMatch(/^the (\w+ )?image |^not a PNG|not supported|^Out of memory: .* limit/);
    else expect(result.data).toHaveLength(result.width * result.height * 4);
  });
  await fc.assert(property, { numRuns: Number(process.env.RASTRUM_FUZZ_RUNS ?? 500) });
});
