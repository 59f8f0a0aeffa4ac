/** Draws on request, one frame at a time. Between requests nothing runs. */
export class FrameLoop {
  private queue: Promise<unknown> = Promise.resolve();
  private isRequested = false;

  constructor(
    private readonly draw: () => Promise<void>,
    private readonly onError: (error: unknown) => void,
  ) {}

  request(): void {
    if (this.isRequested) return;
    this.isRequested = true;
    requestAnimationFrame(() => {
      this.betweenFrames(() => {
        this.isRequested = false;
        return this.draw();
      }).catch(this.onError);
    });
  }

  /** Runs other work that needs the rasterizer to itself. */
  betweenFrames<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }
}
