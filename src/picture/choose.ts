import type { SceneNode } from 'rastrum';
import { describe } from '../common/check.js';

const MAX_LISTED = 12;

/** Finds one of a file's cameras or animations: by name, or else by number, which may be given as text. */
export function choose<Item extends { name: string }>(kind: string, items: Item[], wanted: string | number): Item {
  const found = items.find(({ name }) => name === wanted) ?? (/^\d+$/.test(String(wanted)) && items[Number(wanted)]);
  if (found) return found;
  const labels = items.slice(0, MAX_LISTED).map(({ name }, i) => (name ? `${i} '${name}'` : String(i)));
  if (items.length > MAX_LISTED) labels.push(`and ${items.length - MAX_LISTED} more`);
  throw new RangeError(`there is no ${kind} ${describe(wanted)}; the model has ${labels.join(', ') || 'none'}`);
}

export function chooseCamera(scene: SceneNode, wanted: string | number): SceneNode {
  const cameras = [...scene.traverse()].filter(({ lens }) => lens);
  return choose('camera', cameras, wanted);
}

export function checkVariant(variants: readonly string[], wanted: string | undefined): void {
  if (wanted === undefined || variants.includes(wanted)) return;
  const known = variants.map(describe).join(', ') || 'none';
  throw new RangeError(`there is no variant ${describe(wanted)}; the model has ${known}`);
}
