import { type AnimationClip, applyAnimation } from 'rastrum';

/** A hidden tab gets no frames; this keeps the clip from jumping on return. */
const LONGEST_STEP_SECONDS = 0.5;

/** The clock of an animation. */
export class Playback {
  clip: AnimationClip | undefined;
  seconds = 0;
  private wantsToPlay = false;
  private lastTick = 0;

  get isPlaying(): boolean {
    return this.wantsToPlay && (this.clip?.duration ?? 0) > 0;
  }

  start(clip: AnimationClip | undefined): void {
    this.change(clip);
    this.play(!matchMedia('(prefers-reduced-motion: reduce)').matches);
  }

  change(clip: AnimationClip | undefined): void {
    this.clip = clip;
    this.seconds = 0;
  }

  play(wantsToPlay: boolean): void {
    this.wantsToPlay = wantsToPlay;
    this.lastTick = performance.now();
  }

  /** Poses the model for the coming frame. */
  tick(): void {
    const { clip, lastTick } = this;
    this.lastTick = performance.now();
    if (!clip) return;
    const step = Math.min((this.lastTick - lastTick) / 1000, LONGEST_STEP_SECONDS);
    if (this.isPlaying) this.seconds = (this.seconds + step) % clip.duration;
    applyAnimation(clip, this.seconds);
  }
}
