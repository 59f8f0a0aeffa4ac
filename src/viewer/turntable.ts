import { blit, type Frame, type Rasterizer } from 'rastrum';
import type { Model } from '../loaders/model.js';
import { createPreview, type Preview } from '../loaders/preview.js';

const BACKGROUND = [0.11, 0.12, 0.15, 1] as const;
const RADIANS_PER_MILLISECOND = 0.0005;
/** A hidden tab gets no frames; this keeps the model from jumping on return. */
const LONGEST_STEP_MILLISECONDS = 100;
/** Larger canvases are drawn at this size and stretched. */
const LONGEST_SIDE = 2560;

/** Keeps a canvas showing a model. It draws only when something has changed. */
export class Turntable {
  turning = false;
  private preview?: Preview;
  private turnRadians = 0;
  private isStale = true;

  constructor(
    private readonly raster: Rasterizer,
    private readonly canvas: HTMLCanvasElement,
  ) {
    // The first request sets the context's options. An opaque canvas ignores the alpha that cut-outs leave.
    canvas.getContext('2d', { alpha: false });
  }

  /** Replaces the model. If the new one is refused, the old one stays. */
  show(model: Model): void {
    const preview = createPreview(this.raster, model);
    this.preview?.dispose();
    this.preview = preview;
    this.turnRadians = 0;
    this.isStale = true;
  }

  /** Runs for the life of the page, or until a frame fails. */
  async run(onFrame: (frame: Frame, milliseconds: number) => void): Promise<never> {
    let previousTime = await nextAnimationFrame();
    for (;;) {
      const time = await nextAnimationFrame();
      const step = Math.min(time - previousTime, LONGEST_STEP_MILLISECONDS);
      previousTime = time;
      if (this.turning) this.turnRadians += step * RADIANS_PER_MILLISECOND;
      this.fitCanvas();
      if (!this.turning && !this.isStale) continue;

      const start = performance.now();
      const frame = await this.draw();
      blit(frame, this.canvas);
      onFrame(frame, performance.now() - start);
    }
  }

  private draw(): Promise<Frame> {
    this.isStale = false;
    this.raster.clear({ color: BACKGROUND });
    this.preview?.draw(this.turnRadians);
    return this.raster.finish();
  }

  private fitCanvas(): void {
    const { clientWidth, clientHeight } = this.canvas;
    const scale = Math.min(devicePixelRatio, LONGEST_SIDE / Math.max(clientWidth, clientHeight));
    const [width, height] = [clientWidth, clientHeight].map((side) => Math.max(1, Math.round(side * scale)));
    if (width === this.raster.width && height === this.raster.height) return;
    this.raster.resize(width, height);
    this.isStale = true;
  }
}

function nextAnimationFrame(): Promise<number> {
  return new Promise((resolve) => requestAnimationFrame(resolve));
}
