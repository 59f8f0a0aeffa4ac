import type { EnvironmentMap } from 'rastrum';

const [WIDTH, HEIGHT] = [1024, 512];

/** A clouded sky with a soft sun, over brown ground, for a run that is given no panorama. */
export function generatePanorama(): EnvironmentMap {
  const data = new Float32Array(WIDTH * HEIGHT * 3);
  for (let y = 0; y < HEIGHT; y++) {
    for (let x = 0; x < WIDTH; x++) {
      const [u, v] = [(x + 0.5) / WIDTH, (y + 0.5) / HEIGHT];
      const clouds = 1 + 0.3 * Math.sin(u * 24 * Math.PI) * Math.sin(v * 40);
      const sun = 12 * Math.exp(-300 * (4 * (u - 0.7) ** 2 + (v - 0.25) ** 2));
      const color = v < 0.5 ? [0.3 + v, 0.5 + 0.7 * v, 1] : [0.3, 0.22, 0.15];
      data.set(
        color.map((value) => value * clouds + sun),
        (y * WIDTH + x) * 3,
      );
    }
  }
  return { width: WIDTH, height: HEIGHT, data };
}
