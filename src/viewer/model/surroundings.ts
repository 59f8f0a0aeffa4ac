import type { EnvironmentMap, RenderOptions } from 'rastrum';
import { find } from './page.js';

/** The panel that chooses between the studio and a panorama, and turns and shows the panorama. */
export class Surroundings {
  private map?: EnvironmentMap;
  private readonly menu = find<HTMLSelectElement>('#environment');
  private readonly slider = find<HTMLInputElement>('#rotation');
  private readonly backdrop = find<HTMLInputElement>('#backdrop');

  constructor(onChange: () => void, onTurn: () => void) {
    this.menu.addEventListener('change', () => {
      this.showControls();
      onChange();
    });
    this.backdrop.addEventListener('change', onChange);
    this.slider.addEventListener('input', () => {
      this.showControls();
      onTurn();
    });
  }

  get options(): RenderOptions {
    if (this.menu.value !== 'panorama') return {};
    const environmentRotation = (this.slider.valueAsNumber * Math.PI) / 180;
    return {
      environmentMap: this.map,
      environmentRotation,
      ...(this.backdrop.checked && { background: 'environment' }),
    };
  }

  /** Chooses a new panorama, and returns the one whose place it takes. */
  offer(name: string, map: EnvironmentMap): EnvironmentMap | undefined {
    const replaced = this.map;
    this.map = map;
    this.menu.options[1] = new Option(name, 'panorama', false, true);
    this.slider.valueAsNumber = 0;
    this.showControls();
    return replaced;
  }

  private showControls(): void {
    find('#panorama-controls').hidden = this.menu.value !== 'panorama';
    find('#degrees').textContent = `${this.slider.value}°`;
  }
}
