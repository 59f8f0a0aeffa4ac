import { checkPixels, removeMatte, type Pixels } from './pixels.js';

/** An HTMLCanvasElement or OffscreenCanvas, by shape, so that Node projects need no DOM types. */
interface Canvas {
  width: number;
  height: number;
  getContext(kind: '2d'): unknown;
}

// ImageData cannot sit on shared memory, so each canvas keeps one to copy frames into.
const imageOfCanvas = new WeakMap<Canvas, ImageData>();

/**
 * Shows a frame on an HTMLCanvasElement or OffscreenCanvas, which takes the frame's size.
 *
 * @example blit(await raster.finish(), document.querySelector('canvas'));
 */
export function blit(frame: Pixels, canvas: Canvas): void {
  checkPixels(frame);
  if (typeof canvas?.getContext !== 'function') {
    throw new TypeError('canvas must be an HTMLCanvasElement or an OffscreenCanvas');
  }
  const context = canvas.getContext('2d') as CanvasImageData | null;
  if (!context) throw new Error('canvas already has a context that is not 2D');

  const { width, height, color } = frame;
  // Assigning a size reallocates the canvas even if the size is the same.
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;

  let image = imageOfCanvas.get(canvas);
  if (image?.width !== width || image.height !== height) {
    image = context.createImageData(width, height);
    imageOfCanvas.set(canvas, image);
  }
  image.data.set(color);
  if (frame.matte) removeMatte(image.data, frame.matte);
  context.putImageData(image, 0, 0);
}
