const LONGEST_SIDE = 4096;
const FRAME_BUDGET_MILLISECONDS = 33;
const LOWEST_SCALE = 0.25;
const STEP = 0.8;

export type Motion = 'still' | 'playing' | 'dragging';

/** Chooses the size of each frame: the screen's own pixels when still, and fewer while moving frames are slow. */
export class Resolution {
  private movingScale = 1;

  sizeOf({ clientWidth, clientHeight }: HTMLCanvasElement, motion: Motion): number[] {
    const full = Math.min(devicePixelRatio, LONGEST_SIDE / Math.max(clientWidth, clientHeight, 1));
    // Playback may go on for long, so it keeps at least one pixel for each CSS pixel.
    const lowest = { still: full, playing: Math.min(full, 1), dragging: 0 }[motion];
    const ratio = Math.max(full * this.movingScale, lowest);
    return [clientWidth, clientHeight].map((side) => Math.max(1, Math.round(side * ratio)));
  }

  /** The gap between the two thresholds is wider than a step, so the size does not flicker. */
  noteFrame(milliseconds: number, motion: Motion): void {
    if (motion === 'still') return;
    if (milliseconds > FRAME_BUDGET_MILLISECONDS) this.movingScale = Math.max(LOWEST_SCALE, this.movingScale * STEP);
    else if (milliseconds < FRAME_BUDGET_MILLISECONDS / 2) this.movingScale = Math.min(1, this.movingScale / STEP);
  }
}
