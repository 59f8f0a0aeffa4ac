// Keeps a canvas showing a model, as the settings ask.
import { type Frame, type Hit, type Rasterizer, pointerToWindow } from 'rastrum';
import { checkBoolean, checkFinite, checkObject } from '../common/check.js';
import { Pace } from '../common/pace.js';
import { CameraRig } from './camera-rig.js';
import { listenForCommands } from './commands.js';
import { CssCanvas } from './css-canvas.js';
import { type FrameKind, FrameLoop } from './frame-loop.js';
import { Playback } from './playback.js';
import { PER_MODEL_SETTINGS, checkSettings, withoutLoading } from './settings.js';
import { type ModelExtent, ShownModel, openModel } from './shown-model.js';
import type { ModelView, OpenOptions, Showable, ViewSettings } from './types.js';
import type { Picker } from './view-keeper.js';
import { type Shot, ViewRenderer } from './view-renderer.js';

/** The settings that place the model, and those that place the camera. */
const EXTENT_SETTINGS = ['up', 'animation'] as const;
const CAMERA_SETTINGS = ['up', 'camera', 'view', 'projection'] as const;

export class CanvasView implements ModelView {
  private readonly lifetime = new AbortController();
  private readonly cssCanvas: CssCanvas;
  private readonly renderer: ViewRenderer;
  private readonly loop: FrameLoop;
  private readonly playback = new Playback();
  private settings: ViewSettings = {};
  /** These two are there once a model shows, which is before any caller has the view. */
  private shown!: ShownModel;
  private rig!: CameraRig;
  private loading: AbortController | undefined;
  private isMeasured = true;
  private disposal: Promise<void> | undefined;

  constructor(canvas: HTMLCanvasElement, raster: Promise<Rasterizer>) {
    const { signal } = this.lifetime;
    this.cssCanvas = new CssCanvas(canvas, signal, () => this.followCanvas());
    this.renderer = new ViewRenderer(this.cssCanvas, raster);
    this.loop = new FrameLoop(signal, {
      draw: (kind, signal) => this.drawFrame(kind, signal),
      isPlaying: () => this.playing,
      isOnScreen: () => this.cssCanvas.isOnScreen,
      onBusy: (isBusy) => (canvas.ariaBusy = isBusy ? 'true' : null),
      onError: (error) => this.report(error),
    });
    listenForCommands(canvas, signal, {
      pick: (pointer) => this.shown && this.settings.onPick?.(this.pick(pointer)),
      reset: () => this.shown && this.settings.controls !== false && this.reset().catch((error) => this.report(error)),
    });
  }

  get model(): ModelView['model'] {
    return this.shown.model;
  }

  get camera(): ModelView['camera'] {
    return this.rig.camera;
  }

  get playing(): boolean {
    return this.playback.isPlaying;
  }

  set playing(value: boolean) {
    this.playback.play(checkBoolean('playing', value));
    this.loop.request();
  }

  get time(): number {
    return this.playback.seconds;
  }

  set time(value: number) {
    this.playback.seconds = checkFinite('time', value);
    this.loop.noteChange();
  }

  async show(source: Showable, options: OpenOptions = {}): Promise<boolean> {
    this.lifetime.signal.throwIfAborted();
    const changes = { ...PER_MODEL_SETTINGS, ...withoutLoading(options) };
    checkSettings({ ...this.settings, ...changes });
    this.loading?.abort();
    const loading = (this.loading = new AbortController());
    const signal = AbortSignal.any([loading.signal, this.lifetime.signal, ...(options.signal ? [options.signal] : [])]);
    try {
      const shown = await openModel(source, { onWarning: this.settings.onWarning, ...options, signal });
      await this.loop.betweenFrames(() => this.replace(shown, { ...this.settings, ...changes }, signal));
      return true;
    } catch (error) {
      if (loading.signal.aborted || this.lifetime.signal.aborted) return false;
      throw error;
    }
  }

  async set(changes: ViewSettings): Promise<void> {
    const given = { ...checkObject('settings', changes) };
    await this.loop.betweenFrames(async () => {
      const settings = checkSettings({ ...this.settings, ...given });
      const differs = (name: keyof ViewSettings) => settings[name] !== this.settings[name];
      this.shown.check(settings);
      const [measures, refits] = [EXTENT_SETTINGS.some(differs), CAMERA_SETTINGS.some(differs)];
      if (measures || refits) await this.arrange(settings, measures, refits);
      this.rig.hasControls = settings.controls ?? true;
      this.settings = settings;
      this.loop.noteChange();
    });
  }

