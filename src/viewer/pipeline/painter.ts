import { blit, type Frame, type Rasterizer } from 'rastrum';

export interface Picture {
  canvas: HTMLCanvasElement;
  /** Queues the draws. The rasterizer already has the canvas's size in device pixels. */
  draw(): void;
  onFrame?(frame: Frame): void;
}

export interface Painter {
  readonly raster: Rasterizer;
  /** Keeps the pictures at their size on the page, and returns a function that has them drawn again. */
  add(...pictures: Picture[]): () => void;
}

const MAX_PIXEL_RATIO = 2;

/** Shares one rasterizer between canvases, and draws only those that are out of date. */
export function createPainter(raster: Rasterizer, page: HTMLElement, onError: (error: unknown) => void): Painter {
  const stale = new Set<Picture>();
  let painting = false;

  async function paint(picture: Picture) {
    const ratio = Math.min(devicePixelRatio, MAX_PIXEL_RATIO);
    const box = picture.canvas.getBoundingClientRect();
    const [width, height] = [box.width, box.height].map((length) => Math.round(length * ratio));
    if (width === 0 || height === 0) return;
    if (width !== raster.width || height !== raster.height) raster.resize(width, height);
    picture.draw();
    const frame = await raster.finish();
    blit(frame, picture.canvas);
    picture.onFrame?.(frame);
  }

  async function paintStale() {
    while (stale.size > 0) {
      await new Promise(requestAnimationFrame);
      for (const picture of [...stale]) {
        stale.delete(picture);
        await paint(picture).catch(onError);
      }
    }
    painting = false;
    page.ariaBusy = 'false';
  }

  function invalidate(pictures: Picture[]) {
    for (const picture of pictures) stale.add(picture);
    if (painting) return;
    painting = true;
    page.ariaBusy = 'true';
    void paintStale();
  }

  return {
    raster,
    add(...pictures) {
      const redraw = () => invalidate(pictures);
      const observer = new ResizeObserver(redraw);
      for (const { canvas } of pictures) observer.observe(canvas);
      return redraw;
    },
  };
}
