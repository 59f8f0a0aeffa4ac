import { blit, createRenderer, encodePng, fitCamera, pick } from 'rastrum';
import type { ControlSurface, EnvironmentMap, Frame, Rasterizer, Renderer } from 'rastrum';
import { CameraRig, inCssPixels } from './camera-rig.js';
import { FrameLoop } from './frame-loop.js';
import { layOut, viewAt } from './layouts.js';
import { showError, showHit, showStats } from './page.js';
import { Playback } from './playback.js';
import { Resolution, type Motion } from './resolution.js';
import { offerChoicesOf, readSettings, renderOptions } from './settings.js';
import type { Subject } from './subject.js';
import { Surroundings } from './surroundings.js';

/** How long after the last gesture the picture is drawn sharp again. */
const SETTLE_MILLISECONDS = 200;

/** Keeps the canvas showing the subject, as the settings ask. */
export class Stage {
  readonly surface: ControlSurface;
  private readonly renderer: Renderer;
  private readonly resolution = new Resolution();
  private readonly loop = new FrameLoop(() => this.drawFrame(), showError);
  private readonly playback = new Playback(
    () => this.measureSubject(),
    () => this.redraw(),
    () => this.noteGesture(),
  );
  private readonly surroundings = new Surroundings(
    () => this.redraw(),
    () => this.noteGesture(),
  );
  private rig?: CameraRig;
  private subject?: Subject;
  private settleTimer?: number;
  private isHeld = false;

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
      showHit();
      offerChoicesOf(subject);
      this.playback.offer(subject.clips);
      this.measureSubject();
    });
  }

  surroundWith(name: string, map: EnvironmentMap): Promise<void> {
    return this.loop.betweenFrames(() => {
      const replaced = this.surroundings.offer(name, map);
      if (replaced) this.renderer.invalidate(replaced);
      this.redraw();
    });
  }

  /** After a change of the clip or the up axis. */
  measureSubject(): void {
    this.subject?.standOn(readSettings().up);
    this.subject?.startClip(this.playback.clip);
    this.resetCamera();
  }

  redraw(): void {
    this.loop.request();
  }

  /** A pause in a drag is no time for shadows: the rest of the drag would wait for them. */
  hold(isHeld: boolean): void {
    this.isHeld = isHeld;
    if (!isHeld) this.redraw();
  }

  resetCamera(): void {
    if (!this.subject) return;
    try {
      const rig = new CameraRig(this.surface, this.subject, readSettings(), () => this.noteGesture());
      this.rig?.dispose();
      this.rig = rig;
      this.redraw();
    } catch (error) {
      // One of the file's cameras may have no direction.
      showError(error);
    }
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
    const settings = readSettings();
    const view = viewAt(layOut(subject, rig, settings, surface.width, surface.height), point);
    subject.highlight();
    const hit = (view?.viewport && pick(subject.scene, view.camera, point, view.viewport)) ?? undefined;
    subject.highlight(hit);
    showHit(hit, hit && subject.inOwnCoordinates(hit.point), settings.variant);
    this.redraw();
  }

  /** The picture at full resolution, even while the canvas shows a coarser one. */
  takePicture(): Promise<File> {
    return this.loop.betweenFrames(async () => {
      const png = await encodePng(await this.render('still'));
      return new File([png], `${this.subject?.name.replace(/^.*\/|\.\w+$/g, '')}.png`, { type: 'image/png' });
    });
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
    const shadows = settings.shadows && motion === 'still' && !this.isHeld;
    const options = { ...renderOptions(settings), ...this.surroundings.options, edgeWidth, shadows };
    return this.renderer.render(subject.scene, views, options);
  }
}
