/** `'first'` is a new model's coarse frame. Gestures, and changes that come in quick succession, are `'moving'`. */
export type FrameKind = 'first' | 'moving' | 'playing' | 'still';

/** How long after the last motion the picture is drawn sharp again. */
const SETTLE_MILLISECONDS = 200;

interface Client {
  draw(kind: FrameKind, signal: AbortSignal): Promise<void>;
  isPlaying(): boolean;
  isOnScreen(): boolean;
  /** Whether the canvas is behind what it should show. */
  onBusy(isBusy: boolean): void;
  onError(error: unknown): void;
}

/** Draws on request, one frame at a time. Between requests nothing runs. */
export class FrameLoop {
  private queue: Promise<unknown> = Promise.resolve();
  private isRequested = false;
  private lastChange = -Infinity;
  private settleTimer: ReturnType<typeof setTimeout> | undefined;
  /** Ends the still frame that is under way. It may take seconds, so whatever happens meanwhile goes first. */
  private still: AbortController | undefined;

  constructor(
    private readonly lifetime: AbortSignal,
    private readonly client: Client,
  ) {
    lifetime.addEventListener('abort', () => {
      clearTimeout(this.settleTimer);
      client.onBusy(false);
    });
  }

  /** Settles when all work so far has. */
  get ended(): Promise<unknown> {
    return this.queue;
  }

  noteChange(): void {
    const [last, now] = [this.lastChange, performance.now()];
    this.lastChange = now;
    if (now - last < SETTLE_MILLISECONDS) this.noteMotion();
    else this.request();
  }

  noteMotion(): void {
    if (this.lifetime.aborted) return;
    clearTimeout(this.settleTimer);
    this.settleTimer = setTimeout(() => {
      this.settleTimer = undefined;
      this.request();
    }, SETTLE_MILLISECONDS);
    this.request();
  }

  request(): void {
    if (this.lifetime.aborted) return;
    this.client.onBusy(true);
    this.interrupt();
    this.schedule();
  }

  /** Runs other work that needs the scene and the rasterizer to itself. */
  betweenFrames<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    if (this.still) this.request();
    return this.enqueue(work);
  }

  private get isPlayingOnScreen(): boolean {
    return this.client.isPlaying() && this.client.isOnScreen();
  }

  /** The frame after an interrupted one is a moving one, so that steady changes cannot keep every picture away. */
  private interrupt(): void {
    const { still } = this;
    this.still = undefined;
    still?.abort();
    if (still) this.noteMotion();
  }

  private schedule(): void {
    if (this.isRequested) return;
    this.isRequested = true;
    requestAnimationFrame(() => void this.enqueue(() => this.drawFrame()).catch(() => {}));
  }

  private enqueue<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const result = this.queue.then(() => {
      this.lifetime.throwIfAborted();
      return work();
    });
    this.queue = result.catch(() => {});
    return result;
  }

  private async drawFrame(): Promise<void> {
    const { client, lifetime } = this;
    this.isRequested = false;
    const kind = this.settleTimer !== undefined ? 'moving' : this.isPlayingOnScreen ? 'playing' : 'still';
    // Out of view, only the still frame that follows is drawn, which is the one that a page may read.
    if (kind === 'moving' && !client.isOnScreen()) return;
    const frame = new AbortController();
    const end = () => frame.abort();
    if (kind === 'still') this.still = frame;
    lifetime.addEventListener('abort', end);
    let isDrawn = false;
    try {
      await client.draw(kind, frame.signal);
      isDrawn = true;
    } catch (error) {
      if (!frame.signal.aborted) client.onError(error);
    } finally {
      lifetime.removeEventListener('abort', end);
      this.still = undefined;
    }
    if (lifetime.aborted || this.isRequested) return;
    if (kind !== 'moving') client.onBusy(false);
    // Playback that has just left the screen ends on a still frame.
    if (isDrawn && (this.isPlayingOnScreen || kind === 'playing')) this.schedule();
  }
}