  redraw(...changed: Parameters<ModelView['redraw']>): void {
    this.lifetime.signal.throwIfAborted();
    this.isMeasured = false;
    if (changed.length > 0)
      this.loop.betweenFrames(() => this.renderer.forget(changed)).catch((error) => this.report(error));
    this.loop.noteChange();
  }

  reset(): Promise<void> {
    return this.loop.betweenFrames(async () => {
      await this.arrange(this.settings, !this.isMeasured);
      this.loop.request();
    });
  }

  pick(pointer: { clientX: number; clientY: number }): Hit | undefined {
    this.lifetime.signal.throwIfAborted();
    return this.renderer.pick(this.shot, pointerToWindow(pointer, this.cssCanvas));
  }

  capture(): Promise<Frame> {
    return this.loop.betweenFrames(async () => {
      this.playback.tick();
      const frame = await this.renderer.render(this.shot, 'still', this.lifetime.signal);
      return { ...frame, color: frame.color.slice() };
    });
  }

  dispose(): Promise<void> {
    this.lifetime.abort(new Error('the view has been disposed'));
    this.rig?.dispose();
    return (this.disposal ??= this.loop.ended.then(() => {
      this.shown?.leave();
      return this.renderer.dispose();
    }));
  }

  private get shot(): Shot {
    return { shown: this.shown, rig: this.rig, settings: this.settings };
  }

  /** Its first frame, which copies the model in, is a coarse one. If that fails, the old model stays. */
  private async replace(shown: ShownModel, settings: ViewSettings, signal: AbortSignal): Promise<void> {
    const old = this.shown as ShownModel | undefined;
    const isSameScene = old?.model.scene === shown.model.scene;
    let rig: CameraRig | undefined;
    let extent: ModelExtent;
    shown.check(settings);
    if (isSameScene) old.leave();
    try {
      extent = await new Pace(signal).run(shown.arrange(settings));
      rig = this.createRig(shown, extent, settings);
      await this.renderer.present({ shown, rig, settings }, 'first', signal);
    } catch (error) {
      shown.leave();
      if (isSameScene) await this.arrange(this.settings, true);
      else this.renderer.forget([shown.model.scene]);
      throw error;
    }
    if (old && !isSameScene) {
      old.leave();
      this.renderer.forget([old.model.scene]);
    }
    [this.shown, this.settings, this.isMeasured] = [shown, settings, true];
    this.useRig(rig, settings);
    this.playback.start(extent.clip);
    this.loop.request();
  }

  private async arrange(settings: ViewSettings, measures: boolean, refits = true): Promise<void> {
    const { shown, playback } = this;
    const extent = measures ? await new Pace(this.lifetime.signal).run(shown.arrange(settings)) : shown.extent;
    this.isMeasured ||= measures;
    if (extent.clip !== playback.clip) playback.change(extent.clip);
    playback.tick();
    const rig = this.createRig(shown, extent, settings);
    if (!refits) rig.takeOver(this.rig);
    this.useRig(rig, settings);
  }

  private createRig(shown: ShownModel, extent: ModelExtent, settings: ViewSettings): CameraRig {
    const pick: Picker = (camera, x, y) => this.renderer.pickThrough(camera, shown.root, x, y)?.point;
    return new CameraRig(this.cssCanvas, extent, shown.cameraFor(settings), settings, pick, () =>
      this.loop.noteMotion(),
    );
  }

  private useRig(rig: CameraRig, { controls = true }: ViewSettings): void {
    this.lifetime.signal.throwIfAborted();
    this.rig?.dispose();
    this.rig = rig;
    rig.hasControls = controls;
  }

  private followCanvas(): void {
    if (!this.shown) return;
    if (this.playing || !this.renderer.fillsCanvas) this.loop.noteChange();
  }

  private async drawFrame(kind: FrameKind, signal: AbortSignal): Promise<void> {
    this.playback.tick();
    const report = await this.renderer.present(this.shot, kind, signal);
    this.settings.onFrame?.(report);
  }

  private report(error: unknown): void {
    if (!this.lifetime.signal.aborted) (this.settings.onError ?? reportError)(error);
  }
}
