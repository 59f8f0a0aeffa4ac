// A picture is drawn several times as large each way, and each block of pixels is averaged into one.
import type { Material, SceneNode } from 'rastrum';
import { createSrgbTables } from '../loaders/gltf/srgb.js';
import { memoize } from '../memoize.js';
import type { Pixels } from '../output/pixels.js';

/** Makes lines and points as much larger as the picture is. */
export function enlargeStrokes(scene: SceneNode, factor: number): void {
  const enlarged = memoize((material: Material | undefined): Material => {
    const { lineWidth = 1, pointSize = 1 } = material ?? {};
    return { ...material, lineWidth: lineWidth * factor, pointSize: pointSize * factor };
  });
  for (const node of scene.traverse()) {
    for (const part of node.parts) {
      part.material = enlarged(part.material);
      part.variants &&= Object.fromEntries(Object.entries(part.variants).map(([name, it]) => [name, enlarged(it)]));
    }
  }
}

/** Averages in linear light. A pixel counts by its alpha, so that what is transparent does not darken an edge. */
export function shrink(frame: Pixels, factor: number): Pixels {
  const { linearOfByte, toByte } = createSrgbTables();
  const [width, height, large] = [frame.width / factor, frame.height / factor, frame.color];
  const color = new Uint8Array(width * height * 4);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++, to += 4) {
      let red = 0,
        green = 0,
        blue = 0,
        weight = 0;
      for (let row = y * factor; row < (y + 1) * factor; row++) {
        for (let at = (row * frame.width + x * factor) * 4, end = at + factor * 4; at < end; at += 4) {
          const alpha = large[at + 3];
          red += linearOfByte[large[at]] * alpha;
          green += linearOfByte[large[at + 1]] * alpha;
          blue += linearOfByte[large[at + 2]] * alpha;
          weight += alpha;
        }
      }
      color[to + 3] = Math.round(weight / (factor * factor));
      if (color[to + 3] === 0) continue;
      color[to] = toByte(red / weight);
      color[to + 1] = toByte(green / weight);
      color[to + 2] = toByte(blue / weight);
    }
  }
  return { width, height, color };
}
