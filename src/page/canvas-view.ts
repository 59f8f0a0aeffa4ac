// Keeps a canvas showing its subject, as the settings ask.
import { type Frame, type Hit, type Rasterizer, pointerToWindow } from 'rastrum';
import { checkBoolean, checkFinite, checkObject } from '../common/check.js';
import { Pace } from '../common/pace.js';
import { CameraRig } from './camera-rig.js';
import { listenForCommands } from './commands.js';
import { FrameLoop, type Motion } from './frame-loop.js';
import { Painter } from './painter.js';
import { Playback } from './playback.js';
import { OF_ONE_MODEL, checkSettings, withoutLoading } from './settings.js';
import { type Stance, Subject, openSubject } from './subject.js';
import { Surface } from './surface.js';
import type { ModelView, OpenOptions, Showable, ViewSettings } from './types.js';

/** The settings that place the model, and those that place the camera. */
const OF_STANCE = ['up', 'animation'] as const;
const OF_CAMERA = [...OF_STANCE, 'camera', 'view', 'projection'] as const;

export class CanvasView implements ModelView {
  private readonly life = new AbortController();
  private readonly surface: Surface;
  private readonly painter: Painter;
  private readonly loop: FrameLoop;
  private readonly playback = new Playback();
  private settings: ViewSettings = {};
  /** These two are there once a model shows, which is before any caller has the view. */
  private subject!: Subject;
  private rig!: CameraRig;
  private loading: AbortController | undefined;
  private isMeasured = true;
  private disposal: Promise<void> | undefined;

  constructor(canvas: HTMLCanvasElement, raster: Promise<Rasterizer>) {
    const { signal } = this.life;
    this.surface = new Surface(canvas, signal, () => this.followCanvas());
    this.painter = new Painter(this.surface, raster);
    this.loop = new FrameLoop(signal, {
      draw: (motion, signal) => this.drawFrame(motion, signal),
      isPlaying: () => this.playing && this.surface.isInSight,
      onBusy: (isBusy) => (canvas.ariaBusy = isBusy ? 'true' : null),
      onError: (error) => this.report(error),
    });
    listenForCommands(canvas, signal, {
      pick: (pointer) => this.subject && this.settings.onPick?.(this.pick(pointer)),
      reset: () =>
        this.subject && this.settings.controls !== false && this.reset().catch((error) => this.report(error)),
    });
  }

  get model(): ModelView['model'] {
    return this.subject.model;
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
    this.life.signal.throwIfAborted();
    const changes = { ...OF_ONE_MODEL, ...withoutLoading(options) };
    checkSettings({ ...this.settings, ...changes });
    this.loading?.abort();
    const loading = (this.loading = new AbortController());
    const signal = AbortSignal.any([loading.signal, this.life.signal, ...(options.signal ? [options.signal] : [])]);
    try {
      const subject = await openSubject(source, { onWarning: this.settings.onWarning, ...options, signal });
      await this.loop.betweenFrames(() => this.replace(subject, { ...this.settings, ...changes }, signal));
      return true;
    } catch (error) {
      if (loading.signal.aborted || this.life.signal.aborted) return false;
      throw error;
    }
  }

  async set(changes: ViewSettings): Promise<void> {
    const given = { ...checkObject('settings', changes) };
    await this.loop.betweenFrames(async () => {
      const settings = checkSettings({ ...this.settings, ...given });
      const differs = (name: keyof ViewSettings) => settings[name] !== this.settings[name];
      this.subject.check(settings);
      if (OF_CAMERA.some(differs)) await this.arrange(settings, OF_STANCE.some(differs));
      this.rig.answersGestures = settings.controls ?? true;
      this.settings = settings;
      this.loop.noteChange();
    });
  }

  redraw(...changed: Parameters<ModelView['redraw']>): void {
    this.life.signal.throwIfAborted();
    this.isMeasured = false;
    if (changed.length > 0)
      this.loop.betweenFrames(() => this.painter.forget(changed)).catch((error) => this.report(error));
    this.loop.noteChange();
  }

  reset(): Promise<void> {
    return this.loop.betweenFrames(async () => {
      await this.arrange(this.settings, !this.isMeasured);
      this.loop.request();
    });
  }

  pick(pointer: { clientX: number; clientY: number }): Hit | undefined {
    this.life.signal.throwIfAborted();
    return this.painter.pick(this.subject, this.rig, this.settings, pointerToWindow(pointer, this.surface));
  }

  capture(): Promise<Frame> {
    return this.loop.betweenFrames(async () => {
      this.playback.tick();
      const frame = await this.painter.render(this.subject, this.rig, this.settings, 'still', this.life.signal);
      return { ...frame, color: frame.color.slice() };
    });
  }

  dispose(): Promise<void> {
    this.life.abort(new Error('the view has been disposed'));
    this.rig?.dispose();
    return (this.disposal ??= this.loop.ended.then(() => {
      this.subject?.leave();
      return this.painter.dispose();
    }));
  }

  /** Its first frame, which copies the model in, is a coarse one. If that fails, the old model stays. */
  private async replace(subject: Subject, settings: ViewSettings, signal: AbortSignal): Promise<void> {
    const old = this.subject as Subject | undefined;
    const isSameScene = old?.model.scene === subject.model.scene;
    let rig: CameraRig | undefined;
    let stance: Stance;
    subject.check(settings);
    if (isSameScene) old.leave();
    try {
      stance = await new Pace(signal).run(subject.arrange(settings));
      rig = this.createRig(subject, stance, settings);
      await this.painter.paint(subject, rig, settings, 'arriving', signal);
    } catch (error) {
      subject.leave();
      if (isSameScene) await this.arrange(this.settings, true);
      else this.painter.forget([subject.model.scene]);
      throw error;
    }
    if (old && !isSameScene) {
      old.leave();
      this.painter.forget([old.model.scene]);
    }
    [this.subject, this.settings, this.isMeasured] = [subject, settings, true];
    this.useRig(rig, settings);
    this.playback.start(stance.clip);
    this.loop.request();
  }

  private async arrange(settings: ViewSettings, measures: boolean): Promise<void> {
    const { subject, playback } = this;
    const stance = measures ? await new Pace(this.life.signal).run(subject.arrange(settings)) : subject.stance;
    this.isMeasured ||= measures;
    if (stance.clip !== playback.clip) playback.change(stance.clip);
    playback.tick();
    this.useRig(this.createRig(subject, stance, settings), settings);
  }

  private createRig(subject: Subject, stance: Stance, settings: ViewSettings): CameraRig {
    return new CameraRig(this.surface, stance, subject.cameraFor(settings), settings, () => this.loop.noteMotion());
  }

  private useRig(rig: CameraRig, { controls = true }: ViewSettings): void {
    this.life.signal.throwIfAborted();
    this.rig?.dispose();
    this.rig = rig;
    rig.answersGestures = controls;
  }

  private followCanvas(): void {
    if (!this.subject) return;
    if (this.playing || !this.painter.fillsCanvas) this.loop.noteChange();
  }

  private async drawFrame(motion: Motion, signal: AbortSignal): Promise<void> {
    this.playback.tick();
    const report = await this.painter.paint(this.subject, this.rig, this.settings, motion, signal);
    this.settings.onFrame?.(report);
  }

  private report(error: unknown): void {
    if (!this.life.signal.aborted) (this.settings.onError ?? reportError)(error);
  }
}
