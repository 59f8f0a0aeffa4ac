import { blit, createRenderer, fitCamera, orbitCamera, sceneBounds, SceneNode } from 'rastrum';
import type { Bounds, Frame, Rasterizer, Renderer } from 'rastrum';

const BACKGROUND = [0.11, 0.12, 0.15, 1] as const;
const RADIANS_PER_MILLISECOND = 0.0005;
/** A hidden tab gets no frames; this keeps the model from jumping on return. */
const LONGEST_STEP_MILLISECONDS = 100;
/** Larger canvases are drawn at this size and stretched. */
const LONGEST_SIDE = 2560;

/** Keeps a canvas showing a model. It draws only when something has changed. */
export class Turntable {
  turning = false;
  private readonly renderer: Renderer;
  private scene = new SceneNode();
  private bounds: Bounds = { min: [-1, -1, -1], max: [1, 1, 1] };
  private turnRadians = 0;
  private isStale = true;

  constructor(
    private readonly raster: Rasterizer,
    private readonly canvas: HTMLCanvasElement,
  ) {
    this.renderer = createRenderer(raster);
  }

  /** Replaces the model. If the new one is refused, the old one stays. */
  async show(scene: SceneNode): Promise<void> {
    const bounds = sweptBounds(sceneBounds(scene));
    try {
      await this.renderer.render(scene, fitCamera(bounds));
    } catch (error) {
      this.renderer.release(scene);
      throw error;
    }
    this.renderer.release(this.scene);
    this.scene = scene;
    this.bounds = bounds;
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
    const { min, max } = this.bounds;
    const center = min.map((low, axis) => (low + max[axis]) / 2);
    const camera = fitCamera(this.bounds, { aspect: this.raster.width / this.raster.height, margin: 0 });
    const turned = orbitCamera(camera, center, [-this.turnRadians, 0]);
    return this.renderer.render(this.scene, turned, { background: BACKGROUND });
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

/** The room that a box needs to turn about its vertical axis. */
function sweptBounds({ min, max }: Bounds): Bounds {
  const [x, z] = [(min[0] + max[0]) / 2, (min[2] + max[2]) / 2];
  const reach = Math.sqrt((max[0] - x) * (max[0] - x) + (max[2] - z) * (max[2] - z));
  return { min: [x - reach, min[1], z - reach], max: [x + reach, max[1], z + reach] };
}

function nextAnimationFrame(): Promise<number> {
  return new Promise((resolve) => requestAnimationFrame(resolve));
}
