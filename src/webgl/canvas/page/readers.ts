// Every way in which a page can read a canvas has to see what has just been drawn.
import { type CanvasFile, dataUrlOf, encodeCanvas } from '../../../output/canvas-files.js';
import { noteStraightBitmap } from '../sources/bitmap.js';
import { drawableOf } from '../drawable.js';
import { patchConstructor, patchMethod, type Method, type Scope } from './patch.js';
import { type Showable, TO_IMAGE } from './screen.js';

const PNG = 'image/png';

/** Calls a method of a canvas. */
function afterShowing<Canvas>(canvas: Canvas, args: unknown[], native: Method<Canvas>): unknown {
  drawableOf(canvas)?.screen?.show();
  return native.apply(canvas, args);
}

/** For a call whose first argument may be a canvas. */
function withImage(args: unknown[]): unknown[] {
  const toImage = (args[0] as Partial<Showable> | null | undefined)?.[TO_IMAGE];
  return toImage ? [toImage(), ...args.slice(1)] : args;
}

/**
 * The canvas as a file, if that is a PNG or there is no browser to make it. The browser's own encoder would read the 2D
 * context, which has premultiplied the colours.
 */
function fileOf(canvas: unknown, type: unknown = PNG, quality?: unknown): CanvasFile | undefined {
  const drawable = drawableOf(canvas);
  if (!drawable || drawable.canvas.width === 0 || drawable.canvas.height === 0) return undefined;
  const { width, height, colorSpace } = drawable.context.drawingBuffer;
  const isPlain = width === drawable.canvas.width && height === drawable.canvas.height && colorSpace === 'srgb';
  const isPng = String(type).toLowerCase() === PNG;
  return !drawable.screen || (isPlain && isPng) ? encodeCanvas(drawable.readFrame(), type, quality) : undefined;
}

function patchEncoders(scope: Scope): void {
  const blobOf = ({ bytes, type }: CanvasFile): Blob => new scope.Blob!([bytes], { type });
  patchMethod(scope.HTMLCanvasElement?.prototype, 'toDataURL', (canvas, args, native) => {
    const file = fileOf(canvas, args[0], args[1]);
    return file ? dataUrlOf(file) : afterShowing(canvas, args, native);
  });
  patchMethod(scope.HTMLCanvasElement?.prototype, 'toBlob', (canvas, args, native) => {
    const [callback, type, quality] = args;
    const file = typeof callback === 'function' && fileOf(canvas, type, quality);
    if (!file) return afterShowing(canvas, args, native);
    return void setTimeout(callback as BlobCallback, 0, blobOf(file));
  });
  patchMethod(scope.OffscreenCanvas?.prototype, 'convertToBlob', (canvas, args, native) => {
    const { type, quality } = (args[0] ?? {}) as ImageEncodeOptions;
    const file = fileOf(canvas, type, quality);
    return file ? Promise.resolve(blobOf(file)) : afterShowing(canvas, args, native);
  });
}

function patchBitmaps(scope: Scope): void {
  patchMethod(scope, 'createImageBitmap', (self, args, native) => {
    const made = native.apply(self, withImage(args)) as Promise<ImageBitmap>;
    const options = args[args.length > 2 ? 5 : 1] as ImageBitmapOptions | undefined;
    return options?.premultiplyAlpha === 'none' ? made.then(noteStraightBitmap) : made;
  });
  patchMethod(scope.OffscreenCanvas?.prototype, 'transferToImageBitmap', (canvas, args, native) => {
    const bitmap = afterShowing(canvas, args, native);
    drawableOf(canvas)?.discard();
    return bitmap;
  });
}

export function patchReaders(scope: Scope): void {
  patchEncoders(scope);
  patchBitmaps(scope);
  for (const Painter of [scope.CanvasRenderingContext2D, scope.OffscreenCanvasRenderingContext2D])
    for (const name of ['drawImage', 'createPattern'])
      patchMethod(Painter?.prototype, name, (painter, args, native) => native.apply(painter, withImage(args)));
  patchMethod(scope.HTMLCanvasElement?.prototype, 'captureStream', (canvas, args, native) => {
    drawableOf(canvas)?.screen?.noteCapture();
    return native.apply(canvas, args);
  });
  // A printed page also has the canvases that are out of view.
  scope.addEventListener?.('beforeprint', () => {
    for (const canvas of scope.document!.querySelectorAll('canvas')) drawableOf(canvas)?.screen?.show();
  });
  patchConstructor(scope, 'VideoFrame', (args, make) => make(withImage(args)));
}
