// Keeps a browser's canvas showing a drawable's frames. For a visitor they are drawn in the background, and only while the
// canvas can be seen. A read brings the canvas up to date at once.
import type { Screen, Drawable } from '../drawable.js';
import { type Compositor, type Presentable, isPainted } from './compositor.js';
import type { Drawer, Pacer } from './pacer.js';
import { type Context2D, Painter, paintBlank } from './painter.js';

/** Another frame may have its own copy of Rastrum, which finds a canvas's picture by this. */
export const TO_IMAGE = Symbol.for('rastrum.toImage');
export type Showable = Record<typeof TO_IMAGE, () => CanvasImageSource>;

/** A frame that has been recorded, and the image that will hold it once that has run. */
interface PendingFrame {
  image: ImageData;
  callOff: () => void;
  isSubmitted: boolean;
}

export class CanvasScreen implements Screen, Presentable, Drawer {
  private readonly painter: Painter;
  /** Whether the drawing buffer has changed since a frame was last taken from it. */
  private isStale = false;
  private isScheduled = false;
  /** Undefined until the browser has said. */
  private isInView: boolean | undefined;
  private isCaptured = false;
  /** The oldest first. */
  private readonly frames: PendingFrame[] = [];

  /** Without a `compositor` the canvas is on no screen, and is brought up to date only to be read. */
  constructor(
    private readonly drawable: Drawable,
    context: Context2D,
    private readonly compositor: Compositor | undefined,
  ) {
    this.painter = new Painter(context, drawable.attributes.alpha);
    Object.defineProperty(context.canvas, TO_IMAGE, { value: () => this.toImage() });
    compositor?.watch?.(context.canvas, this);
    if (!drawable.attributes.alpha) this.invalidate();
  }

  invalidate(): void {
    this.isStale = true;
    this.schedule();
  }

  noteWipe(): void {
    this.painter.noteWipe();
    this.schedule();
  }

  noteCapture(): void {
    this.isCaptured = true;
    if (this.isStale) this.schedule();
  }

  noteView(isInView: boolean): void {
    this.isInView = isInView;
    if (isInView && this.isStale) this.schedule();
  }

  show(): void {
    const { drawable, painter } = this;
    const { drawingBuffer, queue } = drawable.context;
    const last = this.frames.splice(0).at(-1);
    if (this.isStale && drawable.isBlank) painter.paint(undefined);
    else if (this.isStale || last) {
      const image = this.isStale ? painter.takeImage(drawingBuffer) : last!.image;
      const isDrawn = drawable.attempt(() => {
        if (this.isStale) drawingBuffer.recordShowing(image);
        queue.finish();
        return !drawable.context.isLost;
      });
      painter.paint(isDrawn ? image : undefined);
    }
    this.isStale = false;
    painter.restore();
  }

  present(): void {
    const pacer = this.compositor?.pacer;
    this.isScheduled = false;
    if (pacer && this.isStale && !this.drawable.isBlank) this.presentLater(pacer);
    else if (this.isStale || this.frames.length === 0) this.show();
    // After a resize, the last picture stands in until the next is drawn.
    this.painter.restore();
  }

  composite(): void {
    // What has been drawn since it was presented belongs to the next frame.
    if (!this.isStale && this.isSeen) this.drawable.release();
  }

  async draw(): Promise<void> {
    const frame = this.frames.at(-1);
    if (frame) frame.isSubmitted = true;
    const isDrawn = await this.drawable.drawInBackground();
    // A read may have shown it, or a later one, meanwhile.
    if (!frame || !this.frames.includes(frame)) return;
    this.frames.splice(0, this.frames.indexOf(frame) + 1);
    if (isDrawn) this.painter.paint(frame.image);
  }

  /** Something that the browser can draw, and that has the drawing buffer's pixels. */
  private toImage(): CanvasImageSource {
    const { canvas } = this.painter;
    const { isBlank, attributes } = this.drawable;
    if (!isBlank || canvas.width === 0 || canvas.height === 0) {
      this.show();
      return canvas;
    }
    // The canvas may still show a frame that the drawing buffer has let go of.
    const blank = new OffscreenCanvas(canvas.width, canvas.height);
    paintBlank(blank.getContext('2d')!, attributes.alpha);
    return blank;
  }

  private get isSeen(): boolean {
    return this.isCaptured || (this.isInView ?? isPainted(this.painter.canvas));
  }

  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    this.compositor?.schedule(this);
  }

  private presentLater(pacer: Pacer): void {
    const { drawable, frames } = this;
    const { drawingBuffer, queue } = drawable.context;
    if (!this.isSeen) {
      if (!queue.postpone()) pacer.request(this);
      return;
    }
    // A page that does not wait for animation frames may be ahead, and then this frame replaces the last.
    const replaced = frames.at(-1)?.isSubmitted === false ? frames.pop() : undefined;
    replaced?.callOff();
    const image = this.painter.takeImage(drawingBuffer, replaced?.image);
    const callOff = drawable.attempt(() => drawingBuffer.recordShowing(image));
    this.isStale = false;
    if (!callOff) return;
    frames.push({ image, callOff, isSubmitted: false });
    queue.postpone();
    pacer.request(this);
  }
}
