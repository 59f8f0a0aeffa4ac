import { applyAnimation, type AnimationClip } from 'rastrum';
import { find } from './page.js';

/** A hidden tab gets no frames; this keeps the clip from jumping on return. */
const LONGEST_STEP_SECONDS = 0.5;

/** The animation panel, and the clock behind it. */
export class Playback {
  isPlaying = false;
  private clips: AnimationClip[] = [];
  private seconds = 0;
  private lastTick = 0;
  private readonly menu = find<HTMLSelectElement>('#clip');
  private readonly slider = find<HTMLInputElement>('#time');
  private readonly button = find<HTMLButtonElement>('#play');

  constructor(onClipChange: () => void, onToggle: () => void, onScrub: () => void) {
    this.menu.addEventListener('change', () => {
      this.rewind(this.isPlaying);
      onClipChange();
    });
    this.button.addEventListener('click', () => {
      this.setPlaying(!this.isPlaying);
      onToggle();
    });
    this.slider.addEventListener('input', () => {
      this.setPlaying(false);
      this.seconds = this.slider.valueAsNumber;
      onScrub();
    });
  }

  get clip(): AnimationClip | undefined {
    return this.clips[this.menu.selectedIndex];
  }

  offer(clips: AnimationClip[]): void {
    this.clips = clips;
    const names = [...clips.map(({ name }, i) => name || `Clip ${i}`), 'Rest pose'];
    this.menu.replaceChildren(...names.map((name) => new Option(name)));
    find('#animation').hidden = clips.length === 0;
    this.rewind(!matchMedia('(prefers-reduced-motion: reduce)').matches);
  }

  /** Poses the model for the coming frame. */
  tick(): void {
    const { clip, lastTick } = this;
    this.lastTick = performance.now();
    if (clip && this.isPlaying)
      this.seconds = (this.seconds + Math.min((this.lastTick - lastTick) / 1000, LONGEST_STEP_SECONDS)) % clip.duration;
    if (clip) applyAnimation(clip, this.seconds);
    this.slider.valueAsNumber = this.seconds;
    find('#seconds').textContent = `${this.seconds.toFixed(1)} s`;
  }

  setPlaying(isPlaying: boolean): void {
    this.isPlaying = isPlaying;
    this.lastTick = performance.now();
    this.button.textContent = isPlaying ? 'Pause' : 'Play';
  }

  private rewind(shouldPlay: boolean): void {
    const duration = this.clip?.duration ?? 0;
    this.seconds = 0;
    this.slider.max = String(duration);
    this.slider.disabled = this.button.disabled = duration <= 0;
    this.setPlaying(shouldPlay && duration > 0);
  }
}
