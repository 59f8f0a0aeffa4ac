import { createHash } from 'node:crypto';
import { inflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { deflate } from '../../src/output/deflate.js';
import { buildHuffmanCode } from '../../src/output/huffman.js';

// zlib verifies the stream's checksum as well.
const survives = (bytes: Uint8Array) => inflateSync(Buffer.concat(deflate(bytes))).equals(bytes);

describe('deflate', () => {
  it('encodes runs of every length', () => {
    for (let length = 1; length < 600; length++) expect(survives(new Uint8Array(length).fill(255))).toBe(true);
  });

  it('encodes noise that ends before, on and after the end of a block', () => {
    const noise = createHash('shake128', { outputLength: 300_000 }).update('seed').digest();
    for (const length of [65_534, 65_535, 65_536, 300_000]) expect(survives(noise.subarray(0, length))).toBe(true);
  });

  it('keeps its checksum from overflowing', () => {
    expect(survives(new Uint8Array(3_000_000).fill(255))).toBe(true);
  });

  it('keeps codes complete and within 15 bits when the best tree is deeper', () => {
    const { lengths } = buildHuffmanCode(Uint32Array.from({ length: 25 }, (_, symbol) => 2 ** symbol));
    expect(Math.max(...lengths)).toBeLessThanOrEqual(15);
    expect(lengths.reduce((share, length) => share + 2 ** -length, 0)).toBe(1);
  });
});
