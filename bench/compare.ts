// Measures how far two renderings of one job differ.

export function flipRows<Image extends Uint8Array | Float32Array>(image: Image, height: number): Image {
  const flipped = image.slice() as Image;
  const row = image.length / height;
  for (let y = 0; y < height; y++) flipped.set(image.subarray(y * row, (y + 1) * row), (height - 1 - y) * row);
  return flipped;
}

/** The share of RGBA8 pixels in which some channel differs by more than `levels`. */
export function wrongColors(actual: Uint8Array, expected: Uint8Array, levels: number): number {
  if (actual.length !== expected.length) return 1;
  let wrong = 0;
  for (let pixel = 0; pixel < expected.length; pixel += 4) {
    for (let channel = pixel; channel < pixel + 4; channel++) {
      if (Math.abs(actual[channel] - expected[channel]) > levels) {
        wrong++;
        break;
      }
    }
  }
  return wrong / (expected.length / 4);
}

/** The mean difference of two RGBA8 pictures' colours, in levels. */
export function meanDifference(first: Uint8Array, second: Uint8Array): number {
  if (first.length !== second.length) return Infinity;
  let sum = 0;
  for (let at = 0; at < first.length; at++) if (at % 4 !== 3) sum += Math.abs(first[at] - second[at]);
  return sum / (first.length * 0.75);
}

/** The share of depth values that differ by more than `limit`, or are NaN. */
export function wrongDepths(actual: Float32Array, expected: Float32Array, limit: number): number {
  if (actual.length !== expected.length) return 1;
  let wrong = 0;
  for (let i = 0; i < expected.length; i++) if (!(Math.abs(actual[i] - expected[i]) <= limit)) wrong++;
  return wrong / expected.length;
}

/** How far the silhouettes overlap, from 0 to 1, and the mean difference of the colours inside both, in levels. */
export function compareSilhouettes(first: Uint8Array, second: Uint8Array, minAlpha = 1) {
  let [both, either, difference] = [0, 0, 0];
  for (let at = 0; at < first.length; at += 4) {
    const [inFirst, inSecond] = [first[at + 3] >= minAlpha, second[at + 3] >= minAlpha];
    if (inFirst || inSecond) either++;
    if (!inFirst || !inSecond) continue;
    both++;
    for (let channel = at; channel < at + 3; channel++) difference += Math.abs(first[channel] - second[channel]);
  }
  return { sharedPixels: both, overlap: both / either, difference: difference / both / 3 };
}

/** How many pixels of the first silhouette are more than a pixel away from the second. */
export function countStrays(first: Uint8Array, second: Uint8Array, width: number, minAlpha: number): number {
  const covers = (image: Uint8Array, x: number, y: number) =>
    x >= 0 && x < width && image[(y * width + x) * 4 + 3] >= minAlpha;
  const around = [-1, 0, 1];
  let strays = 0;
  for (let y = 0; y * width * 4 < first.length; y++) {
    for (let x = 0; x < width; x++) {
      if (!covers(first, x, y) || covers(second, x, y)) continue;
      if (!around.some((down) => around.some((across) => covers(second, x + across, y + down)))) strays++;
    }
  }
  return strays;
}
