// Finds the properties that mean something, under the names that exporters give them.
import type { Steps } from '../../common/pace.js';
import { checkLimit } from '../budget.js';
import type { Arena } from '../mesh/arena.js';
import { linearizeColors, reaches, whiteOf } from '../srgb.js';
import { inChunks } from '../steps.js';
import type { ReadContext } from '../types.js';
import type { Element, Property, ValueType } from './header.js';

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

/** Shares of full opacity. No model is meant to be fainter than these all over: if its alpha varies, and if not. */
const [FAINTEST_VARIED, FAINTEST_EVEN] = [0.2, 0.05];

/** The value that means opaque. Undefined for a column that holds something else, such as zeros or class numbers. */
function opaqueValueOf(type: ValueType, least: number, most: number): number | undefined {
  const opaque = most > 255 ? fullValueOf(type) : most < 2 && type.startsWith('float') ? 1 : 255;
  if (opaque === undefined || most > opaque * 2) return undefined;
  return most / opaque < (least < most ? FAINTEST_VARIED : FAINTEST_EVEN) ? undefined : opaque;
}

export interface ColorColumn {
  add(record: Float64Array): void;
  /** Linear rgba. */
  finish(context: ReadContext): Steps<Float32Array>;
}

export function openColors(element: Element, arena: Arena): ColorColumn | undefined {
  const rgb = findScalars(element, 'red green blue', 'r g b', 'diffuse_red diffuse_green diffuse_blue');
  if (!rgb) return undefined;
  const [alpha] = findScalars(element, 'alpha', 'a', 'diffuse_alpha') ?? [];
  const colors = arena.create(Float32Array, checkLimit('indices', element.count) * 4);
  let length = 0;

  function* scaleAlpha({ name, type }: Property, context: ReadContext): Steps {
    let [least, most] = [Infinity, 0];
    yield* inChunks(element.count, (start, end) => {
      for (let i = start * 4 + 3; i < end * 4; i += 4) {
        if (colors[i] < least) least = colors[i];
        if (colors[i] > most) most = colors[i];
      }
    });
    const opaque = opaqueValueOf(type, least, most);
    if (opaque === undefined) {
      const field = `the ${element.name} property "${name}"`;
      context.warn(`${field} goes up to ${Number(most.toPrecision(6))}, which cannot be opacity, so it was ignored`);
    }
    yield* inChunks(element.count, (start, end) => {
      for (let i = start * 4 + 3; i < end * 4; i += 4)
        colors[i] = opaque === undefined ? 1 : colors[i] > 0 ? Math.min(colors[i] / opaque, 1) : 0;
    });
  }

  return {
    add(record) {
      for (let i = 0; i < 3; i++) colors[length++] = record[rgb[i]];
      colors[length++] = alpha === undefined ? 1 : record[alpha];
    },
    *finish(context) {
      if (alpha !== undefined) yield* scaleAlpha(element.properties[alpha], context);
      const full = fullValueOf(element.properties[rgb[0]].type) ?? (yield* whiteOf(colors));
      // Lidar tools often put bytes in 16-bit fields.
      yield* linearizeColors(colors, full === 65535 && !(yield* reaches(colors, 256)) ? 255 : full);
      return colors;
    },
  };
}
