import type { Motion } from './frame-loop.js';

const LONGEST_SIDE = 4096;
const FRAME_BUDGET_MILLISECONDS = 33;
const LOWEST_SCALE = 0.25;
const ARRIVING_SCALE = 0.5;
const STEP = 0.8;

/** Chooses the size of each frame: the screen's own pixels when still, and fewer while moving frames are slow. */
export class Resolution {
  private movingScale = 1;

  /** From a size in CSS pixels. */
  sizeOf({ width, height }: { width: number; height: number }, motion: Motion): number[] {
    const full = Math.min(devicePixelRatio, LONGEST_SIDE / Math.max(width, height));
    const moving = full * this.movingScale;
    // Playback may go on for long, so it keeps at least one pixel for each CSS pixel.
    const playing = Math.max(moving, Math.min(full, 1));
    const ratio = { arriving: Math.min(full, 1) * ARRIVING_SCALE, moving, playing, still: full }[motion];
    return [width, height].map((side) => Math.max(1, Math.round(side * ratio)));
  }

  /** The gap between the two thresholds is wider than a step, so the size does not flicker. */
  noteFrame(milliseconds: number, motion: Motion): void {
    if (motion === 'still' || motion === 'arriving') return;
    const fitting = Math.sqrt(FRAME_BUDGET_MILLISECONDS / milliseconds);
    if (fitting < 1) this.movingScale = Math.max(LOWEST_SCALE, this.movingScale * Math.min(STEP, fitting));
    else if (fitting > Math.SQRT2) this.movingScale = Math.min(1, this.movingScale / STEP);
  }
}
