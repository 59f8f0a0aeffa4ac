// Frame pacing. A browser holds animation frames back while its GPU is behind, and this does the same for frames that are
// drawn in the background. The next frame's JavaScript may start just before the last frame ends: any later would leave
// the threads idle, and any sooner would only show older input.
import { now, startTimer } from '../../../common/platform.js';
import { patchMethod, type Scope } from './patch.js';

/** An animation frame may be this long in coming, in milliseconds. */
const REFRESH_PERIOD = 17;
const LONGEST_LEAD = 100;

export interface Drawer {
  /** Draws what it has recorded, and shows it. */
  draw(): Promise<void>;
}

export class Pacer {
  private readonly waiting = new Set<Drawer>();
  /** For each callback that has been held back, by the page's number for it: how to ask the browser again. */
  private readonly held = new Map<number, () => void>();
  private framesUnderWay = 0;
  private isNearlyDone = false;
  private cancelTimer: (() => void) | undefined;
  /** Times, by our clock. */
  private drawingStart = 0;
  private scriptStart = 0;
  private lastDuration = 0;
  private lead = REFRESH_PERIOD;

  constructor(scope: Scope) {
    this.patchAnimationFrames(scope);
  }

  /** All that ask in one task make one frame. */
  request(drawer: Drawer): void {
    this.lead = Math.min(now() - this.scriptStart + REFRESH_PERIOD, LONGEST_LEAD);
    this.waiting.add(drawer);
    void Promise.resolve().then(() => this.goOn());
  }

  private get isBehind(): boolean {
    return this.framesUnderWay > (this.isNearlyDone ? 1 : 0);
  }

  private goOn(): void {
    if (!this.isBehind && this.waiting.size > 0) void this.drawFrame();
    if (this.isBehind) return;
    for (const askAgain of this.held.values()) askAgain();
    this.held.clear();
  }

  private async drawFrame(): Promise<void> {
    const drawers = [...this.waiting];
    this.waiting.clear();
    if (++this.framesUnderWay === 1) this.timeFrame();
    try {
      await Promise.all(drawers.map((drawer) => drawer.draw()));
    } finally {
      this.lastDuration = now() - this.drawingStart;
      this.cancelTimer?.();
      if (--this.framesUnderWay > 0) this.timeFrame();
      this.goOn();
    }
  }

  /** Expects the frame that starts now to take as long as the last one did. */
  private timeFrame(): void {
    const wait = this.lastDuration - this.lead;
    this.drawingStart = now();
    this.isNearlyDone = wait <= 0;
    if (this.isNearlyDone) return;
    this.cancelTimer = startTimer(() => {
      this.isNearlyDone = true;
      this.goOn();
    }, wait);
  }

  private patchAnimationFrames(scope: Scope): void {
    /** The browser's latest number for each callback that has been asked for again. */
    const renumbered = new Map<number, number>();
    let lastTime = 0;
    patchMethod(scope, 'requestAnimationFrame', (_, args, native) => {
      const [callback] = args;
      if (typeof callback !== 'function') return native.apply(scope, args);
      const onFrame = (time: number): void => {
        renumbered.delete(id);
        if (this.isBehind) return void this.held.set(id, () => renumbered.set(id, ask()));
        if (time !== lastTime) [lastTime, this.scriptStart] = [time, now()];
        (callback as FrameRequestCallback)(time);
      };
      const ask = (): number => native.call(scope, onFrame) as number;
      const id = ask();
      return id;
    });
    patchMethod(scope, 'cancelAnimationFrame', (_, args, native) => {
      const id = Number(args[0]);
      native.apply(scope, renumbered.has(id) ? [renumbered.get(id)] : args);
      renumbered.delete(id);
      this.held.delete(id);
    });
  }
}
