import { encode, type ImageData } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { decodeImage } from '../../src/loaders/image.js';

const bytes = (...values: number[]) => Uint8Array.from(values);
const palette = [
  [1, 2, 3],
  [4, 5, 6],
];

// Each picture is one pixel wide and two high.
const CASES: [string, Omit<ImageData, 'width' | 'height'>, number[]][] = [
  ['grey', { channels: 1, data: bytes(9, 200) }, [9, 9, 9, 255, 200, 200, 200, 255]],
  ['1-bit grey', { channels: 1, depth: 1, data: bytes(0x80, 0) }, [255, 255, 255, 255, 0, 0, 0, 255]],
  ['grey and alpha', { channels: 2, data: bytes(9, 1, 200, 2) }, [9, 9, 9, 1, 200, 200, 200, 2]],
  ['RGB', { channels: 3, data: bytes(1, 2, 3, 4, 5, 6) }, [1, 2, 3, 255, 4, 5, 6, 255]],
  ['RGBA', { channels: 4, data: bytes(1, 2, 3, 4, 5, 6, 7, 8) }, [1, 2, 3, 4, 5, 6, 7, 8]],
  ['16-bit grey', { channels: 1, depth: 16, data: Uint16Array.of(65535, 2570) }, [255, 255, 255, 255, 10, 10, 10, 255]],
  ['palette', { channels: 1, depth: 8, palette, data: bytes(1, 0) }, [4, 5, 6, 255, 1, 2, 3, 255]],
];

describe('decodeImage', () => {
  it.each(CASES)('expands a %s PNG to RGBA8', async (_, image, expected) => {
    const { data } = await decodeImage(encode({ width: 1, height: 2, ...image }));
    expect([...data]).toEqual(expected);
  });
});
