// Reads anything that a browser can draw, through a 2D canvas. That premultiplies, so colours with little alpha come
// back coarse, and those with none are lost.
import { MAX_SIDE } from '../../../device/index.js';
import { invalidValue } from '../../api/errors.js';
import { NO_PIXELS, type Request, type SourcePixels } from './pixels.js';

/** Video comes every frame, so a canvas up to about its size is kept. */
const MOST_KEPT_PIXELS = 2 ** 22;
const kept = new Map<PredefinedColorSpace, OffscreenCanvasRenderingContext2D>();

/** False in Node, and in jsdom and its kin. */
export const isBrowser = (): boolean => typeof OffscreenCanvasRenderingContext2D === 'function';

function readPainted(
  width: number,
  height: number,
  colorSpace: PredefinedColorSpace,
  paint: (painter: OffscreenCanvasRenderingContext2D) => void,
): SourcePixels {
  if (width === 0 || height === 0 || !isBrowser()) return NO_PIXELS;
  // The layers of a 3D texture are stacked, so a side may be longer than a texture's.
  if (width * height > MAX_SIDE * MAX_SIDE) invalidValue('the source is too large');
  let painter = kept.get(colorSpace);
  // It is given back only at the end, since a source from another origin taints it for good.
  kept.delete(colorSpace);
  if (painter?.canvas.width === width && painter.canvas.height === height) painter.clearRect(0, 0, width, height);
  else painter = new OffscreenCanvas(width, height).getContext('2d', { colorSpace, willReadFrequently: true })!;
  paint(painter);
  const { data } = painter.getImageData(0, 0, width, height);
  if (width * height <= MOST_KEPT_PIXELS) kept.set(colorSpace, painter);
  return { width, height, rgba: new Uint8Array(data.buffer), isPremultiplied: false };
}

export function paintAndRead(source: CanvasImageSource, width: number, height: number, request: Request): SourcePixels {
  const colorSpace = request.keepsColorSpace ? 'srgb' : request.colorSpace;
  return readPainted(width, height, colorSpace, (painter) => painter.drawImage(source, 0, 0, width, height));
}

/** Takes straight pixels to the space that is asked for, if there is a browser to do that. */
export function convertColors(pixels: SourcePixels, colorSpace: PredefinedColorSpace, request: Request): SourcePixels {
  if (request.keepsColorSpace || colorSpace === request.colorSpace) return pixels;
  const { width, height, rgba } = pixels;
  const converted = readPainted(width, height, request.colorSpace, (painter) => {
    const image = new ImageData(Uint8ClampedArray.from(rgba), width, height, { colorSpace });
    for (let at = 3; at < rgba.length; at += 4) image.data[at] = 255;
    painter.putImageData(image, 0, 0);
  });
  if (converted === NO_PIXELS) return pixels;
  for (let at = 3; at < rgba.length; at += 4) converted.rgba[at] = rgba[at];
  return converted;
}
