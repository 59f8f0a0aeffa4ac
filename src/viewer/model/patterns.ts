// Generated textures. Colours here are sRGB, from 0 to 255.
import type { MaterialMap } from 'rastrum';

type Pattern = (u: number, v: number) => number[];

const TURN = 2 * Math.PI;
const mix = (from: number[], to: number[], amount: number) => from.map((value, i) => value + (to[i] - value) * amount);
const clamp = (value: number) => Math.min(1, Math.max(0, value));

export function paint(size: number, pattern: Pattern): MaterialMap {
  const data = new Uint8Array(size * size * 4).fill(255);
  for (let y = 0; y < size; y++)
    for (let x = 0; x < size; x++) data.set(pattern((x + 0.5) / size, (y + 0.5) / size), (y * size + x) * 4);
  return { texture: { width: size, height: size, data, magFilter: 'linear', wrapS: 'repeat', wrapT: 'repeat' } };
}

/** Waves that bend each other. It repeats in u and v, so it leaves no seam. */
function swirl(u: number, v: number): number {
  let sum = 0;
  for (let waves = 1; waves <= 16; waves *= 2)
    sum += Math.sin(TURN * waves * u + 2 * Math.sin(TURN * waves * v + waves) + sum) / waves;
  return sum;
}

export const marble: Pattern = (u, v) =>
  mix([8, 70, 58], [170, 232, 205], (0.5 + 0.5 * Math.sin(TURN * 5 * v + 3 * swirl(u, v))) ** 3);

export const wood: Pattern = (u, v) =>
  mix([104, 56, 26], [196, 134, 76], 0.5 + 0.5 * Math.sin(TURN * 14 * v + 2.5 * swirl(u, v)));

export const stripes: Pattern = (u, v) =>
  mix([20, 70, 190], [245, 242, 232], clamp(0.5 + 8 * Math.sin(TURN * (6 * u + 2 * v))));

/** Chequers of stone, darkened under each `[u, v, radius]`, since moving frames have no shadows. */
export function tiles(shadows: number[][]): Pattern {
  return (u, v) => {
    const [across, along] = [u, v].map((at) => 2 * clamp(0.5 + 8 * Math.sin(TURN * 6 * at)) - 1);
    const paleness = 0.5 + 0.5 * across * along;
    const vein = (0.5 + 0.5 * Math.sin(TURN * 7 * (u + v) + 4 * swirl(u, v))) ** 8;
    const stone = mix(mix([44, 50, 64], [176, 178, 184], paleness), [112, 118, 132], 0.3 * vein);
    let light = 1;
    for (const [x, y, radius] of shadows) light *= 1 - 0.85 * Math.exp(-((u - x) ** 2 + (v - y) ** 2) / radius ** 2);
    return stone.map((value) => value * light);
  };
}
