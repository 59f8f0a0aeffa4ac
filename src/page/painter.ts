// Draws a subject, at a size that suits its motion, and finds what lies under a point.
import { SceneNode, blit, createRenderer } from 'rastrum';
import type { EnvironmentMap, Frame, Hit, Rasterizer, Renderer, View } from 'rastrum';
import type { CameraRig } from './camera-rig.js';
import type { Motion } from './frame-loop.js';
import { Resolution } from './resolution.js';
import { renderOptionsOf } from './settings.js';
import type { Subject } from './subject.js';
import type { Surface } from './surface.js';
import type { FrameReport, ModelView, ViewSettings } from './types.js';

function layOut({ stance }: Subject, rig: CameraRig, { layout }: ViewSettings, viewport: number[]): View[] {
  const { camera, target } = rig;
  if (!layout) return [{ camera, viewport }];
  return layout({ camera, target, bounds: stance.bounds, viewport }).map((view) => ({
    ...view,
    camera: view.scene ? view.camera : rig.withDepth(view.camera),
  }));
}

export class Painter {
  private readonly resolution = new Resolution();
  private readonly started: Promise<{ raster: Rasterizer; renderer: Renderer }>;
  private renderer: Renderer | undefined;
  private lastMap: EnvironmentMap | undefined;

  constructor(
    private readonly surface: Surface,
    raster: Promise<Rasterizer>,
  ) {
    this.started = raster.then((raster) => ({ raster, renderer: (this.renderer = createRenderer(raster)) }));
    // The first frame tells of a failure.
    this.started.catch(() => {});
  }

  /** Whether the canvas has the pixels that a still picture would. */
  get fillsCanvas(): boolean {
    const [width, height] = this.resolution.sizeOf(this.surface, 'still');
    return width === this.surface.canvas.width && height === this.surface.canvas.height;
  }

  async render(
    subject: Subject,
    rig: CameraRig,
    settings: ViewSettings,
    motion: Motion,
    signal: AbortSignal,
  ): Promise<Frame> {
    const { raster, renderer } = await this.started;
    const { environmentMap, shadows, variant, edgeWidth = 1, lights = 'auto' } = settings;
    if (environmentMap && this.lastMap && environmentMap !== this.lastMap) renderer.invalidate(this.lastMap);
    this.lastMap = environmentMap ?? this.lastMap;
    await subject.lights.switchTo(lights, raster, renderer, subject.root, { camera: rig.camera, variant }, signal);

    const [width, height] = this.resolution.sizeOf(this.surface, motion);
    if (width !== raster.width || height !== raster.height) raster.resize(width, height);
    return renderer.render(subject.root, layOut(subject, rig, settings, [0, 0, width, height]), {
      ...renderOptionsOf(settings),
      edgeWidth: edgeWidth * Math.max(1, width / this.surface.width),
      shadows: shadows === true && motion === 'still',
      signal,
    });
  }

  async paint(
    subject: Subject,
    rig: CameraRig,
    settings: ViewSettings,
    motion: Motion,
    signal: AbortSignal,
  ): Promise<FrameReport> {
    const { raster } = await this.started;
    const start = performance.now();
    const frame = await this.render(subject, rig, settings, motion, signal);
    signal.throwIfAborted();
    blit(frame, this.surface.canvas);
    const milliseconds = performance.now() - start;
    this.resolution.noteFrame(milliseconds, motion);
    const { width, height, stats } = frame;
    return { width, height, stats, milliseconds, threads: raster.threads, isStill: motion === 'still' };
  }

  /** The point is in CSS pixels from the lower left corner. The topmost view there answers. */
  pick(subject: Subject, rig: CameraRig, settings: ViewSettings, [x, y]: number[]): Hit | undefined {
    const whole = [0, 0, this.surface.width, this.surface.height];
    for (const { camera, scene = subject.root, viewport = whole } of layOut(subject, rig, settings, whole).reverse()) {
      const [left, bottom, width, height] = Array.from(viewport);
      const isInside = x >= left && x <= left + width && y >= bottom && y <= bottom + height;
      if (isInside) return this.renderer?.pick(scene, camera, [x, y], viewport);
    }
    return undefined;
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
