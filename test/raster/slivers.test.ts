import { describe, expect, it } from 'vitest';
import { render } from '../support/render.js';

describe('the depth of a sliver one pixel wide', () => {
  // Snapping moves its long sides by nearly 1/512 pixel, which across so steep a slope would be 0.0015 in depth.
  const [left, right] = [3 + 25.49 / 256, 4 + 25.49 / 256];

  it.each([100, 5000, 500_000])('is that of its true plane, when it is %i pixels long', async (length) => {
    const positions = [left, -length, 0.1, right, -length, 0.9, left, length, 0.1];
    const picture = await render({ mesh: { positions: Float32Array.from(positions) } });
    expect(picture.drawn().map(([x]) => x)).toEqual(Array(16).fill(3));
    for (const [x, y] of picture.drawn()) expect(picture.depthAt(x, y)).toBeCloseTo(0.1 + 0.8 * (3.5 - left), 4);
  });
});
