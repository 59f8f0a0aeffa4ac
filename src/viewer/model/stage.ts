import { blit, createRenderer, encodePng, fitCamera, pick } from 'rastrum';
import type { ControlSurface, Frame, Rasterizer, Renderer } from 'rastrum';
import { CameraRig, inCssPixels } from './camera-rig.js';
import { FrameLoop } from './frame-loop.js';
import { layOut, viewAt } from './layouts.js';
import { showError, showHit, showStats } from './page.js';
import { Playback } from './playback.js';
import { Resolution, type Motion } from './resolution.js';
import { offerLights, readSettings, renderOptions } from './settings.js';
import type { Subject } from './subject.js';

/** How long after the last gesture the picture is drawn sharp again. */
const SETTLE_MILLISECONDS = 200;

/** Keeps the canvas showing the subject, as the settings ask. */
export class Stage {
  readonly surface: ControlSurface;
  private readonly renderer: Renderer;
  private readonly resolution = new Resolution();
  private readonly loop = new FrameLoop(() => this.drawFrame(), showError);
  private readonly playback = new Playback(
    () => this.startClip(),
    () => this.redraw(),
  );
  private rig?: CameraRig;
  private subject?: Subject;
  private settleTimer?: number;

  constructor(
    private readonly raster: Rasterizer,
    private readonly canvas: HTMLCanvasElement,
  ) {
    this.renderer = createRenderer(raster);
    this.surface = inCssPixels(canvas);
  }

  /** Replaces the model. If the new one cannot be drawn, the old one stays. */
  show(subject: Subject): Promise<void> {
    return this.loop.betweenFrames(async () => {
      try {
        await this.renderer.render(subject.scene, { camera: fitCamera(subject.bounds), viewport: [0, 0, 1, 1] });
      } catch (error) {
        this.renderer.release(subject.scene);
        throw error;
      }
      // The tinted part hides a texture that must be released too.
      this.subject?.highlight();
      if (this.subject) this.renderer.release(this.subject.scene);
      this.subject = subject;
      showHit(undefined);
      offerLights(subject.lights.size > 0);
      this.playback.offer(subject.clips);
      this.startClip();
    });
  }

  redraw(): void {
    this.loop.request();
  }

  resetCamera(): void {
    if (!this.subject) return;
    this.rig?.dispose();
    this.rig = new CameraRig(this.surface, this.subject, readSettings(), () => this.noteGesture());
    this.redraw();
  }

  followResize(): void {
    if (!this.rig?.hasMoved) return this.resetCamera();
    this.rig.followResize();
    this.redraw();
  }

  /** `point` is in CSS pixels from the lower left corner. */
  pickAt(point: number[]): void {
    const { subject, rig, surface } = this;
    if (!subject || !rig) return;
    const view = viewAt(layOut(subject, rig, readSettings(), surface.width, surface.height), point);
    subject.highlight();
    const hit = (view?.viewport && pick(subject.scene, view.camera, point, view.viewport)) ?? undefined;
    subject.highlight(hit);
    showHit(hit);
    this.redraw();
  }

  /** The picture at full resolution, even while the canvas shows a coarser one. */
  takePicture(): Promise<File> {
    return this.loop.betweenFrames(async () => {
      const png = await encodePng(await this.render('still'));
      return new File([png], `${this.subject?.name.replace(/^.*\/|\.\w+$/g, '')}.png`, { type: 'image/png' });
    });
  }

  private startClip(): void {
    this.subject?.startClip(this.playback.clip);
    this.resetCamera();
  }

  private noteGesture(): void {
    clearTimeout(this.settleTimer);
    this.settleTimer = window.setTimeout(() => {
      this.settleTimer = undefined;
      this.redraw();
    }, SETTLE_MILLISECONDS);
    this.redraw();
  }

  private async drawFrame(): Promise<void> {
    if (!this.rig) return;
    const motion = this.settleTimer ? 'dragging' : this.playback.isPlaying ? 'playing' : 'still';
    const start = performance.now();
    this.playback.tick();
    const frame = await this.render(motion);
    blit(frame, this.canvas);
    const milliseconds = performance.now() - start;
    this.resolution.noteFrame(milliseconds, motion);
    showStats(frame, milliseconds, this.raster.threads);
    if (this.playback.isPlaying) this.redraw();
  }

  private render(motion: Motion): Promise<Frame> {
    const { subject, rig, raster } = this;
    if (!subject || !rig) throw new Error('there is no model yet');
    const settings = readSettings();
    const [width, height] = this.resolution.sizeOf(this.canvas, motion);
    if (width !== raster.width || height !== raster.height) raster.resize(width, height);
    subject.switchLights(settings.lights !== 'studio');
    const edgeWidth = Math.max(1, width / this.surface.width);
    const views = layOut(subject, rig, settings, width, height);
    return this.renderer.render(subject.scene, views, { ...renderOptions(settings), edgeWidth });
  }
}
