// Generated RGBA8 images.

/** Maps (u, v) in 0..1 to [r, g, b, a = 1] in 0..1. */
export type Pattern = (u: number, v: number) => number[];

const TAU = 2 * Math.PI;

export function pixels(size: number, pattern: Pattern) {
  const data = new Uint8ClampedArray(size * size * 4);
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      const [r, g, b, a = 1] = pattern((x + 0.5) / size, (y + 0.5) / size);
      data.set([r * 255, g * 255, b * 255, a * 255], (y * size + x) * 4);
    }
  }
  return new Uint8Array(data.buffer);
}

/** The same image on a 2D canvas, the way that 2D libraries usually get theirs. */
export function pixelCanvas(size: number, pattern: Pattern) {
  const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
  const image = new ImageData(new Uint8ClampedArray(pixels(size, pattern).buffer), size);
  canvas.getContext('2d')!.putImageData(image, 0, 0);
  return canvas;
}

export function hue(turns: number): [number, number, number] {
  const channel = (index: number) => 0.55 + 0.45 * Math.cos(TAU * (turns - index / 3));
  return [channel(0), channel(1), channel(2)];
}

export const hex = (rgb: number[]) => rgb.reduce((sum, value) => sum * 256 + Math.round(value * 255), 0);

export function tiles(u: number, v: number): number[] {
  if ((u * 8) % 1 < 0.05 || (v * 8) % 1 < 0.05) return [0.15, 0.14, 0.13];
  return (Math.floor(u * 8) + Math.floor(v * 8)) % 2 ? [0.78, 0.74, 0.66] : [0.3, 0.42, 0.5];
}

export function marble(u: number, v: number): number[] {
  const vein = Math.abs(Math.sin(TAU * 3 * u + 2.5 * Math.sin(TAU * 2 * v) + Math.sin(TAU * 7 * (u + v))));
  return [0.45 + 0.5 * vein, 0.15 + 0.7 * vein, 0.1 + 0.6 * vein];
}

/** A tangent-space normal map. */
export function dimples(u: number, v: number): number[] {
  const normal = [0.45 * Math.sin(TAU * 12 * u), 0.45 * Math.sin(TAU * 12 * v), 1];
  return normal.map((value) => 0.5 + (0.5 * value) / Math.hypot(...normal));
}

/** A white five-petalled shape on a clear ground. */
export function flower(u: number, v: number): number[] {
  const radius = 2 * Math.hypot(u - 0.5, v - 0.5);
  const edge = 0.72 + 0.24 * Math.cos(5 * Math.atan2(v - 0.5, u - 0.5));
  const shade = 1 - 0.45 * radius;
  return [shade, shade, shade, (edge - radius) * 12];
}
