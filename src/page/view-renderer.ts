// Draws the model at a resolution that suits the kind of frame, and picks what lies under a point.
import { type Camera, type EnvironmentMap, type Frame, type Hit, type Rasterizer } from 'rastrum';
import { type Renderer, SceneNode, type View, blit, createRenderer } from 'rastrum';
import type { CameraRig } from './camera-rig.js';
import type { CssCanvas } from './css-canvas.js';
import type { FrameKind } from './frame-loop.js';
import { renderOptionsOf } from './settings.js';
import type { ShownModel } from './shown-model.js';
import type { FrameReport, ModelView, ViewSettings } from './types.js';

const LONGEST_SIDE = 4096;
const FRAME_BUDGET_MILLISECONDS = 33;
const LOWEST_SCALE = 0.25;
const FIRST_FRAME_SCALE = 0.5;
const STEP = 0.8;

/** Chooses the size of each frame: the screen's own pixels when still, and fewer while moving frames are slow. */
class DynamicResolution {
  private movingScale = 1;

  /** From a size in CSS pixels. */
  sizeOf({ width, height }: { width: number; height: number }, kind: FrameKind): number[] {
    const full = Math.min(devicePixelRatio, LONGEST_SIDE / Math.max(width, height));
    const moving = full * this.movingScale;
    // Playback may go on for long, so it keeps at least one pixel for each CSS pixel.
    const playing = Math.max(moving, Math.min(full, 1));
    const ratio = { first: Math.min(full, 1) * FIRST_FRAME_SCALE, moving, playing, still: full }[kind];
    return [width, height].map((side) => Math.max(1, Math.round(side * ratio)));
  }

  /** The gap between the two thresholds is wider than a step, so the size does not flicker. */
  noteFrame(milliseconds: number, kind: FrameKind): void {
    if (kind === 'still' || kind === 'first') return;
    const fitting = Math.sqrt(FRAME_BUDGET_MILLISECONDS / milliseconds);
    if (fitting < 1) this.movingScale = Math.max(LOWEST_SCALE, this.movingScale * Math.min(STEP, fitting));
    else if (fitting > Math.SQRT2) this.movingScale = Math.min(1, this.movingScale / STEP);
  }
}

/** What a frame shows, from where, and how. */
export interface Shot {
  shown: ShownModel;
  rig: CameraRig;
  settings: ViewSettings;
}

function layOut({ shown, rig, settings: { layout } }: Shot, viewport: number[]): View[] {
  const { camera, target } = rig;
  if (!layout) return [{ camera, viewport }];
  return layout({ camera, target, bounds: shown.extent.bounds, viewport }).map((view) => ({
    ...view,
    camera: view.scene ? view.camera : rig.withDepth(view.camera),
  }));
}

export class ViewRenderer {
  private readonly resolution = new DynamicResolution();
  private readonly started: Promise<{ raster: Rasterizer; renderer: Renderer }>;
  private renderer: Renderer | undefined;
  private lastMap: EnvironmentMap | undefined;

  constructor(
    private readonly cssCanvas: CssCanvas,
    raster: Promise<Rasterizer>,
  ) {
    this.started = raster.then((raster) => ({ raster, renderer: (this.renderer = createRenderer(raster)) }));
    // The first frame tells of a failure.
    this.started.catch(() => {});
  }

  /** Whether the canvas has the pixels that a still picture would. */
  get fillsCanvas(): boolean {
    const [width, height] = this.resolution.sizeOf(this.cssCanvas, 'still');
    return width === this.cssCanvas.canvas.width && height === this.cssCanvas.canvas.height;
  }

  async render(shot: Shot, kind: FrameKind, signal: AbortSignal): Promise<Frame> {
    const { raster, renderer } = await this.started;
    const { shown, rig, settings } = shot;
    const { environmentMap, shadows, variant, edgeWidth = 1, lights = 'auto' } = settings;
    if (environmentMap && this.lastMap && environmentMap !== this.lastMap) renderer.invalidate(this.lastMap);
    this.lastMap = environmentMap ?? this.lastMap;
    await shown.lights.switchTo(lights, raster, renderer, shown.root, { camera: rig.camera, variant }, signal);

    const [width, height] = this.resolution.sizeOf(this.cssCanvas, kind);
    if (width !== raster.width || height !== raster.height) raster.resize(width, height);
    return renderer.render(shown.root, layOut(shot, [0, 0, width, height]), {
      ...renderOptionsOf(settings),
      edgeWidth: edgeWidth * Math.max(1, width / this.cssCanvas.width),
      shadows: shadows === true && kind === 'still',
      signal,
    });
  }

  async present(shot: Shot, kind: FrameKind, signal: AbortSignal): Promise<FrameReport> {
    const { raster } = await this.started;
    const start = performance.now();
    const frame = await this.render(shot, kind, signal);
    signal.throwIfAborted();
    blit(frame, this.cssCanvas.canvas);
    const milliseconds = performance.now() - start;
    this.resolution.noteFrame(milliseconds, kind);
    const { width, height, stats } = frame;
    return { width, height, stats, milliseconds, threads: raster.threads, isStill: kind === 'still' };
  }

  /** The point is in CSS pixels from the lower left corner. The topmost view there answers. */
  pick(shot: Shot, [x, y]: number[]): Hit | undefined {
    const whole = [0, 0, this.cssCanvas.width, this.cssCanvas.height];
    for (const { camera, scene = shot.shown.root, viewport = whole } of layOut(shot, whole).reverse()) {
      const [left, bottom, width, height] = Array.from(viewport);
      const isInside = x >= left && x <= left + width && y >= bottom && y <= bottom + height;
      if (isInside) return this.renderer?.pick(scene, camera, [x, y], viewport);
    }
    return undefined;
  }

  /** The point is in normalized coordinates, of a view that fills the canvas. */
  pickThrough(camera: Camera, scene: SceneNode, x: number, y: number): Hit | undefined {
    const { width, height } = this.cssCanvas;
    return this.renderer?.pick(scene, camera, [((x + 1) * width) / 2, ((y + 1) * height) / 2], [0, 0, width, height]);
  }

  forget(changed: Parameters<ModelView['redraw']>): void {
    for (const each of changed) {
      if (each instanceof SceneNode) this.renderer?.release(each);
      else this.renderer?.invalidate(each);
    }
  }

  async dispose(): Promise<void> {
    await this.started.then(
      ({ raster }) => raster.dispose(),
      () => {},
    );
  }
}
