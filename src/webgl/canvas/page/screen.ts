// Puts a drawable's pixels on a browser's canvas, through a 2D context that the page never sees.
import type { Screen, Drawable } from '../drawable.js';
import type { Presentable, Schedule } from './compositor.js';

export type Painter = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

export class CanvasScreen implements Screen, Presentable {
  private isStale = false;
  /** ImageData cannot sit on shared memory, so such frames are copied into this one. */
  private copy: ImageData | undefined;

  /** Without a `schedule` the canvas is on no screen, and is brought up to date only to be read. */
  constructor(
    private readonly drawable: Drawable,
    private readonly painter: Painter,
    private readonly schedule: Schedule | undefined,
  ) {
    if (!drawable.attributes.alpha) this.invalidate();
  }

  invalidate(): void {
    if (this.isStale) return;
    this.isStale = true;
    this.schedule?.(this);
  }

  show(): void {
    if (!this.isStale) return;
    const pixels = this.drawable.peek('straight');
    this.isStale = false;
    const { painter } = this;
    if (!pixels) return this.paintBlank(painter);

    const image = this.wrap(pixels);
    if (image.width === painter.canvas.width && image.height === painter.canvas.height)
      painter.putImageData(image, 0, 0);
    else this.stretch(image);
  }

  composite(): void {
    // What has been drawn since it was shown belongs to the next frame.
    if (!this.isStale && (this.painter.canvas as Partial<Node>).isConnected !== false) this.drawable.release();
  }

  toImage(): CanvasImageSource {
    const { canvas } = this.painter;
    this.show();
    if (!this.drawable.isBlank || canvas.width === 0 || canvas.height === 0) return canvas;
    // The canvas may still show a frame that the drawing buffer has let go of.
    const blank = new OffscreenCanvas(canvas.width, canvas.height);
    this.paintBlank(blank.getContext('2d')!);
    return blank;
  }

  private paintBlank(painter: Painter): void {
    const { width, height } = painter.canvas;
    if (this.drawable.attributes.alpha) painter.clearRect(0, 0, width, height);
    else painter.fillRect(0, 0, width, height);
  }

  private wrap({ buffer, byteOffset, length }: Uint8Array): ImageData {
    const { width, height, colorSpace } = this.drawable.context.drawingBuffer;
    const bytes = new Uint8ClampedArray(buffer as ArrayBuffer, byteOffset, length);
    if (!this.drawable.context.queue.sharesMemory) return new ImageData(bytes, width, height, { colorSpace });
    if (this.copy?.width !== width || this.copy.height !== height || (this.copy.colorSpace ?? 'srgb') !== colorSpace)
      this.copy = this.painter.createImageData(width, height, { colorSpace });
    this.copy.data.set(bytes);
    return this.copy;
  }

  /** For a canvas that is larger than its drawing buffer could be. */
  private stretch(image: ImageData): void {
    const { painter } = this;
    const whole = new OffscreenCanvas(image.width, image.height);
    whole.getContext('2d')!.putImageData(image, 0, 0);
    painter.clearRect(0, 0, painter.canvas.width, painter.canvas.height);
    painter.drawImage(whole, 0, 0, painter.canvas.width, painter.canvas.height);
  }
}
