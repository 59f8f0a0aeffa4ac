import type { Hit, Material } from 'rastrum';
import type { ModelView } from 'rastrum/page';
import { showHit } from './page.js';
import { readSettings } from './settings.js';

const tinted = (material?: Material): Material => ({
  ...material,
  emissive: [0.04, 0.16, 0.5],
  emissiveMap: undefined,
});

/** Tints and names the part that was picked. */
export class Highlight {
  private hit: Hit | undefined;
  private point: readonly number[] | undefined;
  private remove: (() => void) | undefined;

  constructor(private readonly view: ModelView) {}

  /** The part is replaced, since other nodes may share it. */
  move(hit?: Hit): void {
    const place = hit?.node.parts.indexOf(hit.part) ?? -1;
    if (hit || this.remove) this.view.redraw();
    this.remove?.();
    this.remove = undefined;
    this.hit = hit;
    this.point = hit && this.inOwnCoordinates(hit.point);
    this.describe();
    if (!hit) return;
    const { node } = hit;
    const { parts } = node;
    const { material, variants = {} } = parts[place];
    const all = Object.fromEntries(Object.entries(variants).map(([name, it]) => [name, tinted(it)]));
    node.parts = parts.with(place, { ...parts[place], material: tinted(material), variants: all });
    this.remove = () => (node.parts = parts);
  }

  /** Call it again when the variant changes, and with it the part's material. */
  describe(): void {
    showHit(this.hit, this.point, readSettings().variant);
  }

  /** From the upright world to the coordinates of the model's file. A rotation is undone by its transpose. */
  private inOwnCoordinates(point: readonly number[]): readonly number[] {
    const turn = this.view.model.scene.parent?.worldMatrix();
    return turn
      ? [0, 4, 8].map((column) => point.reduce((sum, value, row) => sum + value * turn[column + row], 0))
      : point;
  }
}
