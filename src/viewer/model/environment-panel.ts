import type { EnvironmentMap } from 'rastrum';
import type { ModelView } from 'rastrum/page';
import { find } from '../shared/shell.js';
import { showError } from './page.js';

const BACKGROUND = [0.11, 0.12, 0.15, 1];

/** The panel that chooses between the studio and a panorama, and turns and shows the panorama. */
export class EnvironmentPanel {
  private map?: EnvironmentMap;
  private readonly menu = find<HTMLSelectElement>('#environment');
  private readonly slider = find<HTMLInputElement>('#rotation');
  private readonly backdrop = find<HTMLInputElement>('#backdrop');

  constructor(private readonly view: ModelView) {
    for (const control of [this.menu, this.slider, this.backdrop])
      control.addEventListener('input', () => this.apply());
    this.apply();
  }

  offer(name: string, map: EnvironmentMap): void {
    this.map = map;
    this.menu.options[1] = new Option(name, 'panorama', false, true);
    this.slider.valueAsNumber = 0;
    this.apply();
  }

  private apply(): void {
    const environmentMap = this.menu.value === 'panorama' ? this.map : undefined;
    find('#panorama-controls').hidden = !environmentMap;
    find('#degrees').textContent = `${this.slider.value}°`;
    const environmentRotation = (this.slider.valueAsNumber * Math.PI) / 180;
    const background = environmentMap && this.backdrop.checked ? 'environment' : BACKGROUND;
    this.view.set({ environmentMap, environmentRotation, background }).catch(showError);
  }
}
