// Shows premultiplied colours that are above their alpha. WebGL adds such a colour to the page, as a glow; and the commonest
// blend function leaves them all over an opaque picture. A 2D canvas of bytes cannot take them, but one of half floats can.
import { memoize } from '../../../common/memoize.js';

/** Stands for an alpha of 0, which nothing can be divided by. It still rounds to 0. */
const LEAST_ALPHA = 0.25;

/** The bits of the half floats, by alpha and then colour. The alphas themselves follow. */
const quotients = memoize((): Uint16Array => {
  const table = new Float16Array(257 * 256);
  for (let level = 0; level < 256; level++) {
    const alpha = level || LEAST_ALPHA;
    for (let color = 0; color < 256; color++) table[level * 256 + color] = color / alpha;
    table[256 * 256 + level] = alpha / 255;
  }
  return new Uint16Array(table.buffer);
});

function divideToHalves(pixels: Uint8ClampedArray, halves: Uint16Array): void {
  const table = quotients();
  for (let at = 0; at < pixels.length; at += 4) {
    const alpha = pixels[at + 3];
    halves[at] = table[(alpha << 8) | pixels[at]];
    halves[at + 1] = table[(alpha << 8) | pixels[at + 1]];
    halves[at + 2] = table[(alpha << 8) | pixels[at + 2]];
    halves[at + 3] = table[(256 << 8) | alpha];
  }
}

/** Without half floats, alpha rises to the brightest channel. That hides more of the page, but keeps the colour. */
function divideToBytes(pixels: Uint8ClampedArray, bytes: Uint8ClampedArray): void {
  for (let at = 0; at < pixels.length; at += 4) {
    const alpha = (bytes[at + 3] = Math.max(pixels[at], pixels[at + 1], pixels[at + 2], pixels[at + 3]));
    for (let channel = at; channel < at + 3; channel++) bytes[channel] = (255 * pixels[channel]) / alpha;
  }
}

/** Keeps a canvas for one size of picture. */
export class GlowLayer {
  private readonly context: OffscreenCanvasRenderingContext2D;
  private readonly image: ImageData;

  constructor({ width, height, colorSpace }: ImageData) {
    const settings = { colorSpace, colorType: 'float16', pixelFormat: 'rgba-float16' } as const;
    this.context = new OffscreenCanvas(width, height).getContext('2d', settings)!;
    this.image = this.context.createImageData(width, height, settings);
  }

  fits({ width, height, colorSpace }: ImageData): boolean {
    const { image } = this;
    return image.width === width && image.height === height && image.colorSpace === colorSpace;
  }

  /** Returns what has to be drawn. */
  take(premultiplied: ImageData): OffscreenCanvas {
    const { context, image } = this;
    if (image.data.BYTES_PER_ELEMENT === 1) divideToBytes(premultiplied.data, image.data);
    else divideToHalves(premultiplied.data, new Uint16Array(image.data.buffer));
    context.putImageData(image, 0, 0);
    return context.canvas;
  }
}
