import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { decode } from 'fast-png';
import { encodePng } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { random } from '../../bench/shapes.js';

async function expectRoundTrip(width: number, height: number, color: Uint8Array): Promise<Uint8Array> {
  const png = await encodePng({ width, height, color });
  const decoded = decode(png, { checkCrc: true });
  expect(decoded).toMatchObject({ width, height, channels: 4, depth: 8 });
  expect(Buffer.from(decoded.data).equals(color)).toBe(true);
  return png;
}

describe('encodePng', () => {
  it('keeps every byte of any picture', async () => {
    const side = fc.integer({ min: 1, max: 40 });
    await fc.assert(
      fc.asyncProperty(side, side, fc.uint8Array({ minLength: 1, maxLength: 500 }), async (width, height, pattern) => {
        const color = Uint8Array.from({ length: width * height * 4 }, (_, i) => pattern[i % pattern.length]);
        await expectRoundTrip(width, height, color);
      }),
      { seed: 1 },
    );
  });

  it('keeps runs, repeats and rare bytes, over several blocks', async () => {
    const next = random(3);
    for (const [width, height] of [
      [701, 420],
      [1, 5000],
      [16384, 20],
    ]) {
      const pixels = new Uint32Array(width * height);
      for (let at = 0; at < pixels.length;) {
        const [length, back] = [Math.ceil(next() ** 6 * 3000), Math.ceil(next() ** 3 * 9000)];
        // Each byte is half as likely as the one before, which makes for long codes.
        const rare = () => Math.floor(-Math.log2(next())) * 0x01010101;
        const fill = [() => pixels[at - back] ?? 0, () => pixels[at - width] ?? 0, rare][Math.floor(next() * 3)];
        for (const end = at + length; at < end; at++) pixels[at] = fill();
      }
      const png = await expectRoundTrip(width, height, new Uint8Array(pixels.buffer));
      // Node's inflater is stricter, and checks the sum.
      expect(inflateSync(png.subarray(41, -16))).toHaveLength((4 * width + 1) * height);
    }
  });

  it('shrinks a flat picture a hundredfold', async () => {
    const color = new Uint8Array(800 * 600 * 4).fill(200);
    expect((await expectRoundTrip(800, 600, color)).length).toBeLessThan(color.length / 100);
  });

  it('reads a frame at any offset in shared memory, before it returns', async () => {
    const color = new Uint8Array(new SharedArrayBuffer(32), 3, 16).fill(7);
    const encoding = encodePng({ width: 2, height: 2, color });
    color.fill(0);
    expect([...decode(await encoding).data]).toEqual(Array(16).fill(7));
  });

  it.each([
    [{ width: 0, height: 1, color: new Uint8Array(0) }, /frame\.width/],
    [{ width: 2, height: 1.5, color: new Uint8Array(12) }, /frame\.height/],
    [{ width: 2, height: 2, color: new Uint8Array(15) }, /frame\.color has 15 bytes/],
    [Promise.resolve() as never, /await raster\.finish/],
  ])('names what is wrong with a bad frame (%#)', async (frame, message) => {
    await expect(encodePng(frame)).rejects.toThrow(message);
  });
});
