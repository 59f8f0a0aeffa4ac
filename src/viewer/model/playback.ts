// The animation panel.
import type { ModelView } from 'rastrum/page';
import { find } from '../shared/shell.js';
import { showError } from './page.js';

export function mountPlayback(view: ModelView): { offer(): void; showClock(): void } {
  const menu = find<HTMLSelectElement>('#clip');
  const slider = find<HTMLInputElement>('#time');
  const button = find<HTMLButtonElement>('#play');

  function showClock(): void {
    const duration = view.model.animations.at(menu.selectedIndex)?.duration ?? 0;
    slider.max = String(duration);
    slider.disabled = button.disabled = duration <= 0;
    slider.valueAsNumber = view.time;
    find('#seconds').textContent = `${view.time.toFixed(1)} s`;
    const action = view.playing ? 'Pause' : 'Play';
    // A new text between the press and the release would lose the click.
    if (button.textContent !== action) button.textContent = action;
  }

  function offer(): void {
    const clips = view.model.animations;
    const names = [...clips.map(({ name }, i) => name || `Clip ${i}`), 'Rest pose'];
    menu.replaceChildren(...names.map((name) => new Option(name)));
    find('#animation').hidden = clips.length === 0;
    showClock();
  }

  menu.addEventListener('change', () => {
    const animation = menu.selectedIndex < view.model.animations.length && menu.selectedIndex;
    view.set({ animation }).then(showClock, showError);
  });
  button.addEventListener('click', () => {
    view.playing = !view.playing;
    showClock();
  });
  slider.addEventListener('input', () => {
    view.playing = false;
    view.time = slider.valueAsNumber;
    showClock();
  });
  return { offer, showClock };
}
