import { srgbToLinear } from '../../srgb.js';

/** Files that do not say write colours in 0..1 or in 0..255. */
export const whiteOf = (colors: Float32Array): number => (colors.some((value) => value >= 2) ? 255 : 1);

/** Turns sRGB rgba into linear, in place. Alpha is left as it is. */
export function linearizeColors(colors: Float32Array, white = whiteOf(colors)): void {
  for (let i = 0; i < colors.length; i++) if (i % 4 < 3) colors[i] = srgbToLinear(colors[i] / white);
}
