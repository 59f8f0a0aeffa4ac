import { deflateSync } from 'node:zlib';
import { decode, encode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { random } from '../../../bench/shapes.js';
import { decodeImage } from '../../../src/loaders/images/index.js';
import { crc32 } from '../../../src/output/crc32.js';

function chunk(type: string, content: Uint8Array): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), content, Buffer.alloc(4)]);
  bytes.writeUInt32BE(content.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** Any bytes are valid filtered rows; zeros give flat parts. The stream is split over two chunks. */
function noisePng(width: number, height: number, channels: number, filterOf: (y: number) => number): Buffer {
  const next = random(width + channels);
  const rowBytes = width * channels + 1;
  const rows = Uint8Array.from({ length: rowBytes * height }, (_, at) =>
    at % rowBytes ? (at % rowBytes < rowBytes / 2 && next() < 0.98 ? 0 : next() * 256) : filterOf(at / rowBytes),
  );
  const stream = deflateSync(rows);
  const header = encode({ width, height, channels, data: new Uint8Array(width * height * channels) }).subarray(0, 33);
  return Buffer.concat([
    header,
    chunk('IDAT', stream.subarray(0, 5)),
    chunk('IDAT', stream.subarray(5)),
    chunk('IEND', new Uint8Array()),
  ]);
}

describe.each([3, 4])('a PNG of %i channels', (channels) => {
  it.each([
    [1, 9],
    [37, 1],
    [150, 101],
  ])('and %i × %i pixels is unfiltered as another decoder does it', async (width, height) => {
    for (let first = 0; first < 5; first++) {
      const file = noisePng(width, height, channels, (y) => (first + y * y) % 5);
      const { data } = decode(file);
      const expected = Uint8Array.from({ length: width * height * 4 }, (_, at) =>
        at % 4 < channels ? data[(at >> 2) * channels + (at % 4)] : 255,
      );
      expect(Buffer.compare((await decodeImage(file)).data, expected)).toBe(0);
    }
  });

  it('is refused when a filter is unknown or the stream is cut short', async () => {
    await expect(decodeImage(noisePng(8, 8, channels, () => 5))).rejects.toThrow(/damaged/);
    await expect(decodeImage(noisePng(8, 8, channels, () => 1).subarray(0, 120))).rejects.toThrow(/cut short/);
  });
});
