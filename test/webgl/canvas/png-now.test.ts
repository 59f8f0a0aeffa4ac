import { encode } from 'fast-png';
import { expect, it } from 'vitest';
import { decodePngNow } from '../../../src/webgl/canvas/sources/png-now.js';
import { writePng } from '../../../src/output/png.js';

const [width, height] = [11, 9];
const values = (channels) => Uint8Array.from({ length: width * height * channels }, (_, i) => (i * i * 7) % 251);
const TO_RGBA = {
  1: ([grey]) => [grey, grey, grey, 255],
  2: ([grey, alpha]) => [grey, grey, grey, alpha],
  3: (rgb) => [...rgb, 255],
  4: (rgba) => [...rgba],
};

it.each(
  [1, 2, 3, 4].flatMap((channels) =>
    [8, 16].flatMap((depth) => ['null', 'Adam7'].map((interlace) => [channels, depth, interlace])),
  ),
)('decodes %i channels of %i bits, with interlacing %s', (channels, depth, interlace) => {
  const bytes = values(channels);
  const data = depth === 8 ? bytes : Uint16Array.from(bytes, (value) => value * 257);
  const file = encode({ width, height, channels, depth, data } as never, { interlace } as never);
  const pixels = Array.from({ length: width * height }, (_, i) => bytes.subarray(i * +channels, (i + 1) * +channels));
  expect([...decodePngNow(file)!.rgba]).toEqual(pixels.flatMap(TO_RGBA[channels]));
});

it('decodes a palette with alpha', () => {
  const palette = [
    [9, 8, 7, 0],
    [1, 2, 3, 200],
  ];
  const file = encode({ width: 3, height: 1, channels: 1, depth: 2, palette, data: Uint8Array.of(0b01_00_01_00) });
  expect([...decodePngNow(file)!.rgba]).toEqual([1, 0, 1].flatMap((index) => palette[index]));
});

it('gives nothing for a file that is cut short, or no PNG', () => {
  const file = writePng({ width, height, color: values(4) });
  expect(decodePngNow(file)).toMatchObject({ width, height, rgba: values(4) });
  expect(decodePngNow(file.subarray(0, 80))).toBeUndefined();
  expect(decodePngNow(values(4))).toBeUndefined();
});
