// Finds the properties that mean something, under the names that exporters give them.
import { floatList } from '../mesh/number-list.js';
import { linearizeColors } from '../mesh/srgb.js';
import type { Element, ValueType } from './header.js';

/** The places of the first group of scalar properties that is all there. A group's names are separated by spaces. */
export function findScalars({ properties }: Element, ...groups: string[]): number[] | undefined {
  const find = (name: string): number => properties.findIndex((it) => it.name === name && !it.countType);
  return groups.map((group) => group.split(' ').map(find)).find((places) => !places.includes(-1));
}

export function findList({ properties }: Element, ...names: string[]): number | undefined {
  const place = properties.findIndex((it) => names.includes(it.name) && it.countType);
  return place < 0 ? undefined : place;
}

const fullValueOf = (type: ValueType): number | undefined =>
  type.startsWith('float') ? undefined : type === 'uint16' ? 65535 : 255;

export interface ColorColumn {
  add(record: Float64Array): void;
  /** Linear rgba. */
  finish(): Float32Array;
}

export function openColors(element: Element): ColorColumn | undefined {
  const rgb = findScalars(element, 'red green blue', 'r g b', 'diffuse_red diffuse_green diffuse_blue');
  if (!rgb) return undefined;
  const [alpha] = findScalars(element, 'alpha', 'a', 'diffuse_alpha') ?? [];
  const opaque = alpha === undefined ? 1 : (fullValueOf(element.properties[alpha].type) ?? 1);
  const list = floatList();
  let isVisible = false;
  return {
    add(record) {
      for (const place of rgb) list.push(record[place]);
      const opacity = alpha === undefined ? 1 : record[alpha] / opaque;
      list.push(opacity > 0 ? Math.min(opacity, 1) : 0);
      isVisible ||= opacity > 0;
    },
    finish() {
      const colors = list.view();
      const full = fullValueOf(element.properties[rgb[0]].type);
      // Lidar tools often put bytes in 16-bit fields, and scanners leave alpha at zero.
      linearizeColors(colors, full === 65535 && colors.every((value) => value <= 255) ? 255 : full);
      if (!isVisible) for (let i = 3; i < colors.length; i += 4) colors[i] = 1;
      return colors;
    },
  };
}
